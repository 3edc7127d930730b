page: Sign-up
url: /signup.html
ready: [full name, email]
elements:
  full name: label=Full name
  email: label=Email
  country: label=Country
  newsletter: Send me the newsletter
  submit: Create account
  error: id=error
  last term: That is all the small print.
