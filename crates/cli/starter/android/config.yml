# yaml-language-server: $schema=schemas/config.json
timeout: 20s

targets:
  android:
    backend: appium
    platform: android
    # For your own app, put its package here, and its build under `app:`
    app_id: com.android.settings
    # Nothing on the device is wiped.
    capabilities: {noReset: true}
    # The emulator that is running. To have one booted, write {avd: NAME}
    simulator: {}
    # onelook run --physical
    physical:
      udid: ${ANDROID_SERIAL}
