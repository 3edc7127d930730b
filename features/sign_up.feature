Feature: Creating an account

  Background:
    Given I go to the "Sign-up" page

  Scenario: A new customer gets a receipt
    When I fill in:
      | full name  | Zoë O'Neill     |
      | email      | zoe@example.com |
      | country    | Kenya           |
      | newsletter | yes             |
    And I tap "submit"
    Then the screen should show:
      | element     | property | value                 |
      | welcome     | text     | Welcome, Zoë O'Neill! |
      | account     | text     | zoe@example.com       |
      | destination | text     | Kenya                 |
      | subscribed  | text     | Yes                   |

  Scenario Outline: A form with <mistake> is refused
    When I type "<name>" into "full name"
    And I type "<email>" into "email"
    And I press "Enter"
    Then "error" should contain text "<message>"

    Examples:
      | mistake      | name | email           | message             |
      | no name      |      | zoe@example.com | enter your name     |
      | a bad e-mail | Zoë  | zoe.example.com | valid email address |

  Scenario: The terms can be read to the end
    When I scroll to "last term"
    Then I should see "Gift cards never expire"
