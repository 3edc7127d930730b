targets:
  android: {backend: appium, platform: android, app_id: com.example.shop}
