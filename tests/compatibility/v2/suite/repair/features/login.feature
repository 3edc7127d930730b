Feature: Signing in

  Scenario: Ada signs in
    Given I am on the "Login" screen
    When I type "ada" into "user name"
    And I tap "submit"
