page: Receipt
ready: [welcome]
elements:
  welcome: id=welcome
  account: id=account
  destination: id=ships-to
  subscribed: id=subscribed
