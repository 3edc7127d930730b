page: Login
url: /login.html
ready: [user name, password]
elements:
  user name: label=User name
  password:
    locator: label=Password
    secret: true
  submit:
    web: css=button[type=submit]
    ios: a11y=loginBtn
    android: id=login
  error: id=error
  new account: Create an account
flows:
  I sign in as {user} with {password}:
    - I type "{user}" into "user name"
    - I type "{password}" into "password"
    - I tap "submit"
routes:
  Orders:
    - I sign in as "ada" with "${DEMO_PASSWORD:-glow-worm}"
  Sign-up:
    - I tap "new account"
