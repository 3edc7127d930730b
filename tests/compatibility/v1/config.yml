target: web
use_physical: no
timeout: 30
snapshot_max_age: 250ms
output: out
x-device: &device
  backend: appium
  app_id: com.example.shop

targets:
  web:
    backend: selenium
    browser: chrome
    serve: site
    headless: true
    window: 1024x768
    devtools: true
    args: [--lang=en]
    capabilities: {acceptInsecureCerts: true}
  phone:
    backend: selenium
    server_url: http://127.0.0.1:4444/wd/hub
    base_url: http://localhost:3000
    browser_path: /opt/chrome
    driver_path: /opt/chromedriver
    emulate: {width: 390, height: 844, pixel_ratio: 3}
  ios:
    <<: *device
    platform: ios
    appium_path: appium
    settings: {snapshotMaxDepth: 60}
    simulator: {device: iPhone 16, version: 18.10, app: /builds/Shop.app}
    physical:
      - {udid: "${IPHONE_UDID:-one}", team_id: TEAM, app: /builds/Shop.ipa}
      - {udid: two, team_id: TEAM, reset: data}
  android:
    <<: *device
    platform: android
    activity: .Main
    emulator: {avd: Pixel_8}
    physical: {udid: R58M}
