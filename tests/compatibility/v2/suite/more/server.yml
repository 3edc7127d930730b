app_server:
  command: npm run dev
  timeout: 90s
targets:
  web:
    backend: selenium
    base_url: http://127.0.0.1:3000
