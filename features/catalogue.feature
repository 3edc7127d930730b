Feature: The catalogue

  Scenario: Search results arrive late
    Given I go to the "Catalogue" page
    When I search for "lamp"
    Then "summary" should have text "3 products"
    And I should see 3 of "product"
    And "results" should be sorted ascending
    But I should not see "Spotlight"
