# It changes no setting, and needs English. The words are those of an emulator or a Pixel: other makers have their own.
Feature: Settings

  Scenario: A page opens, and Back returns from it
    Given I am on the "Settings" screen
    When I tap "Network & internet"
    Then I should see "Airplane mode"
    When I go back
    Then I should be on the "Settings" screen
    And I should not see "Airplane mode"
