# yaml-language-server: $schema=../../schemas/page.json
page: Home
url: /
ready: [name]
elements:
  name: label=Your name
