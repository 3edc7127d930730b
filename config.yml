# The demo suite in features/.
target: web
timeout: 10s

targets:
  web:
    backend: selenium
    browser: chrome
    serve: features/app
