# The demo suite in features/. The shop has no real app, so each simulator here is a stand-in behind the real
# Appium: `scripts/demo ios` and `scripts/demo android` start it and set its variables.
target: web
use_physical: false
timeout: 10s

logins:
  ada:
    - I go to the "Login" page
    - I sign in as "ada" with "${DEMO_PASSWORD:-glow-worm}"
    - I am on the "Orders" page

targets:
  web:
    backend: selenium
    browser: ${DEMO_BROWSER:-chrome}
    serve: features/app

  ios:
    backend: appium
    platform: ios
    app_id: com.example.lantern
    base_url: lantern://shop/
    server_url: ${APPIUM_URL:-}
    simulator:
      device: iPhone 16
      version: 18.0
      udid: ${STANDIN_IOS:-}
      capabilities:
        webDriverAgentUrl: ${STANDIN_IOS_AGENT:-http://127.0.0.1:8100}
        skipLogCapture: true
    physical:
      udid: ${IPHONE_UDID}
      team_id: ${APPLE_TEAM_ID}

  android:
    backend: appium
    platform: android
    app_id: com.example.lantern
    base_url: lantern://shop/
    server_url: ${APPIUM_URL:-}
    simulator:
      udid: ${STANDIN_ANDROID:-emulator-5554}
      capabilities:
        skipServerInstallation: true
        skipDeviceInitialization: true
        skipLogcatCapture: true
        skipUnlock: true
    physical:
      udid: ${ANDROID_SERIAL}
