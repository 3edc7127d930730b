page: Home
ready: [greeting]
elements:
  greeting: text=/^Hello/
