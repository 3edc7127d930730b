Feature: Shards
  The blobs were made from a run of these scenarios.

  Scenario: Passes
    Given I open "/"
    And I take a screenshot named "home"

  Scenario: Fails
    Given I open "/"
    Then the value "lamp" should be "wick"

  @retry(1)
  Scenario: Passes at the second try
    Given I run "sh -c 'test -e tried || { touch tried; exit 1; }'"

  @ios
  Scenario: Is skipped
    Given I launch the app
