page: Login
url: /index.html
platforms: [web, ios, android]
ready: [user name, submit]
elements:
  user name: label=User name
  password:
    locator: label=Password
    secret: true
    timeout: 20s
  submit:
    web: css=button
    ios: a11y=loginBtn
    android: id=login
  help: [testid=help, Help]
  fields: {locator: role=textbox, list: true}
flows:
  I sign in as {user} with {password}:
    - I fill in:
        user name: "{user}"
    - I type "{password}" into "password"
    - I tap "submit"
routes:
  Home:
    - I sign in as "demo" with "${DEMO_PASSWORD:-open-up}"
