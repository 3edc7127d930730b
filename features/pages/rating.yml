page: Rating prompt
ready: [question]
elements:
  question: Enjoying the shop?
  decline: Not now
dismiss:
  - I tap "decline"
