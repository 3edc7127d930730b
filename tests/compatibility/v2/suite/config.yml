target: web
timeout: 20s
settle: 1s
testid: data-qa

logins:
  ada:
    - I open "/"
    - I sign in as "ada"

hooks:
  before_run:
    - I remember "Lantern" as "SHOP"
  before_scenario:
    - I remember "order-${unique}" as "ORDER"
  after_scenario:
    - the value "${ORDER}" should contain "order-"
  after_run:
    - I run "touch after-run.txt"

targets:
  web:
    backend: selenium
    serve: site
    viewport: 800x600
    headers: {X-Test-Run: "1"}
    basic_auth: {user: stage, password: "${STAGE_PASSWORD}"}
    locale: de-DE
    timezone: Europe/Berlin
    color_scheme: dark
  chrome:
    backend: selenium
    server_url: http://127.0.0.1:4444
    base_url: http://127.0.0.1:3000
    headless_shell: false
    bidi: false
    settle: 0
    testid: data-test
    app_server: {command: npm run dev, ready: "http://127.0.0.1:3000/health", timeout: 90s}
  firefox:
    backend: selenium
    browser: firefox
    server_url: http://127.0.0.1:4444
    base_url: http://127.0.0.1:3000
    bidi: true
  ios:
    backend: appium
    platform: ios
    app_id: com.example.shop
    launch_args: [-UITesting, "YES"]
    launch_env: {API: staging, VERSION: 1.10}
    simulator: {device: iPhone 16}
  android:
    backend: appium
    platform: android
    app_id: com.example.shop
    launch_args: [--ez, testing, "true"]
    launch_env: {API: staging}
    emulator: {avd: Pixel_8}
  cloud:
    backend: appium
    platform: ios
    server_url: http://127.0.0.1:4723
    app: storage:filename=Shop.ipa
    device: iPhone 16
    capabilities: {"sauce:options": {build: "${BUILD}"}}
