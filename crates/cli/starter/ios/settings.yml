# yaml-language-server: $schema=../../schemas/page.json
page: Settings
ready: [title bar]
elements:
  title bar: role=navigation[name="Settings"]
