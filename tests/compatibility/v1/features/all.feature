Feature: Version 1

  @web
  Scenario: Runs
    Given I go to the "Login" page
    And I should see 2 of "fields"
    And I should see "help"
    When I go to the "Home" page
    Then "greeting" should have text "Hello, demo"

  @never
  Scenario: Every step stays defined
    * I open "URL"
    * I go back
    * I reload
    * I am on the "P" page
    * I am on the "P" screen
    * I should be on the "P" page
    * I should be on the "P" screen
    * I go to the "P" page
    * I go to the "P" screen
    * I tap "E"
    * I click "E"
    * I tap "E" in the row of "E" with "T"
    * I click "E" in the row of "E" with "T"
    * I double-tap "E"
    * I double-click "E"
    * I long-press "E"
    * I hover over "E"
    * I drag "E" to "E"
    * I swipe left
    * I swipe right
    * I swipe up
    * I swipe down
    * I swipe left on "E"
    * I swipe right on "E"
    * I swipe up on "E"
    * I swipe down on "E"
    * I scroll to "E"
    * I type "T" into "E"
    * I clear "E"
    * I press "KEY"
    * I check "E"
    * I uncheck "E"
    * I select "T" from "E"
    * I upload "FILE" to "E"
    * I fill in:
    * I should see "E"
    * I should not see "E"
    * I should see 2 of "E"
    * "E" should have text "T"
    * "E" should contain text "T"
    * "E" should have value "T"
    * "E" should have type "T"
    * "E" should have attribute "NAME" with value "T"
    * "E" should be enabled
    * "E" should be disabled
    * "E" should be checked
    * "E" should be unchecked
    * "E" should be focused
    * "E" should be selected
    * the title should be "T"
    * the URL should contain "T"
    * I remember the text of "E" as "NAME"
    * the screen should show:
    * the table "E" should contain:
    * the table "E" should contain exactly:
    * "E" should be sorted ascending
    * "E" should be sorted descending
    * the "T" column of "E" should be sorted ascending
    * the "T" column of "E" should be sorted descending
    * the alert should say "T"
    * I accept the alert
    * I answer the alert with "T"
    * I dismiss the alert
    * I switch to the new window
    * I close the window
    * I take a screenshot named "NAME"
    * I launch the app
    * I close the app
    * I restart the app
    * I reset the app
    * I send the app to the background for 2 seconds
    * I send the app to the background for 2 second
    * I rotate to landscape
    * I rotate to portrait
    * I hide the keyboard
    * I switch to the web view
    * I switch to the native view
    * I set the location to 2, 2
    * I grant the "NAME" permission
    * I set the clipboard to "T"
