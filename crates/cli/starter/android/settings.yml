# yaml-language-server: $schema=../../schemas/page.json
page: Settings
ready: [home page]
elements:
  home page: id=settings_homepage_container
