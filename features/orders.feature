Feature: Orders

  Background:
    Given I go to the "Orders" page

  Scenario: Orders can be sorted
    When I tap "total heading"
    Then the "Total" column of "orders" should be sorted ascending
    And the table "orders" should contain:
      | Item           | Total     |
      | Beeswax candle | $8.50     |
      | Chandelier     | $1,250.00 |
    When I tap "item heading"
    And I tap "item heading"
    Then the "Item" column of "orders" should be sorted descending

  Scenario: Cancelling an order asks first
    When I ask to cancel the order for "Chandelier"
    Then the alert should say "Cancel order 1003?"
    When I dismiss the alert
    Then I should see "Chandelier"
    When I ask to cancel the order for "Chandelier"
    And I accept the alert
    Then "notice" should have text "Order 1003 was cancelled."
    And I should not see "Chandelier"
