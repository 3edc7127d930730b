# yaml-language-server: $schema=schemas/config.json
target: web
timeout: 10s

targets:
  web:
    backend: selenium
    browser: chrome
    # For your own app, replace this with: base_url: http://localhost:3000
    serve: features/app

  # ios:
  #   backend: appium
  #   platform: ios
  #   app_id: com.example.app
  #   simulator:
  #     device: iPhone 16
  #     app: build/App.app
  #   physical:
  #     udid: ${IPHONE_UDID}
  #     team_id: ${APPLE_TEAM_ID}
  #     app: build/App.ipa

  # android:
  #   backend: appium
  #   platform: android
  #   app_id: com.example.app
  #   app: build/app.apk
  #   simulator:
  #     avd: Pixel_8
  #   physical:
  #     udid: ${ANDROID_SERIAL}
