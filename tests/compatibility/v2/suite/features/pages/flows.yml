flows:
  I sign in as {user}:
    - I type "{user}" into "User name"
    - I tap "Sign in"
    - I should see "Hello, {user}"
  saving answers {message}:
    - POST requests to "/api/notes" get status 503: |
        {"message": "{message}"}
