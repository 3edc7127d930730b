timeout: 8s
app_server:
  command: ../../scripts/apps --serve dokuwiki
  timeout: 120s
logins:
  admin:
    - I open "/doku.php?do=login"
    - I type "admin" into "Username"
    - I type "${APP_PASSWORD}" into "Password"
    - I click the "Log In" button
    - I should see "Log Out"
targets:
  web:
    backend: selenium
    base_url: ${APP_URL}
    viewport: 1280x800
