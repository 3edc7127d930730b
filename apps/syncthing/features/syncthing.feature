Feature: Syncthing

  Background:
    Given I open "/"

  Scenario: The overview shows the state of each folder and device
    Then I should see "Workstation" in the header
    And I should see "Up to Date" in the row with "Documents"
    And I should see "Unshared" in the row with "Music"
    And I should see "Disconnected" next to "Laptop"
    And I should see "Paused" next to "Phone"
    And "Documents" should come before "Photos"

  Scenario: Opening a folder shows its details and closes the other one
    When I click "Documents"
    Then I should see "docs-01" in the row with "Folder ID"
    And I should see "Laptop, NAS" in the row with "Shared With"
    When I click "Photos"
    Then I should see "Send Only" in the row with "Folder Type"
    And I should not see "Laptop, NAS"

  Scenario: A folder is added and shared with a device
    When I click "Add Folder"
    And I fill in:
      | Folder Label | Videos    |
      | Folder ID    | videos-01 |
    And I click the "Sharing" tab
    And I check "Laptop"
    And I click "Save"
    Then I should see "Up to Date" in the row with "Videos"
    When I reload
    And I click "Videos"
    Then I should see "Laptop" in the row with "Shared With"

  Scenario: A folder ID cannot be used twice
    When I click "Add Folder"
    And I type "docs-01" into "Folder ID"
    Then I should see "The folder ID must be unique."
    And the "Folder ID" field should be invalid
    And the "Save" button should be disabled

  Scenario: File versioning is turned on for a folder
    When I click "Music"
    And I click "Edit"
    And I click the "File Versioning" tab
    And I select "Simple File Versioning" from "File Versioning"
    And I type "10" into "Keep Versions"
    And I click "Save"
    Then I should not see the dialog
    When I reload
    And I click "Music"
    Then I should see "Simple File Versioning" in the row with "File Versioning"
    And I should see the "Versions" button

  Scenario: A folder's ignore patterns are edited
    When I click "Documents"
    And I click "Edit"
    Then I should see "Edit Folder (Documents)" in the dialog
    When I click the "Ignore Patterns" tab
    Then the field below "Enter ignore patterns, one per line." should have value "*.tmp"
    When I type "*.bak" into the field below "Enter ignore patterns, one per line."
    And I click "Save"
    Then I should not see the dialog

  Scenario: A paused folder is resumed
    When I click "Archive"
    Then the "Rescan" button should be disabled
    When I click "Resume"
    Then I should see "Unshared" next to "Archive"

  Scenario: A folder is removed after a confirmation
    When I click "Scratch"
    And I click "Edit"
    And I click "Remove" in the dialog
    Then I should see "Are you sure you want to remove folder Scratch?" in the dialog
    When I click "Yes"
    Then I should not see "Scratch"
    And I should see "Photos"

  Scenario: A remote device is added once its ID is valid
    When I click "Add Remote Device"
    And I type "not-an-id" into "Device ID"
    Then I should see "The entered device ID does not look valid."
    When I type "XH3SIPL-RD6F5L4-I46A3HJ-4FUWFDF-IF7EZY4-6NUURZ6-ZQGS5SU-HJYDEQC" into "Device ID"
    And I type "Tablet" into "Device Name"
    And I click the "Sharing" tab
    And I check the "Photos" checkbox
    And I click "Save"
    Then I should see "Disconnected" in the row with "Tablet"

  Scenario: A device's advanced settings are shown for editing
    When I click "NAS"
    Then I should see "All Data" next to "Compression"
    When I click "Edit" in the card with "NAS"
    And I click the "Advanced" tab
    Then "Addresses" should have value "dynamic"
    And the "Compression" dropdown should have value "All Data"
    And "Untrusted" should be unchecked
    When I click "Close"
    Then I should not see the dialog

  Scenario: The download rate is limited in the settings
    When I click "Actions"
    And I click "Settings" in the menu
    And I click the "Connections" tab
    Then "Global Discovery" should be unchecked
    And the "Global Discovery Servers" field should be disabled
    When I type "500" into "Incoming Rate Limit (KiB/s)"
    And I click "Save"
    Then I should see "Limit: 500 KiB/s" in the row with "Download Rate"

  Scenario: Unsaved settings are discarded
    When I click "Actions"
    And I click "Settings"
    And I type "Studio" into "Device Name"
    And I click "Close"
    Then I should see "You have unsaved changes." in the dialog
    When I click "Discard"
    Then I should not see the dialog
    And I should see "Workstation" in the header
    And I should not see "Studio"

  @must-fail
  Scenario: A device has the state of the one below it
    Then I should see "Remote Devices"
    And I should see "Paused" in the row with "Phone"
    And I should see "Paused" in the row with "NAS"

  @must-fail
  Scenario: The help text of a tab that was left is still showing
    When I click "Add Folder"
    Then I should see "Optional descriptive label for the folder."
    When I click the "Sharing" tab
    Then I should see "Unshared Devices"
    And I should see "Optional descriptive label for the folder."

  @must-fail
  Scenario: A folder has a kind of versioning that is only on offer
    When I click "Photos"
    And I click "Edit"
    And I click the "File Versioning" tab
    And I select "Simple File Versioning" from "File Versioning"
    Then "Keep Versions" should have value "5"
    And the "File Versioning" dropdown should have value "Staggered File Versioning"
