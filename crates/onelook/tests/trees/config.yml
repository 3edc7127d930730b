targets:
  web: {backend: selenium, browser: chrome, serve: ., viewport: 1024x768}
