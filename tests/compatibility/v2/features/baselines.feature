Feature: Baselines

  Scenario: An outline
    Given I open "/"
    Then the screen should match "orders/list"

  Scenario: A picture
    Given I open "/flag.html"
    Then the screen should look like "flag"
      | id=advert |
