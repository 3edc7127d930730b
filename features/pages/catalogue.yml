page: Catalogue
ready: [search box]
elements:
  search box: label=Search products
  summary: id=summary
  results: id=results
  product: id=results >> role=listitem
flows:
  I search for {words}:
    - I type "{words}" into "search box"
    - I press "Enter"
routes:
  Orders:
    - I tap "My orders"
