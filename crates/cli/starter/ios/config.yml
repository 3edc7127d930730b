# yaml-language-server: $schema=schemas/config.json
timeout: 20s

targets:
  ios:
    backend: appium
    platform: ios
    # For your own app, put its bundle id here, and its build under `app:`
    app_id: com.apple.Preferences
    # Nothing on the device is wiped.
    capabilities: {noReset: true}
    simulator:
      device: ${SIMULATOR:-iPhone 16}
    # onelook run --physical
    physical:
      udid: ${IPHONE_UDID}
      team_id: ${APPLE_TEAM_ID}
