timeout: 8s
app_server:
  command: ../../scripts/apps --serve jupyterhub
  timeout: 120s
logins:
  admin:
    - I open "/hub/login"
    - I type "admin" into "Username"
    - I type "${APP_PASSWORD}" into "Password"
    - I click the "Sign in" button
    - I should see "Logout"
targets:
  web:
    backend: selenium
    base_url: ${APP_URL}
    viewport: 1280x800
