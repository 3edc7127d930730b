Feature: Version 2

  @smoke
  Scenario: Sign-ins and data
    Given I am signed in as "ada"
    Then "testid=greeting" should have text "${GREETING}"
    And "testid=greeting" should match "greeting"
    And the value "${SHOP}" should be "Lantern"
    When I send a GET request to "/orders.json"
    And I run "echo paid ${response.orders.0.id}"
    Then the value "${result}" should contain "paid 1001"
    When I send a GET request to "/missing" expecting 404
    And I set the cookie "basket" to "2"
    And I run the script:
      """
      const dark = matchMedia("(prefers-color-scheme: dark)").matches;
      const { timeZone } = Intl.DateTimeFormat().resolvedOptions();
      return { all: [document.cookie, navigator.language, timeZone, dark, innerWidth].join(" ") };
      """
    Then the value "${result.all}" should be "basket=2 de-DE Europe/Berlin true 800"

  Scenario: Input, the network and downloads
    Given the time is "2027-01-31T09:00:00Z"
    And saving answers "Down for repairs"
    And I open "/orders.html"
    When I check "Wrap" in the row of "id=orders" with "Lamp"
    Then "Wrap" in the row of "id=orders" with "Lamp" should be checked
    And I should see "3" in the row of "id=orders" with "Wick"
    And the "Total" column of "id=orders" should not be sorted ascending
    When I set "Brightness" to "3"
    And I paste into "Note":
      """
      Buy oil
      """
    And I press "ControlOrMeta+A"
    And I type "Buy wicks"
    And I tap "Save" if it is visible
    Then I should see "Down for repairs"
    And a POST request to "/api/notes" should have been sent
    And the value "${request.text}" should be "Buy wicks"
    And no DELETE request to "/api/*" should have been sent
    When I tap "Delete"
    And I tap "Cancel" in the alert
    Then I should see "Kept"
    And "Delete" should not be disabled
    When I right-click "Save"
    Then I should see "Menu"
    When I tap "Export"
    Then a file named "orders*.json" should be downloaded
    And the downloaded file should contain "Lamp"
    And the screen should be in landscape
    And there should be no console errors
