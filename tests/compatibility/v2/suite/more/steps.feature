Feature: Steps

  Scenario: Every step that version 2 added stays defined
    * I tap "E" if it is visible
    * I click "E" if it is visible
    * I right-click "E"
    * I type "T"
    * I paste into "E":
    * I set "E" to "T"
    * "E" should not appear for 2 seconds
    * "E" should not appear for 2 second
    * "E" should not be enabled
    * "E" should not be disabled
    * "E" should not be checked
    * "E" should not be unchecked
    * "E" should not be focused
    * "E" should not be selected
    * I should see "E" in the row of "E" with "T"
    * I should not see "E" in the row of "E" with "T"
    * I check "E" in the row of "E" with "T"
    * I uncheck "E" in the row of "E" with "T"
    * "E" in the row of "E" with "T" should be enabled
    * "E" in the row of "E" with "T" should be disabled
    * "E" in the row of "E" with "T" should be checked
    * "E" in the row of "E" with "T" should be unchecked
    * "E" in the row of "E" with "T" should be focused
    * "E" in the row of "E" with "T" should be selected
    * "E" should not be sorted ascending
    * "E" should not be sorted descending
    * the "T" column of "E" should not be sorted ascending
    * the "T" column of "E" should not be sorted descending
    * the screen should match "NAME"
    * "E" should match "NAME"
    * the screen should look like "NAME"
    * "E" should look like "NAME"
    * I tap "T" in the alert
    * I click "T" in the alert
    * I switch to the first window
    * I am signed in as "NAME"
    * I send a GET request to "URL"
    * I send a POST request to "URL"
    * I send a PUT request to "URL"
    * I send a PATCH request to "URL"
    * I send a DELETE request to "URL"
    * I send a HEAD request to "URL"
    * I send an OPTIONS request to "URL"
    * I send a GET request to "URL" expecting 404
    * I send a POST request to "URL" expecting 404
    * I send a PUT request to "URL" expecting 404
    * I send a PATCH request to "URL" expecting 404
    * I send a DELETE request to "URL" expecting 404
    * I send a HEAD request to "URL" expecting 404
    * I send an OPTIONS request to "URL" expecting 404
    * I run "COMMAND"
    * I run the script:
    * I run the mobile command "NAME"
    * I set the cookie "NAME" to "T"
    * I remember "T" as "NAME"
    * the value "T" should be "T"
    * the value "T" should contain "T"
    * a file named "GLOB" should be downloaded
    * the downloaded file should contain "T"
    * requests to "PATTERN" get status 404
    * GET requests to "PATTERN" get status 404
    * POST requests to "PATTERN" get status 404
    * PUT requests to "PATTERN" get status 404
    * PATCH requests to "PATTERN" get status 404
    * DELETE requests to "PATTERN" get status 404
    * HEAD requests to "PATTERN" get status 404
    * OPTIONS requests to "PATTERN" get status 404
    * requests to "PATTERN" get the file "FILE"
    * GET requests to "PATTERN" get the file "FILE"
    * POST requests to "PATTERN" get the file "FILE"
    * PUT requests to "PATTERN" get the file "FILE"
    * PATCH requests to "PATTERN" get the file "FILE"
    * DELETE requests to "PATTERN" get the file "FILE"
    * HEAD requests to "PATTERN" get the file "FILE"
    * OPTIONS requests to "PATTERN" get the file "FILE"
    * requests to "PATTERN" fail
    * GET requests to "PATTERN" fail
    * POST requests to "PATTERN" fail
    * PUT requests to "PATTERN" fail
    * PATCH requests to "PATTERN" fail
    * DELETE requests to "PATTERN" fail
    * HEAD requests to "PATTERN" fail
    * OPTIONS requests to "PATTERN" fail
    * requests to "PATTERN" take 2 seconds
    * requests to "PATTERN" take 2 second
    * GET requests to "PATTERN" take 2 seconds
    * GET requests to "PATTERN" take 2 second
    * POST requests to "PATTERN" take 2 seconds
    * POST requests to "PATTERN" take 2 second
    * PUT requests to "PATTERN" take 2 seconds
    * PUT requests to "PATTERN" take 2 second
    * PATCH requests to "PATTERN" take 2 seconds
    * PATCH requests to "PATTERN" take 2 second
    * DELETE requests to "PATTERN" take 2 seconds
    * DELETE requests to "PATTERN" take 2 second
    * HEAD requests to "PATTERN" take 2 seconds
    * HEAD requests to "PATTERN" take 2 second
    * OPTIONS requests to "PATTERN" take 2 seconds
    * OPTIONS requests to "PATTERN" take 2 second
    * a request to "PATTERN" should have been sent
    * a GET request to "PATTERN" should have been sent
    * a POST request to "PATTERN" should have been sent
    * a PUT request to "PATTERN" should have been sent
    * a PATCH request to "PATTERN" should have been sent
    * a DELETE request to "PATTERN" should have been sent
    * a HEAD request to "PATTERN" should have been sent
    * an OPTIONS request to "PATTERN" should have been sent
    * no request to "PATTERN" should have been sent
    * no GET request to "PATTERN" should have been sent
    * no POST request to "PATTERN" should have been sent
    * no PUT request to "PATTERN" should have been sent
    * no PATCH request to "PATTERN" should have been sent
    * no DELETE request to "PATTERN" should have been sent
    * no HEAD request to "PATTERN" should have been sent
    * no OPTIONS request to "PATTERN" should have been sent
    * there should be no console errors
    * the time is "TIME"
    * the screen should be in landscape
    * the screen should be in portrait
