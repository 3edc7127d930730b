Feature: Trac

  Scenario: A wrong password is refused, and the right one signs in
    Given I open "/"
    When I click "Login"
    And I type "admin" into "Username"
    And I type "wrong" into "Password"
    And I click the "Login" button
    Then I should see "Invalid username or password"
    When I type "admin" into "Username"
    And I type "${APP_PASSWORD}" into "Password"
    And I click the "Login" button
    Then I should see "logged in as admin"

  Scenario: A ticket is created
    Given I am signed in as "admin"
    When I click "New Ticket"
    And I type "Replace the weather vane" into "Summary"
    And I type "It points north in any wind." into "Description"
    And I select "task" from "Type"
    And I select "critical" from "Priority"
    And I click "Create ticket"
    Then the URL should contain "/ticket/"
    And I should see the "Replace the weather vane" heading
    And I should see "critical" next to "Priority"

  Scenario: A ticket needs a summary
    Given I am signed in as "admin"
    When I click "New Ticket"
    And I click "Create ticket"
    Then I should see "Tickets must contain a summary."
    And I should see "ticket not yet created"

  Scenario: A ticket is closed with a resolution
    Given I am signed in as "admin"
    And I open "/ticket/6"
    When I click "Modify Ticket"
    And I check "resolve as"
    And I select "wontfix" from the dropdown next to "resolve as"
    And I click "Submit changes"
    Then I should see "closed defect (wontfix)"
    And I should see "Change History"

  Scenario: A report lists the active tickets and sorts them
    Given I am signed in as "admin"
    When I click "View Tickets"
    And I click "Active Tickets"
    Then the table should contain:
      | Ticket | Summary                | Type   | Owner |
      | #1     | Lamp flickers at night | defect | ada   |
      | #2     | Paint the railing      | task   | grace |
    And "Order spare lamp bulbs" should come before "Add a solar panel"
    When I click "Summary"
    Then the "Summary" column should be sorted ascending

  Scenario: A custom query finds one owner's tickets
    Given I am signed in as "admin"
    And I open "/query"
    When I type "grace" into the field right of "Owner"
    And I click "Update"
    Then I should see "2 matches"
    And the "Priority" cell in the row with "Add a solar panel" should have text "trivial"
    And I should not see "Foghorn is too quiet"
    And the "closed" checkbox should be unchecked

  Scenario: A search finds tickets until they are left out
    Given I am signed in as "admin"
    When I type "lamp" into the field next to "Search"
    And I click the "Search" button
    Then I should see "Order spare lamp bulbs"
    And I should see "Lamp flickers at night"
    And I should not see "Paint the railing"
    When I uncheck "Tickets"
    And I click the second "Search" button
    Then I should see "No matches found."

  Scenario: An edit of a wiki page is kept in its history
    Given I am signed in as "admin"
    When I click "KeeperGuide"
    And I click "Edit this page"
    And I type "Polish the lens every morning." into the editor
    And I type "New duties" into "Comment about this change"
    And I click "Submit changes"
    Then I should see "Your changes have been saved in version 2"
    And I should see "Polish the lens every morning."
    When I click "History"
    Then the "Version" cell in the row with "New duties" should have text "2"

  Scenario: A wiki page is deleted after a confirmation
    Given I am signed in as "admin"
    And I open "/wiki/OldNotes"
    When I click "Delete page"
    Then I should see "Are you sure you want to completely delete this page?"
    When I click "Delete page"
    Then I should see "The page OldNotes has been deleted."
    When I click "close"
    Then I should not see "The page OldNotes has been deleted."

  Scenario: A component is added
    Given I am signed in as "admin"
    When I click the "Admin" link in the menu
    And I click "Components"
    And I fill in:
      | Name  | Lantern |
      | Owner | ada     |
    And I click "Add"
    Then I should see "The component \"Lantern\" has been added."
    And the "Owner" cell in the row with "Lantern" should have text "ada"
    And the table should have 3 rows

  Scenario: A version is removed
    Given I am signed in as "admin"
    And I open "/admin"
    When I click "Versions" in the sidebar
    Then the "Remove selected items" button should be disabled
    When I check the checkbox in the row with "1.0"
    And I click "Remove selected items"
    Then I should see "The selected versions have been removed."
    And I should not see the "1.0" row
    And I should see the "2.0" row

  Scenario: A preference is saved on its tab
    Given I am signed in as "admin"
    When I click "Preferences"
    And I click the "User Interface" tab
    And I check "Enable access keys"
    And I click "Save changes"
    Then I should see "Your preferences have been saved."
    And "Enable access keys" should be checked
    And "Hide help links." should be unchecked

  @must-fail
  Scenario: A ticket has the owner of the next row
    Given I am signed in as "admin"
    When I open "/report/1"
    Then I should see "Foghorn is too quiet"
    And the "Owner" cell in the row with "Foghorn is too quiet" should have text "grace"

  @must-fail
  Scenario: A ticket's actions show while their section is folded
    Given I am signed in as "admin"
    When I open "/ticket/2"
    Then I should see "Paint the railing"
    And I should see "Modify Ticket"
    And I should see "leave as new"

  @must-fail
  Scenario: A new ticket keeps its default priority after another is chosen
    Given I am signed in as "admin"
    When I click "New Ticket"
    And I select "critical" from "Priority"
    Then the "Priority" dropdown should have value "major"
