//! Requests, commands, scripts and their results.

use crate::support::app::{App, PASSWORD};
use crate::support::assert_lacks;
use crate::support::failures::assert_each_fails;
use crate::support::http::{Reply, serve};
use crate::support::phone::Phone;
use crate::support::project::Project;

/// A value that would break out of any address, body, command or script that took it as it is.
const AWKWARD: &str = "a\"b' c&d=`e`\\ $(f) #/../\n</g> é";

#[test]
fn a_value_stays_one_value_wherever_it_goes() {
    let app = App::with(&[("/", "<h1>Home</h1>")]);
    let flows = r#"flows:
  I post {text}:
    - I send a PUT request to "/echo": |
        {"text": "{text}"}
  I echo {text} in the page:
    - I run the script: |
        return "{text}";
"#;
    let project = app
        .project("", "")
        .with_variable("ODD", AWKWARD)
        .with("features/pages/flows.yml", flows);
    let tool = "import json, sys\nprint(json.dumps({'count': len(sys.argv), 'first': sys.argv[1], 'input': json.load(sys.stdin)}))";
    let scenarios = r#"
Scenario: Requests
  * I send a POST request to "/echo?q=${ODD}"
    """
    {"quoted": "${ODD}", "bare": ${ODD}, "name": "n-${unique}"}
    """
  * the value "${response.body.quoted}" should be "${ODD}"
  * the value "${response.body.bare}" should be "${ODD}"
  * the value "${response.body.name}" should be "n-${unique}"
  * the value "${response.type}" should be "application/json"
  * the value "${response.query}" should contain "c%26d%3D"
  * I send a DELETE request to "/echo"
    | X-Note | ${response.method} |
  * the value "${response.note} ${response.method}" should be "POST DELETE"
  * I post "${ODD}"
  * the value "${response.body.text}" should be "${ODD}"
  * I post 'say "hi"'
  * the value "${response.body.text}" should be 'say "hi"'
  * I send a GET request to "/away?/echo" expecting 302
Scenario: Commands
  * I run "python3 'my tool.py' ${ODD}"
    """
    {"a": ["${ODD}"]}
    """
  * the value "${result.count}" should be "2"
  * the value "${result.first}" should be "${ODD}"
  * I remember "${result.input.a.0}" as "KEPT"
  * the value "${KEPT}" should be "${ODD}"
Scenario: Scripts
  * I open "/"
  * I should see "Home"
  * I run the script:
    """
    const own = await Promise.resolve(2);
    document.querySelector("h1").textContent = `Changed ${own}`;
    return {single: '${ODD}', bare: ${ODD}, template: `${ODD}`};
    """
  * I should see "Changed 2"
  * the value "${result.single}|${result.bare}|${result.template}" should be "${ODD}|${ODD}|${ODD}"
  * I echo "${ODD}" in the page
  * the value "${result}" should be "${ODD}"
"#;
    let project = project.with("my tool.py", tool).with_scenarios(scenarios);
    project.run(&["check"]).exits(0);
    project.run(&["run"]).exits(0);
}

#[test]
fn a_request_names_its_sender_and_reads_the_replys_code_page() {
    let port = serve(|request| {
        let head = "HTTP/1.1 200 OK\r\ncontent-type: text/plain; charset=\"ISO-8859-1\"\r\nconnection: close\r\n\r\n";
        let agents = request
            .headers
            .lines()
            .filter_map(|it| it.strip_prefix("user-agent: "));
        let agents: String = agents.flat_map(|it| it.split('/').next()).collect();
        Reply::Raw([head.as_bytes(), b"Caf\xe9 for ", agents.as_bytes()].concat())
    });
    let steps = format!(
        r#"Scenario: A
  * I send a GET request to "http://127.0.0.1:{port}/"
  * the value "${{response}}" should be "Café for onelook"
  * I send a GET request to "http://127.0.0.1:{port}/"
    | User-Agent | Ada |
  * the value "${{response}}" should be "Café for Ada""#
    );
    Project::web("")
        .with_scenarios(&steps)
        .run(&["run"])
        .exits(0);
}

#[test]
fn what_goes_wrong_fails_with_its_cause() {
    let app = App::with(&[("/", "<h1>Home</h1>")]);
    let project = app
        .project("", "timeout: 3s")
        .with_variable("ODD", AWKWARD)
        .with(".env", format!("API_TOKEN={PASSWORD}"));
    let script = |body| format!("* I open \"/\"\n* I run the script:\n\"\"\"\n{body}\n\"\"\"");
    let output = assert_each_fails(
        &project,
        &[
            (
                r#"* I send a GET request to "/me""#,
                "/me got status 401\n  reply: {\"error\": \"Sign in first\"}",
            ),
            (
                r#"* I send a GET request to "/echo" expecting 201"#,
                "got status 200, not 201",
            ),
            (
                r#"* I send a GET request to "/hang""#,
                "got no whole answer in 3s",
            ),
            (r#"* I send a GET request to "/huge""#, "more than 10 MiB"),
            (
                r#"* I send a GET request to "/loop""#,
                "redirected more than 10 times",
            ),
            (
                "* I send a GET request to \"/echo\"\n| X-Note | ${ODD} |",
                "its value one line",
            ),
            (
                "* I send a GET request to \"/echo\"\n* I open \"/${response.body.id}\"",
                "there is no response.body.id",
            ),
            (
                "* I send a GET request to \"/echo\"\n* I should not see \"${response.nope}\"",
                "response has only",
            ),
            (
                r#"* the value "${result}" should be "x""#,
                "no command or script has run",
            ),
            (r#"* the value "a" should be "A""#, r#"but it is "a""#),
            (
                r#"* I run "sh -c 'echo out; echo $0 >&2; exit 3' ${API_TOKEN}""#,
                "failed (exit status: 3)\n  | out",
            ),
            (r#"* I run "no-such-program""#, "no-such-program"),
            (
                r#"* I run "sh -c 'tail -f /dev/null & wait'""#,
                "did not end in 3s",
            ),
            (r#"* I run "yes""#, "printed more than 10 MiB"),
            (&script("throw new Error('broken')"), "broken"),
            (&script("return ("), "Unexpected"),
            (&script("await new Promise(() => {})"), "did not end in 3s"),
            (r#"* I run the mobile command "shake""#, "unsupported"),
        ],
    );
    assert_lacks(&output.text(), PASSWORD);
    assert_eq!(app.requests("/echo").len(), 3);
}

#[test]
fn a_phone_takes_mobile_commands_and_requests() {
    let app = App::with(&[]);
    for phone in Phone::both() {
        let key = if phone.platform == "ios" {
            "bundleId"
        } else {
            "appId"
        };
        let scenario = format!(
            r#"Scenario: Data
            * I run the mobile command "queryAppState"
              """
              {{"{key}": "com.example.lantern"}}
              """
            * the value "${{result}}" should be "4"
            * I send a POST request to "{url}/session"
              """
              user=ada&password={PASSWORD}
              """
            * I send a GET request to "{url}/me"
            * the value "${{response.items.0.id}}" should be "7""#,
            url = app.url
        );
        let project = phone.project("").with_scenarios(&scenario);
        project.run(&["run"]).exits(0);
        assert_each_fails(
            &project,
            &[
                (r#"* I run the mobile command "levitate""#, "levitate"),
                (r#"* I set the cookie "a" to "b""#, "unsupported"),
                (r#"* a file named "*" should be downloaded"#, "unsupported"),
            ],
        );
    }
}
