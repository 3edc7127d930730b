timeout: 8s
app_server:
  command: ../../scripts/apps --serve mailpit
  timeout: 120s
targets:
  web:
    backend: selenium
    base_url: ${APP_URL}
    viewport: 1280x800
