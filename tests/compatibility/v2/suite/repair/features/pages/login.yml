page: Login
ready: [submit]
elements:
  user name: id=user_name # The app has renamed it.
  submit: id=login
