Feature: Creating an account

  Scenario: A new customer gets a receipt
    Given I open "/signup.html"
    When I fill in:
      | Full name              | Zoë O'Neill     |
      | Email                  | zoe@example.com |
      | Country                | Kenya           |
      | Send me the newsletter | yes             |
    And I tap "Create account"
    Then the screen should show:
      | element       | property | value                 |
      | id=welcome    | text     | Welcome, Zoë O'Neill! |
      | id=ships-to   | text     | Kenya                 |
      | id=subscribed | text     | Yes                   |
