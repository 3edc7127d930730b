Feature: DokuWiki

  Scenario: An editor signs in after a wrong password, and signs out
    Given I open "/doku.php"
    When I click "Log In"
    And I type "ada" into "Username"
    And I type "wrong" into "Password"
    And I click the "Log In" button
    Then I should see "Sorry, username or password was wrong."
    When I type "${APP_PASSWORD}" into "Password"
    And I check "Remember me"
    And I click the "Log In" button
    Then I should see "Logged in as: Ada Lovelace (ada)"
    And I should not see the "Admin" link
    When I click "Log Out"
    Then I should see "You are currently not logged in!"

  Scenario: Registering needs the same password twice
    Given I open "/doku.php"
    When I click "Register"
    And I fill in:
      | Username   | emmy             |
      | Password   | first-try-1      |
      | once again | second-try-2     |
      | Real name  | Emmy Noether     |
      | E-Mail     | emmy@example.com |
    And I click the "Register" button
    Then I should see "The two given passwords are not identical, please try again."
    And the "Real name" field should have value "Emmy Noether"

  Scenario: The search suggests page names and finds words in pages
    Given I open "/doku.php"
    When I type "fog" into "Search"
    Then I should see "Matching pagenames"
    When I click "foghorn (guides)"
    Then I should see "Sound two blasts every minute."
    When I type "paraffin" into "Search"
    And I press "Enter"
    Then I should see "Fulltext results"
    And I should see the "lamp" link
    When I click the "supplies" link
    Then the table should contain exactly:
      | Item     | Quantity | Shelf  |
      | Paraffin | 40       | Cellar |
      | Wicks    | 12       | Attic  |
      | Brushes  | 7        | Shed   |

  Scenario: A namespace unfolds in the sitemap
    Given I open "/doku.php"
    When I click "Sitemap"
    Then I should see the "Sitemap" heading
    And I should not see "foghorn"
    When I click "guides"
    Then "foghorn" should come before "supplies"
    When I click "lamp"
    Then I should see the "Lamp care" heading

  Scenario: A missing page is previewed and created
    Given I am signed in as "admin"
    And I open "/doku.php"
    When I click "Visitor log"
    Then I should see "This topic does not exist yet"
    When I click the "Create this page" icon
    And I type "Two anglers came on Monday." into the editor
    And I click the "Preview" button
    Then I should see "Remember: It is not saved yet"
    When I click "Save"
    Then I should see "Two anglers came on Monday."
    And I should not see the "Save" button

  Scenario: A section is edited, and compared with its old revision
    Given I am signed in as "admin"
    And I open "/doku.php?id=guides:lamp"
    When I click the second "Edit" button
    And I paste into the editor:
      """
      ===== Cleaning =====
      Polish the lens twice a day.
      """
    And I type "Polish more often" into "Edit summary"
    And I check "Minor Changes"
    And I click "Save"
    Then I should see "Replace a cracked mantle at once."
    When I click the "Old revisions" icon
    Then the "Show differences between selected revisions" button should be disabled
    When I check the checkbox in the row with "Polish more often"
    And I check the checkbox in the row with "Describe the lamp"
    And I click "Show differences between selected revisions"
    Then I should see the "Differences" heading
    And "every morning" should come before "twice a day"

  Scenario: The link wizard inserts a link
    Given I am signed in as "admin"
    And I open "/doku.php?id=tides&do=edit"
    When I click the "Internal Link" icon
    Then I should see the "Link Wizard" dialog
    When I type "supp" into "Link to"
    And I click "supplies" in the dialog
    Then I should not see the dialog
    And the editor should have value "[[supplies|Supplies]]"
    When I click "Save"
    Then I should see the "Supplies" link

  Scenario: The media manager has a tab for uploads
    Given I am signed in as "admin"
    And I open "/doku.php"
    When I click "Media Manager"
    Then I should see "Nothing was found."
    When I click the "Upload" tab
    Then I should see "Upload to [root]"
    And "Overwrite existing files" should be unchecked
    And I should not see "Thumbnails"

  Scenario: The admin adds a user
    Given I am signed in as "admin"
    And I open "/doku.php"
    When I click "Admin"
    And I click "User Manager"
    And I fill in:
      | User:       | mary             |
      | Password:   | tide-table-42    |
      | once again: | tide-table-42    |
      | Real Name:  | Mary Somerville  |
      | Email:      | mary@example.com |
      | Groups:     | user             |
    And I click the "Add" button
    Then I should see "User added successfully"
    And the "User List" table should contain:
      | User | Real Name       | Email            | Groups |
      | mary | Mary Somerville | mary@example.com | user   |

  Scenario: The admin filters the users by group
    Given I am signed in as "admin"
    And I open "/doku.php?do=admin&page=usermanager"
    When I type "editors" into the field in the "Groups" column
    And I click the "Perform search" icon
    Then I should see "Displaying users 1-2 of 2 found."
    And the "Real Name" cell in the row with "grace" should have text "Grace Hopper"
    And I should not see "Linus Pauling"
    And the "next" button should be disabled

  Scenario: The admin deletes a user
    Given I am signed in as "admin"
    And I open "/doku.php?do=admin&page=usermanager"
    When I check the checkbox in the row with "Summer Intern"
    And I click "Delete Selected"
    Then the alert should say "Really delete selected item(s)?"
    When I accept the alert
    Then I should see "1 users deleted."
    And I should not see the "Summer Intern" row
    And I should see "Linus Pauling"

  Scenario: The admin closes a page to visitors
    Given I am signed in as "admin"
    And I open "/doku.php?do=admin"
    When I click "Access Control List Management"
    And I click "old_notes"
    And I select "@ALL" from "Permissions for"
    Then the "Upload" radio button in "Add new Entry" should be disabled
    When I check "None" in "Add new Entry"
    And I click "Save"
    Then I should see "old_notes" in "Current ACL Rules"
    And the "None" radio button in the row with "old_notes" in "Current ACL Rules" should be checked

  @must-fail
  Scenario: A user has the groups of the row above
    Given I am signed in as "admin"
    And I open "/doku.php?do=admin"
    When I click "User Manager"
    Then the "Email" cell in the row with "Linus Pauling" should have text "linus@example.com"
    And the "Groups" cell in the row with "Linus Pauling" should have text "user, editors"

  @must-fail
  Scenario: A folded table of contents still shows its links
    Given I open "/doku.php"
    When I click "Lamp care"
    Then I should see the "Repairs" link
    When I click "Table of Contents"
    Then I should not see the "Cleaning" link
    And I should see the "Repairs" link

  @must-fail
  Scenario: Signed-in users have the permission that is chosen for everyone
    Given I am signed in as "admin"
    And I open "/doku.php?do=admin"
    When I click "Access Control List Management"
    Then the "Delete" radio button in the row with "@user" should be checked
    And the "Read" radio button in the row with "@user" should be checked
