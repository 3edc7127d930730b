Feature: Django's admin site

  Scenario: Logging in after a wrong password, and logging out
    Given I open "/admin/"
    When I type "admin" into "Username"
    And I type "not-the-password" into "Password"
    And I click "Log in"
    Then I should see "Please enter the correct username and password for a staff account."
    When I type "${APP_PASSWORD}" into "Password"
    And I click "Log in"
    Then I should see the "Site administration" heading
    When I click "LOG OUT" in the header
    Then I should see "Logged out"

  Scenario: Users are searched by last name
    Given I am signed in as "admin"
    And I open "/admin/"
    When I click "Users"
    And I type "hopper" into the field next to "Search"
    And I click the "Search" button
    Then I should see "1 result"
    And the "EMAIL ADDRESS" cell in the row with "Hopper" should have text "grace@example.com"
    And I should not see "Lovelace"

  Scenario: Users are filtered by group and staff status
    Given I am signed in as "admin"
    And I open "/admin/auth/user/"
    When I click "Support" in "By groups"
    And I click "No" in "By staff status"
    Then the table should contain exactly:
      | USERNAME | FIRST NAME | LAST NAME |
      | alan     | Alan       | Turing    |
      | linus    | Linus      | Pauling   |
    When I click "Clear all filters"
    Then I should see "Lovelace"

  Scenario: A user is added from the home page
    Given I am signed in as "admin"
    And I open "/admin/"
    When I click "Add" in the row with "Users"
    And I fill in:
      | Username              | rosalind        |
      | Password              | ${APP_PASSWORD} |
      | Password confirmation | ${APP_PASSWORD} |
    And I click "SAVE"
    Then I should see "The user “rosalind” was added successfully."
    And the "Active" checkbox should be checked
    And the "Staff status" checkbox should be unchecked

  Scenario: A taken username and differing passwords are refused
    Given I am signed in as "admin"
    And I open "/admin/auth/user/"
    When I click "ADD USER"
    And I type "ada" into "Username"
    And I type "one-password" into "Password"
    And I type "other-password" into "Password confirmation"
    And I click "SAVE"
    Then I should see "A user with that username already exists." above the "Username" field
    And I should see "The two password fields didn’t match."
    And the "Password confirmation" field should be invalid

  Scenario: A change to a user shows in the list and in the history
    Given I am signed in as "admin"
    And I open "/admin/auth/user/"
    When I click the "marie" link
    And I type "Sklodowska" into "Last name"
    And I check "Staff status"
    And I click "SAVE"
    Then the "LAST NAME" cell in the row with "marie@example.com" should have text "Sklodowska"
    When I click the "marie" link in the "USERNAME" column
    And I click "HISTORY"
    Then I should see "Changed Last name and Staff status." in the row with "admin"

  Scenario: The time of joining is picked from the clock
    Given I am signed in as "admin"
    And I open "/admin/auth/user/"
    When I click the "linus" link
    And I click the icon next to the second "Now" link
    Then I should see "Choose a time"
    When I click "Noon"
    Then the second "Time" field should have value "12:00:00"
    And I should not see "Choose a time"

  Scenario: A group is given every permission for redirects
    Given I am signed in as "admin"
    And I open "/admin/auth/user/"
    When I click "Add" next to "Groups" in the sidebar
    And I type "Webmasters" into "Name"
    And I type "redirect" into the "Filter" field in "Available permissions"
    And I click "Choose all permissions"
    And I click "Save and continue editing"
    Then I should see "The group “Webmasters” was added successfully."
    And I should see "Can delete redirect" in "Chosen permissions"
    And I should not see "Can add log entry" in "Chosen permissions"

  Scenario: A flat page is added with an advanced option
    Given I am signed in as "admin"
    And I open "/admin/flatpages/flatpage/"
    When I click "ADD FLAT PAGE"
    And I fill in:
      | URL     | /careers/      |
      | Title   | Careers        |
      | Content | We are hiring. |
    And I select "blog.example.org" from "Sites"
    And I click "Advanced options"
    And I check "Registration required"
    And I click "SAVE"
    Then I should see "was added successfully"
    And the "TITLE" cell in the row with "/careers/" should have text "Careers"

  Scenario: A site is added in a pop-up window from the flat page form
    Given I am signed in as "admin"
    And I open "/admin/flatpages/flatpage/add/"
    When I click the icon right of the "Sites" field
    And I switch to the new window
    And I type "docs.example.org" into "Domain name"
    And I type "Docs" into "Display name"
    And I click "SAVE"
    Then I should see the "Add flat page" heading
    When I click "Flat pages" in the sidebar
    Then I should see "docs.example.org" in "By sites"

  Scenario: A redirect is added for one site, and the list is sorted the other way
    Given I am signed in as "admin"
    And I open "/admin/redirects/redirect/"
    When I click "ADD REDIRECT"
    And I check the "shop.example.net" radio button
    And I type "/basket/" into "Redirect from"
    And I type "/cart/" into "Redirect to"
    And I click "SAVE"
    Then the table should contain:
      | REDIRECT FROM | REDIRECT TO |
      | /basket/      | /cart/      |
    When I click "REDIRECT FROM"
    Then the "REDIRECT FROM" column should be sorted descending

  Scenario: Two redirects are deleted at once
    Given I am signed in as "admin"
    And I open "/admin/redirects/redirect/"
    When I check the checkbox in the row with "/promo-spring/"
    And I check the checkbox in the row with "/promo-winter/"
    And I select "Delete selected redirects" from "Action"
    And I click "Go"
    Then I should see "Redirects: 2"
    When I click "Yes, I’m sure"
    Then I should see "Successfully deleted 2 redirects."
    And I should not see the "/promo-spring/" row

  @must-fail
  Scenario: A site has the domain name of the next row
    Given I am signed in as "admin"
    And I open "/admin/"
    When I click "Change" in the row with "Sites"
    Then I should see "Select site to change"
    And the "DISPLAY NAME" cell in the row with "shop.example.net" should have text "Shop"
    And the "DOMAIN NAME" cell in the row with "Main site" should have text "shop.example.net"

  @must-fail
  Scenario: An advanced option shows while its section is folded
    Given I am signed in as "admin"
    And I open "/admin/flatpages/flatpage/"
    When I click "/about/"
    Then the "Title" field should have value "About us"
    And I should see "Advanced options"
    And I should see "Template name"

  @must-fail
  Scenario: A group that is only available is among the chosen ones
    Given I am signed in as "admin"
    And I open "/admin/auth/user/"
    When I click the "ada" link
    Then the "Last name" field should have value "Lovelace"
    And I should see "Editors" in "Chosen groups"
    And I should see "Moderators" in "Chosen groups"
