Feature: How the shop looks

  Scenario: The sign-in screen keeps its outline
    Given I go to the "Login" page
    Then the screen should match "login"

  # Pictures are kept for each browser and system, and the demo has those of Linux.
  @web @pictures
  Scenario: The lantern is drawn as it was
    Given I open "/help.html"
    Then "Our lantern" should look like "lantern"
