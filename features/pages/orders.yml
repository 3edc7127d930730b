page: Orders
ready: [greeting, orders]
elements:
  greeting: testid=greeting
  orders: id=orders
  notice: id=notice
  total heading: id=orders >> Total
  item heading: id=orders >> Item
  catalogue: Catalogue
  sign out: id=sign-out
flows:
  I ask to cancel the order for {item}:
    - I tap "Cancel" in the row of "orders" with "{item}"
routes:
  Catalogue:
    - I tap "catalogue"
