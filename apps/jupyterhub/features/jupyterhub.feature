Feature: JupyterHub

  Scenario: A user mistypes the password, signs in and signs out
    Given I open "/"
    When I fill in:
      | Username | alan  |
      | Password | wrong |
    And I click "Sign in"
    Then I should see "Invalid username or password"
    When I type "${APP_PASSWORD}" into "Password"
    And I press "Enter"
    Then I should see "alan" in the header
    And I should not see the "Admin" link
    When I click "Logout"
    Then I should see the "Sign in" button

  Scenario: A named server is started, stopped and deleted
    Given I am signed in as "admin"
    And I open "/hub/home"
    When I type "thesis" into "name-your-server"
    And I click "Add New Server"
    And I click "Back to the hub"
    Then the "URL" cell in the row with "thesis" should have text "/user/admin/thesis/"
    When I click "stop" in the row with "thesis"
    Then I should see the "start" button in the row with "thesis"
    When I click "delete" in the row with "thesis"
    Then I should not see the "thesis" row

  Scenario: An API token is requested and revoked
    Given I am signed in as "admin"
    And I open "/hub/token"
    When I type "Nightly backup" into "Note"
    And I select "1 Day" from "Token expires in"
    And I click "Request new API token"
    Then I should see "Your new API Token"
    When I reload
    Then the "API Tokens" table should contain:
      | Note           | Last used | Expires  |
      | Nightly backup | Never     | in a day |
    When I click "revoke" in the row with "Nightly backup"
    Then I should not see "Nightly backup"

  Scenario: A token with an unknown permission is refused
    Given I am signed in as "admin"
    And I open "/hub/home"
    When I click "Token" in the header
    And I type "nonsense" into "Permissions"
    And I click "Request new API token"
    Then I should see "Scope 'nonsense' for token does not exist" in the dialog
    When I click "OK"
    Then I should not see the dialog
    And I should not see "Your new API Token"

  Scenario: Users are sorted and searched by name
    Given I am signed in as "admin"
    And I open "/hub/home"
    When I click "Admin"
    And I click the icon next to "User"
    Then "alan" should come before "barbara"
    And "barbara" should come before "grace"
    When I type "gar" into "Search users"
    Then I should see "Displaying 1-1 of 1"
    And I should see the "margaret" row
    And the "Next" button should be disabled

  Scenario: Two administrators are added at once
    Given I am signed in as "admin"
    And I open "/hub/admin"
    When I click "Add Users"
    And I paste into "usernames separated by line":
      """
      katherine
      dorothy
      """
    And I check "Admin"
    And I click the "Add Users" button
    Then the table should contain:
      | User      | Admin | Last Activity |
      | katherine | admin | Never         |
      | dorothy   | admin | Never         |

  Scenario: A user cannot be added twice
    Given I am signed in as "admin"
    And I open "/hub/admin"
    When I click "Add Users"
    And I type "alan" into "usernames separated by line"
    And I click "Add Users"
    Then I should see "Failed to create user. User already exists."
    When I click the icon next to "Failed to create user. User already exists."
    Then I should not see "User already exists"

  Scenario: A user is renamed and made an administrator
    Given I am signed in as "admin"
    And I open "/hub/admin"
    When I click "Edit User" in the row with "dennis"
    Then I should see the "Editing user dennis" heading
    And the "Admin" checkbox should be unchecked
    When I type "ritchie" into "updated username"
    And I check the "Admin" checkbox
    And I click "Apply"
    Then the "Admin" cell in the row with "ritchie" should have text "admin"
    And I should not see "dennis"

  Scenario: A user is deleted
    Given I am signed in as "admin"
    And I open "/hub/admin"
    When I click "Edit User" in the row with "edsger"
    Then I should see "Editing user edsger"
    When I click "Delete user"
    Then I should see the "barbara" row
    And I should not see the "edsger" row

  Scenario: A user's server is started and shows among the active ones
    Given I am signed in as "admin"
    And I open "/hub/admin"
    When I click "Start Server" in the row with "linus"
    Then I should see "Stop Server" in the row with "linus"
    When I check "only active servers"
    Then I should not see "barbara"
    And I should see "Access Server" in the row with "linus"

  Scenario: A group is created
    Given I am signed in as "admin"
    And I open "/hub/admin"
    When I click "Manage Groups"
    And I click "New Group"
    And I type "biology" into "group name..."
    And I click "Create"
    Then I should see "0 users" in the row with "biology"
    And the "Groups" list should have 4 items

  Scenario: A member is added to a group
    Given I am signed in as "admin"
    And I open "/hub/admin"
    When I click "Manage Groups"
    And I click "physics"
    And I type "margaret" into "Add by username"
    And I click "Add user"
    Then I should see "margaret" in "Manage group members"
    When I click "Apply"
    And I click "Back"
    Then I should see "3 users" next to "physics"

  @must-fail
  Scenario: A user's details still show after they are folded away
    Given I am signed in as "admin"
    And I open "/hub/admin"
    When I click the icon left of "barbara"
    Then I should see "chemistry" in the row with "groups"
    When I click the first icon in the first "barbara" row
    Then I should see "chemistry"

  @must-fail
  Scenario: A group has the member count of the next row
    Given I am signed in as "admin"
    And I open "/hub/admin"
    When I click "Manage Groups"
    Then I should see "0 users" in the row with "alumni"
    And I should see "0 users" in the row with "chemistry"

  @must-fail
  Scenario: A token's expiry shows an option that is not chosen
    Given I am signed in as "admin"
    And I open "/hub/token"
    Then "Token expires in" should have value "Never"
    When I select "1 Day" from "Token expires in"
    Then "Token expires in" should have value "1 Week"
