Feature: Spending

  Scenario: My orders add up
    Given I sign in as "ada" with "glow-worm"
    And I am on the "Order list" page
    And "salutation" should contain text "Ada"
    When I add up my orders
    Then I have spent 1435.40 dollars
