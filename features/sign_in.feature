Feature: Signing in

  Background:
    Given I go to the "Login" page

  Scenario: A customer signs in and out
    When I sign in as "ada" with "glow-worm"
    Then I am on the "Orders" page
    And "greeting" should have text "Hello, Ada"
    When I tap "sign out"
    Then I am on the "Login" page

  Scenario: A wrong password is refused
    When I sign in as "ada" with "firefly"
    Then "error" should have text "Wrong user name or password."
    And I should not see "Hello, Ada"
