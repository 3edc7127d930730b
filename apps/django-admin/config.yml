timeout: 8s
app_server:
  command: ../../scripts/apps --serve django-admin
  timeout: 120s
logins:
  admin:
    - I open "/admin/"
    - I type "admin" into "Username"
    - I type "${APP_PASSWORD}" into "Password"
    - I click "Log in"
    - I should see "Site administration"
targets:
  web:
    backend: selenium
    base_url: ${APP_URL}
    viewport: 1280x800
