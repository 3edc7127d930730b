Feature: Shaarli

  Scenario: Signing in takes the right password and reveals private bookmarks
    Given I open "/"
    Then I should not see "Birthday gift ideas"
    When I click the last icon in the header
    And I type "admin" into "Username"
    And I type "wrong" into "Password"
    And I click the "Login" button
    Then I should see "Wrong login/password."
    When I type "${APP_PASSWORD}" into "Password"
    And I click the "Login" button
    Then I should see "Private" in the card with "Birthday gift ideas"

  Scenario: A search finds a word in a description
    Given I open "/"
    When I type "rye" into "Search text"
    And I click the button right of "Filter by tag"
    Then I should see "1 result for rye"
    And I should see "Feed it with rye flour." in the card with "Sourdough starter"
    And I should not see "Lentil soup"

  Scenario: Clicking a tag filters the bookmarks
    Given I open "/"
    When I click "cooking" in the card with "Sourdough starter"
    Then I should see "2 results tagged"
    And "Filter by tag" should have value "cooking"
    And "Sourdough starter" should come before "Lentil soup"
    And I should not see "Compost basics"

  Scenario: The tag list is alphabetical and counts the public tags
    Given I open "/"
    When I click "Tag cloud"
    And I click "Alphabetical"
    Then I should see "Tag list"
    And "baking" should come before "cooking"
    And I should see "2" in the row with "garden"
    And I should not see "family"

  Scenario: A private bookmark is added
    Given I am signed in as "admin"
    And I open "/"
    When I click "Shaare"
    And I type "${APP_URL}/knots" into "URL or leave empty to post a note"
    And I click "Add link"
    And I fill in:
      | Title       | Useful knots            |
      | Description | Start with the bowline. |
      | Tags        | sailing                 |
      | Private     | yes                     |
    And I click "Save"
    Then I should see "sailing" in the card with "Useful knots"
    And I should see "Private" in the card with "Useful knots"
    And "Useful knots" should come before "Sourdough starter"

  Scenario: A description is edited
    Given I am signed in as "admin"
    And I open "/"
    When I click the "Edit" icon in the card with "Compost basics"
    Then I should see the "Edit Shaare" heading
    And "Title" should have value "Compost basics"
    When I type "Keep it damp and airy." into "Description"
    And I click "Apply Changes"
    Then I should see "Keep it damp and airy." in the card with "Compost basics"
    And I should not see "Turn the heap once a week."

  Scenario: A bookmark is deleted after a confirmation
    Given I am signed in as "admin"
    And I open "/"
    When I click the "Delete" icon in the card with "Old bus timetable"
    Then the alert should say "Are you sure you want to delete this link?"
    When I accept the alert
    Then I should see "Pruning apple trees"
    And I should not see "Old bus timetable"

  Scenario: A selected bookmark is made private
    Given I am signed in as "admin"
    And I open "/"
    Then I should not see "Set private"
    When I check the checkbox in the card with "Night trains of Europe"
    And I click "Set private"
    Then I should see "Private" in the card with "Night trains of Europe"
    And I should not see "Private" in the card with "Compost basics"

  Scenario: A suggested tag is renamed
    Given I am signed in as "admin"
    And I open "/admin/tools"
    When I click "Manage tags"
    And I type "soi" into "Tag"
    And I click the "soil" option
    And I type "earth" into "New name"
    And I click "Rename tag"
    Then I should see "The tag was renamed in 1 bookmark."
    And I should see "earth" in the card with "Compost basics"

  Scenario: A change of password needs the current one
    Given I am signed in as "admin"
    And I open "/"
    When I click "Tools"
    And I click "Change password"
    And I type "wrong" into "Current password"
    And I type "another-one" into "New password"
    And I click "Change"
    Then I should see "The old password is not correct."

  Scenario: Settings are saved
    Given I am signed in as "admin"
    And I open "/admin/tools"
    When I click "Configure your Shaarli"
    And I select "MarkdownExtra" from "Description formatter"
    And I uncheck "RSS direct links"
    And I click "Save"
    Then I should see "Configuration was saved."
    And "Description formatter" should have value "MarkdownExtra"
    And "RSS direct links" should be unchecked
    And "Shaarli title" should have value "Reading Room"

  Scenario: A plugin is enabled
    Given I am signed in as "admin"
    And I open "/admin/tools"
    When I click "Plugin administration"
    And I check the checkbox in the row with "addlink toolbar"
    And I click "Save"
    Then I should see "Setting successfully saved."
    And the "Enabled Plugins" table should contain:
      | Name            | Description                                  |
      | qrcode          | For each link, add a QRCode icon.            |
      | addlink toolbar | Adds the addlink input on the linklist page. |
    When I click "Reading Room"
    Then I should see the "Add link" button

  @must-fail
  Scenario: A bookmark has the tag of the one above it
    Given I open "/"
    When I click "cooking" in the card with "Sourdough starter"
    Then I should see "2 results tagged"
    And I should see "baking" in the card with "Sourdough starter"
    And I should see "baking" in the card with "Lentil soup"

  @must-fail
  Scenario: A folded bookmark still shows its description
    Given I open "/"
    Then I should see "Feed it with rye flour."
    When I click the last icon in the card with "Sourdough starter"
    Then I should see "Ready in half an hour."
    And I should see "Feed it with rye flour."

  @must-fail
  Scenario: A disabled plugin is listed among the enabled ones
    Given I am signed in as "admin"
    And I open "/admin/tools"
    When I click "Plugin administration"
    Then the checkbox in the row with "For each link, add a QRCode icon." should be checked
    And the "Enabled Plugins" table should contain:
      | Name       | Description                             |
      | archiveorg | For each link, add an Archive.org icon. |
