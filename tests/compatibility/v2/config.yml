timeout: 20s
targets:
  web:
    backend: selenium
    serve: site
    viewport: 400x300
