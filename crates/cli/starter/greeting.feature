Feature: Greeting

  Scenario: A visitor is greeted by name
    Given I go to the "Home" page
    When I type "Ada" into "name"
    And I tap "Greet me"
    Then I should see "Hello, Ada"
