@seeded
Feature: Buying

  Background:
    Given I am signed in as "ada"

  # The shop asks for a rating after a purchase, and pages/rating.yml says how to decline.
  Scenario: A link places an order
    When I open "/orders.html?buy=Lamp-${unique}"
    And I tap "total heading"
    Then I should see "$20.00" in the row of "orders" with "Lamp-${unique}"

  @web @download
  Scenario: Orders can be exported
    Given I run the script:
      """
      localStorage.bought = "Torch-${unique}";
      """
    When I reload
    And I tap "Export"
    Then a file named "orders-*.csv" should be downloaded
    And the downloaded file should contain "1006,Torch-${unique},20"
