Feature: Mailpit

  Background:
    Given I open "/"

  Scenario: A search lists the matching messages, newest first
    When I type "invoice" into "Search mailbox"
    And I press "Enter"
    Then I should see "1-2 of 2"
    And "Invoice 1043" should come before "Invoice 1042"
    And I should see "Grace Hopper" in the row with "Invoice 1042"
    And I should not see "Welcome aboard"

  Scenario: A search with no results leaves nothing to delete
    When I type "zeppelin" into "Search mailbox"
    And I press "Enter"
    Then I should see "No results for zeppelin"
    And the "Delete all" button should be disabled
    When I click "Inbox"
    Then I should see "Minutes of the meeting"

  Scenario: A tag in the sidebar filters the inbox
    When I click "Billing" in the sidebar
    Then the "Search mailbox" field should have value "tag:Billing"
    And I should see "1-2 of 2"
    And I should see "Invoice 1043"
    And I should not see "Hose is leaking"

  Scenario: A message is read as HTML and as plain text
    When I click "Welcome aboard"
    Then I should see "alan@example.com" in the row with "From"
    And the "HTML" tab should be selected
    And I should see the "Hello, newcomer" heading
    When I click the "Text" tab
    Then I should see "Your account is ready, in plain text."
    And I should not see "Your plot is number 17."

  Scenario: The headers of a message are filtered
    When I click "Invoice 1042"
    And I click the "Headers" tab
    Then I should see "multipart/mixed" in the row with "Content-Type"
    When I type "return" into "Filter headers..."
    Then I should see "Return-Path"
    And I should not see "Content-Type"

  Scenario: A message with an attachment is downloaded
    When I click "Invoice 1042"
    Then I should see "Attachment (1)"
    When I click the "Download" button
    Then I should see "invoice.csv" in the menu
    When I click "Raw message" in the menu
    Then a file named "*.eml" should be downloaded
    And the downloaded file should contain "Please pay 120 euros by Friday."

  Scenario: A message is tagged
    When I click "Lunch on Thursday"
    And I type "Food" into "Add tags..."
    And I press "Enter"
    And I click "Return to inbox"
    Then I should see "Food" in the row with "Lunch on Thursday"
    And I should see "Food" in the sidebar

  Scenario: A tag name with an exclamation mark is invalid
    When I click "Tags"
    And I click "Edit tags"
    And I type "Bills!" into the first field in the dialog
    Then I should see "Invalid tag name" in the dialog
    And the first field in the dialog should be invalid

  Scenario: A tag is deleted and its message stays
    When I click "Tags"
    And I click "Edit tags"
    And I click "Delete" in the row with "News"
    And I click "Confirm?"
    And I click the "Close" button in the dialog
    Then I should not see "News" in the sidebar
    And I should see "Spring newsletter"

  Scenario: Settings survive a reload
    When I click the icon right of "About"
    And I select "Dark theme" from "Mailpit theme"
    And I uncheck "Show link check message tab"
    And I select "Asia/Tokyo (GMT+09:00)" from "Timezone (for date searches)"
    And I reload
    And I click the icon right of "About"
    Then "Mailpit theme" should have value "Dark theme"
    And "Timezone (for date searches)" should have value "Asia/Tokyo (GMT+09:00)"
    And "Show link check message tab" should be unchecked

  Scenario: Deleting everything is cancelled
    When I click "Delete all"
    Then I should see "Delete all messages?" in the dialog
    When I click "Cancel"
    Then I should not see the dialog
    And I should see "Minutes of the meeting"

  Scenario: Deleting a message opens the next one
    When I click "Cheap watches"
    And I click the "Delete" button
    Then I should see "prize@example.com"
    When I click "Return to inbox"
    Then I should see "You have won a yacht"
    And I should not see "Cheap watches"

  @must-fail
  Scenario: An invoice shows the amount of the one below it
    When I type "invoice" into "Search mailbox"
    And I press "Enter"
    Then I should see "1-2 of 2"
    And I should see "Please pay 120 euros by Friday." in the row with "Invoice 1043"

  @must-fail
  Scenario: The plain text shows while the HTML tab is open
    When I click "Welcome aboard"
    And I click the "Text" tab
    Then I should see "Your account is ready, in plain text."
    When I click the "HTML" tab
    Then I should see "Your account is ready, in plain text."

  @must-fail
  Scenario: A switch goes off with the one below it
    When I click the icon right of "About"
    Then I should see "Mailpit settings" in the dialog
    When I uncheck "Show link check message tab"
    Then "Show HTML check message tab" should be unchecked
