Feature: Keeping a household's books in Fava

  Scenario: The income statement is narrowed to one year
    Given I open "/"
    Then I should see "Income Statement" in the header
    And I should see "1850.00" in the row with "Rent"
    When I type "2024" into "Time"
    And I press "Enter"
    Then the "EUR" cell in the row with "Rent" should have text "900.00"
    And I should see "-2800.00" in the row with "Salary"

  Scenario: A branch of the balance sheet is folded and unfolded
    Given I open "/"
    When I click "Balance Sheet" in the sidebar
    Then I should see "Savings"
    When I click the icon left of "Bank"
    Then I should not see "Savings"
    And I should see "5444.30" in the row with "Bank"
    When I click "Expand all"
    Then I should see "500.00" in the row with "Savings"

  Scenario: Shares are shown at their market value
    Given I open "/household/balance_sheet/"
    Then I should see "400.00" in the row with "Broker"
    When I select "At Market Value" from "At Cost"
    Then I should see "420.00" in the row with "Broker"
    And the "EUR" cell in the row with "Unrealized" should have text "-20.00"

  Scenario: The journal is filtered by a tag and shows its postings
    Given I open "/household/journal/"
    When I click "#holiday" in the row with "Casa Azul"
    Then I should not see "Weekly shop"
    And "Dinner by the river" should come before "Sleeper to Lisbon"
    When I click the "Postings" button
    Then I should see "180.00 EUR" in the row with "Expenses:Travel"

  Scenario: An account is found from the sidebar
    Given I open "/"
    When I type "Groc" into "Go to account"
    And I click the "Expenses:Food:Groceries" option
    Then I should see "Expenses:Food:Groceries" in the header
    And the table should have 2 rows
    And the "Price / Balance" cell in the row with "Weekly shop" should have text "105.70 EUR"

  Scenario: A query is run and its result downloaded
    Given I open "/"
    When I click "Query" in the sidebar
    And I type "SELECT payee, narration WHERE account = 'Expenses:Rent'" into the editor
    And I click "Submit"
    Then the table should contain exactly:
      | payee        | narration     |
      | Oak Lettings | December rent |
      | Oak Lettings | January rent  |
    When I click the "CSV" link
    Then a file named "query_result.csv" should be downloaded
    And the downloaded file should contain "January rent"

  Scenario: Events are sorted by their description
    Given I open "/"
    When I click "Events" in the sidebar
    Then "Hamburg" should come before "Berlin"
    When I click "Description" in the "Event: location" table
    Then the "Event: location" table should contain exactly:
      | Date       | Description |
      | 2024-01-05 | Berlin      |
      | 2025-02-15 | Hamburg     |
      | 2025-02-08 | Lisbon      |

  Scenario: A time filter that is no date is refused
    Given I open "/household/journal/"
    When I type "someday" into "Time"
    And I press "Enter"
    Then I should see "Failed to parse date: someday"
    And I should not see "Weekly shop"

  Scenario: A transaction is added
    Given I open "/household/journal/"
    When I click "+" in the sidebar
    And I fill in:
      | Payee     | Corner Kiosk       |
      | Narration | Crossword magazine |
    And I type "Expenses:Books" into the first "Account" field in the dialog
    And I type "4.50 EUR" into the first "Amount" field in the dialog
    And I type "Assets:Cash" into the second "Account" field in the dialog
    And I click "Save"
    Then I should see "Stored 1 entries."
    And I should not see the dialog
    And I should see "Crossword magazine" in the row with "Corner Kiosk"

  Scenario: A note needs a known account, and the form stays open for the next one
    Given I open "/household/journal/"
    When I click "+" in the sidebar
    And I click the "Note" button in the dialog
    And I type "Assets:Nowhere" into "Account" in the dialog
    And I type "Counted the wallet" into "Comment"
    Then the "Account" field in the dialog should be invalid
    When I type "Assets:Cash" into "Account" in the dialog
    And I check "continue"
    And I click "Save"
    Then the "Comment" field should have value ""
    When I click "x" in the dialog
    Then I should see "Note" in the row with "Counted the wallet"

  Scenario: A transaction is deleted
    Given I open "/household/journal/"
    When I click "2026-01-10" in the row with "Page Turner"
    Then I should see "Atlas bought twice" in the dialog
    And the "reload" checkbox should be checked
    When I click "Delete" in the dialog
    Then I should not see the dialog
    And I should not see "Atlas bought twice"
    And I should see "Buy shares"

  Scenario: A wrong balance that is saved in the editor is listed as an error
    Given I open "/household/editor/"
    Then the "Save" button should be disabled
    When I click the editor
    And I press "Control+End"
    And I press "Enter"
    And I type "2025-05-01 balance Assets:Bank:Savings 750.00 EUR"
    And I click "Save"
    And I click "Errors" in the sidebar
    Then the table should have 1 row
    And the "Error" cell in the row with "Balance failed" should contain text "250.00 too little"

  @must-fail
  Scenario: An account has the amount of the row below it
    Given I open "/"
    When I click "Balance Sheet" in the sidebar
    Then I should see "4944.30" in the row with "Checking"
    And I should see "500.00" in the row with "Checking"

  @must-fail
  Scenario: Postings still show after they are switched off
    Given I open "/household/journal/"
    When I click the "Postings" button
    Then I should see "Expenses:Travel"
    When I click the "Postings" button
    Then I should see "Sleeper to Lisbon"
    And I should see "Expenses:Travel"

  @must-fail
  Scenario: Prices are in descending order, like their dates
    Given I open "/"
    When I click "Commodities" in the sidebar
    Then the "ACME / EUR" table should have 3 rows
    And the "Date" column should be sorted descending
    And the "Price" column should be sorted descending
