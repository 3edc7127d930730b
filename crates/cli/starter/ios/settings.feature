# It changes no setting, and needs a device whose language is English.
Feature: Settings

  Scenario: A page opens, and Back returns from it
    Given I am on the "Settings" screen
    When I scroll to "Accessibility"
    And I tap "Accessibility"
    Then I should see "Display & Text Size"
    When I go back
    Then I should be on the "Settings" screen
    And I should not see "Display & Text Size"
