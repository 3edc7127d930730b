page: Cookie banner
ready: [accept]
elements:
  accept: Accept all
dismiss:
  - I tap "accept"
