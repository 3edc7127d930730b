Feature: Orders

  Background:
    Given I open "/login.html"
    And I type "ada" into "User name"
    And I type "glow-worm" into "Password"
    And I tap "Sign in"

  Scenario: Cancelling an order asks first
    When I tap "Cancel >> right-of=Chandelier"
    Then the alert should say "Cancel order 1003?"
    When I accept the alert
    Then I should see "Order 1003 was cancelled"
    But I should not see "Chandelier"

  Scenario: Search results arrive late
    When I tap "Catalogue"
    And I type "lamp" into "Search products"
    And I press "Enter"
    Then I should see "3 products"
    And I should see 3 of "role=listitem"
