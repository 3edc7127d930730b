Feature: Signing in

  Background:
    Given I open "/login.html"

  Scenario: A customer signs in
    When I type "ada" into "User name"
    And I type "glow-worm" into "Password"
    And I tap "Sign in"
    Then "testid=greeting" should have text "Hello, Ada"

  Scenario: A wrong password is refused
    When I type "ada" into "User name"
    And I type "firefly" into "Password"
    And I press "Enter"
    Then I should see "Wrong user name or password"
    But I should not see "testid=greeting"
