Feature: Locust

  # Starting a test discards the seeded statistics, so the scenarios that read them come first.
  Background:
    Given I send a POST request to "/stop"
    And I open "/"

  Scenario: The statistics are read and sorted by median
    Then the table should have 6 rows
    And the "# Fails" cell in the row with "/checkout" should have text "3"
    When I click "Median (ms)"
    Then the table should contain exactly:
      | Name       | Median (ms) |
      | /catalog   | 40          |
      | /stock     | 75          |
      | /search    | 120         |
      | /checkout  | 350         |
      | /reports   | 800         |
      | Aggregated | 120         |
    And "/stock" should come before "/checkout"

  Scenario: A column is hidden
    Then I should see "2048" in the row with "/catalog"
    When I click the icon above "Current Failures/s"
    And I uncheck the "Average size (bytes)" switch
    And I press "Escape"
    Then I should not see "Average size (bytes)"
    And I should not see "2048" in the row with "/catalog"
    And I should see "Average (ms)"

  Scenario: Failures are listed and downloaded
    When I click the "FAILURES" tab
    Then the "FAILURES" tab should be selected
    And the table should contain:
      | # Failures | Method | Name      | Message                           |
      | 3          | POST   | /checkout | RuntimeError('Card declined')     |
      | 1          | PUT    | /stock    | TimeoutError('Warehouse is busy') |
    And I should not see "/catalog"
    When I click the "DOWNLOAD DATA" tab
    And I click "Download failures CSV"
    Then a file named "*failures.csv" should be downloaded
    And the downloaded file should contain "Card declined"

  @must-fail
  Scenario: A request has the median of the next row
    Then the "STATISTICS" tab should be selected
    And the "Type" cell in the row with "/checkout" should have text "POST"
    And the "Median (ms)" cell in the row with "/reports" should have text "800"
    And the "Median (ms)" cell in the row with "/checkout" should have text "800"

  Scenario: The About dialog gives the version and closes
    When I click "ABOUT"
    Then I should see the "About" heading in the dialog
    And I should see "2.48.0" next to "Version:"
    And I should see the "Documentation" link in the dialog
    When I click the first icon in the dialog
    Then I should not see the dialog

  Scenario: The number of users is required
    When I click "NEW"
    And I clear "Number of users (peak concurrency)"
    And I click "START"
    Then the "Number of users (peak concurrency)" field should be invalid
    And the "Ramp up (users started/second)" field should be valid
    And I should see "Start new load test" in the dialog

  @must-fail
  Scenario: A folded section shows its checkbox
    When I click "NEW"
    And I click "Advanced options"
    Then I should see the "Profile" field
    And I should see "Custom parameters"
    And I should see "Warm Cache"

  @must-fail
  Scenario: A user class stays checked like its neighbours
    When I click "NEW"
    And I uncheck the checkbox in the row with "Manager"
    Then the checkbox in the row with "Auditor" should be checked
    And the checkbox in the row with "Shopper" should be checked
    And the checkbox in the row with "Manager" should be checked

  Scenario: A test is started and stopped
    When I click "NEW"
    And I fill in:
      | Number of users (peak concurrency) | 6 |
      | Ramp up (users started/second)     | 6 |
    And I click "START"
    Then I should see "RUNNING" below "Status"
    And I should see "6" below "Users"
    And I should not see the "NEW" button
    When I click "STOP"
    Then I should see "STOPPED" in the header
    And I should see the "NEW" button

  Scenario: A running test gets more users
    When I click "NEW"
    And I type "4" into "Number of users (peak concurrency)"
    And I click "START"
    Then I should see "RUNNING" in the header
    When I click "EDIT"
    Then I should see "Edit running load test" in the dialog
    When I type "9" into "Number of users (peak concurrency)"
    And I click "UPDATE"
    Then I should not see the dialog
    And I should see "9" below "Users" in the header

  Scenario: A test starts with custom parameters
    When I click "NEW"
    And I click "Custom parameters"
    Then "Region" should have value "europe"
    When I type "AUTUMN" into "Coupon"
    And I select "asia" from "Region"
    And I check "Warm Cache"
    Then "Region" should have value "asia"
    And "Warm Cache" should be checked
    When I click "START"
    Then I should see "RUNNING" in the header

  Scenario: An exception in a task is reported
    When I click "NEW"
    And I type "6" into "Number of users (peak concurrency)"
    And I click "START"
    And I click the "EXCEPTIONS" tab
    Then the table should have 1 row
    And I should see "Ledger does not balance" in the "Message" column
    And the "Traceback" cell in the row with "Ledger does not balance" should contain text "raise ValueError"

  Scenario: The statistics of a finished test are reset
    When I click "NEW"
    And I click "START"
    Then I should see "RUNNING" in the header
    And the "Median (ms)" cell in the row with "/catalog" should have text "40"
    When I click "STOP"
    Then I should see "STOPPED" in the header
    When I click "RESET"
    Then the "# Requests" cell in the row with "Aggregated" should have text "0"
    And I should see "0%" in the header

  Scenario: Only the chosen user class runs
    When I click "NEW"
    And I uncheck the checkbox in the row with "Auditor"
    And I uncheck the checkbox in the row with "Manager"
    And I click "START"
    Then I should see "RUNNING" in the header
    And the table should have 4 rows
    And I should see the "/catalog" row
    And I should not see the "/reports" row

  Scenario: The weight of a user class is changed
    When I click "NEW"
    And I click the icon right of "Manager"
    Then I should see "Manager Settings" in the dialog
    And "Weight" should have value "1"
    When I type "2" into "Weight"
    And I click "SAVE"
    Then I should not see "Manager Settings"
    When I click the icon right of "Manager"
    Then "Weight" should have value "2"
