Feature: Gitea

  Scenario: Signing in works after a wrong password
    Given I open "/user/login"
    When I type "ada" into "Username or Email Address"
    And I type "wrong" into "Password"
    And I click the "Sign In" button
    Then I should see "Username or password is incorrect."
    When I type "${APP_PASSWORD}" into "Password"
    And I check "Remember This Device"
    And I click the "Sign In" button
    Then I should see "ada/recipes"
    And I should not see "Register"

  Scenario: A visitor searches the public repositories
    Given I open "/"
    When I click "Explore"
    Then I should see "Plans for the allotment"
    And I should not see "recipes"
    When I type "tele" into "Search repos…"
    And I press "Enter"
    Then I should see "Notes on the night sky" in the row with "telescope"
    And I should not see "garden"

  Scenario: A private repository is created with a license
    Given I am signed in as "admin"
    And I open "/"
    When I click the "Create…" icon
    And I click "New Repository" in the menu
    And I fill in:
      | Repository Name         | orchard          |
      | Make repository private | yes              |
      | Description             | Apples and pears |
    And I select "MIT" from "License"
    And I click "Create Repository"
    Then the URL should contain "/ada/orchard"
    And I should see "Private"
    And I should see "Initial commit" in the row with "LICENSE"

  Scenario: A repository name cannot be used twice
    Given I am signed in as "admin"
    And I open "/repo/create"
    When I type "garden" into "Repository Name"
    And I click "Create Repository"
    Then I should see "The repository name is already used."
    And the "Repository Name" field should be invalid
    And "Repository Name" should have value "garden"

  Scenario: A file is read on another branch
    Given I open "/ada/garden"
    Then I should not see "pond.txt"
    When I click the "main" button
    And I click "pond"
    Then I should see "Plan a pond" in the row with "pond.txt"
    When I click "pond.txt"
    Then I should see "Frogs"

  Scenario: An issue is previewed and opened with a milestone
    Given I am signed in as "admin"
    And I open "/ada/garden/issues"
    When I click "New Issue"
    And I type "Build a bench" into "Title"
    And I type "Use **oak** planks" into "Leave a comment"
    And I click the "Preview" tab
    Then I should see "Use oak planks"
    When I click the icon next to "Milestone"
    And I click "Spring"
    And I click "Create Issue"
    Then I should see "Build a bench #7"
    And I should see "added this to the Spring milestone"

  Scenario: An issue gets a comment
    Given I am signed in as "admin"
    And I open "/ada/garden/issues"
    When I click "Plant tulips"
    Then the "Comment" button should be disabled
    When I type "Red ones, please" into "Leave a comment"
    And I click the "Comment" button
    Then I should see "Red ones, please" in the card with "Author"
    And "Leave a comment" should have value ""

  Scenario: Issues are filtered by label
    Given I am signed in as "admin"
    And I open "/ada/garden/issues"
    When I click "Label"
    And I click "bug" in the menu
    Then I should see "2 Open"
    And "Gate squeaks" should come before "Hose is leaking"
    And I should not see "Plant tulips"

  Scenario: An issue is closed from the list
    Given I am signed in as "admin"
    And I open "/ada/garden/issues"
    When I check the checkbox in the row with "Paint the shed"
    And I click the "Close" button
    Then I should not see "Paint the shed"
    When I click "2 Closed"
    Then I should see "was closed" in the row with "Paint the shed"
    And I should see "Buy compost"

  Scenario: A label is edited in a dialog
    Given I am signed in as "admin"
    And I open "/ada/garden/issues"
    When I click "Labels"
    And I click "Edit" in the row with "idea"
    Then the "Name" field in the dialog should have value "idea"
    And the "Exclusive" checkbox should be disabled
    When I type "Maybe next year" into "Description"
    And I click "Save" in the dialog
    Then I should not see the dialog
    And I should see "Maybe next year" in the row with "idea"

  Scenario: A label is deleted
    Given I am signed in as "admin"
    And I open "/ada/garden/labels"
    When I click "Delete" in the row with "stale"
    Then I should see "Deleting a label removes it from all issues." in the dialog
    When I click "Confirm"
    Then I should see "The label has been deleted."
    And I should see "2 labels"
    And I should not see "stale"

  Scenario: The administrator sorts the accounts and opens one
    Given I am signed in as "admin"
    And I open "/-/admin/users"
    Then the table should have 4 rows
    And the table should contain:
      | Username | Email Address     | Last Sign-In    |
      | grace    | grace@example.com | Never Signed In |
      | linus    | linus@example.com | Never Signed In |
    When I click "Username"
    Then the "Username" column should be sorted descending
    When I click the "Edit" icon in the row with "linus"
    Then I should see the "Edit User Account" heading
    And "Email Address" should have value "linus@example.com"

  @must-fail
  Scenario: An issue has the label of the next row
    Given I am signed in as "admin"
    And I open "/ada/garden/issues"
    Then I should see "bug" in the row with "Gate squeaks"
    And I should see "bug" in the row with "Plant tulips"

  @must-fail
  Scenario: An account has a visibility that is not chosen
    Given I am signed in as "admin"
    And I open "/-/admin/users/3/edit"
    Then "Username" should have value "linus"
    And the "User visibility" dropdown should have value "Limited"

  @must-fail
  Scenario: An issue shows a milestone that is only in its closed list
    Given I am signed in as "admin"
    And I open "/ada/garden/issues"
    When I click "Plant tulips"
    Then I should see "No Milestone"
    And I should see "Spring"
