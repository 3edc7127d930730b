timeout: 8s
app_server:
  command: ../../scripts/apps --serve shaarli
  timeout: 120s
logins:
  admin:
    - I open "/login"
    - I type "admin" into "Username"
    - I type "${APP_PASSWORD}" into "Password"
    - I click the "Login" button
    - I should see "Tools"
targets:
  web:
    backend: selenium
    base_url: ${APP_URL}
    viewport: 1280x800
