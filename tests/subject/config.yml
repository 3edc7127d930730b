timeout: 30s
targets:
  ios:
    backend: appium
    platform: ios
    app_id: test.onelook.subject
    simulator: {device: "${SIMULATOR:-iPhone 16}", app: ../../target/subject/Subject.app}
  android:
    backend: appium
    platform: android
    app_id: test.onelook.subject
    simulator: {app: ../../target/subject/subject.apk}
