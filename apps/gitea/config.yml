timeout: 8s
app_server:
  command: ../../scripts/apps --serve gitea
  timeout: 120s
logins:
  admin:
    - I open "/user/login"
    - I type "ada" into "Username or Email Address"
    - I type "${APP_PASSWORD}" into "Password"
    - I click the "Sign In" button
    - I should see "Pull Requests"
targets:
  web:
    backend: selenium
    base_url: ${APP_URL}
    viewport: 1280x800
