//! `onelook mcp`, through the protocol's own client.

use std::process::Stdio;

use rmcp::model::CallToolRequestParams;
use rmcp::service::RunningService;
use rmcp::{RoleClient, ServiceExt};
use serde_json::{Value, json};

use crate::support::phone::Phone;
use crate::support::project::Project;
use crate::support::{assert_has, assert_lacks};

struct Agent(RunningService<RoleClient, ()>, tokio::process::Child);

impl Agent {
    async fn start(project: &Project, arguments: &[&str]) -> Self {
        let mut command = tokio::process::Command::from(project.command(arguments));
        let mut child = command
            .stdin(Stdio::piped())
            .stdout(Stdio::piped())
            .kill_on_drop(true)
            .spawn()
            .unwrap();
        let pipes = (child.stdout.take().unwrap(), child.stdin.take().unwrap());
        Self(().serve(pipes).await.unwrap(), child)
    }

    async fn call(&self, tool: &'static str, arguments: Value) -> Result<String, String> {
        let call =
            CallToolRequestParams::new(tool).with_arguments(arguments.as_object().unwrap().clone());
        let result = self.0.call_tool(call).await.unwrap();
        let content = &result.content[0];
        let said = content.as_text().map_or_else(
            || content.as_image().unwrap().data.clone(),
            |it| it.text.clone(),
        );
        if result.is_error == Some(true) {
            Err(said)
        } else {
            Ok(said)
        }
    }

    async fn does(&self, steps: &[&str]) -> Result<String, String> {
        self.call("do", json!({"steps": steps})).await
    }

    async fn end(mut self, project: &Project) {
        self.0.cancel().await.unwrap();
        assert!(self.1.wait().await.unwrap().success());
        project.assert_nothing_left_behind();
    }
}

#[tokio::test]
async fn an_agent_looks_acts_saves_and_runs() {
    let phone = Phone::android();
    for (project, opening) in [
        (Project::demo(), r#"I open "login.html""#),
        (phone.project(""), r#"I should see "Help""#),
    ] {
        let project = project.with(".env", "SHOP_PASSWORD=glow-worm");
        let agent = Agent::start(&project, &["mcp"]).await;
        let tools: Vec<_> = agent
            .0
            .list_all_tools()
            .await
            .unwrap()
            .into_iter()
            .map(|it| it.name)
            .collect();
        assert_eq!(tools, ["look", "do", "save", "run", "screenshot"]);
        agent.does(&[opening]).await.unwrap();
        let outline = agent.call("look", json!({})).await.unwrap();
        assert_has(&outline, "textbox \"User name\"");
        assert!(
            outline.lines().skip(1).all(|it| it.starts_with("| ")),
            "{outline}"
        );

        let typing = [
            r#"I type "ada" into "User name""#,
            r#"I type "glow-worm" into "Password""#,
        ];
        let changes = agent.does(&typing).await.unwrap();
        assert_has(&changes, "value \"ada\"");
        assert_lacks(&changes, "Remember me");
        assert_has(
            &agent
                .does(&[r#"I tap "Sing in""#, "I go back"])
                .await
                .unwrap_err(),
            "nearest",
        );
        agent
            .does(&[r#"I tap "Sign in""#, r#"Then I should see "Hello, Ada""#])
            .await
            .unwrap();
        assert!(
            agent
                .call("screenshot", json!({}))
                .await
                .unwrap()
                .starts_with("iVBOR")
        );
        agent
            .call(
                "save",
                json!({"path": "features/new.feature", "name": "Signing in"}),
            )
            .await
            .unwrap();
        assert_has(
            &agent
                .call("run", json!({"paths": ["features/new.feature"]}))
                .await
                .unwrap(),
            "passed    Signing in",
        );
        agent
            .does(&[opening, r#"I should see "Remember me""#])
            .await
            .unwrap();
        agent.end(&project).await;

        assert_lacks(&project.read("features/new.feature"), "glow-worm");
        project.run(&["run", "features/new.feature"]).exits(0);
    }
}

#[tokio::test]
async fn it_runs_no_code_and_leaves_no_project_unless_allowed() {
    let elsewhere = Project::empty().with("private.txt", "x");
    let project = Project::web("")
        .with("site/index.html", "<input type=file aria-label=File>")
        .with(
            "features/pages/flows.yml",
            "flows:\n  I prepare:\n    - I run \"touch ran\"",
        )
        .with_scenarios("Scenario: Saved\n * I prepare");
    std::os::unix::fs::symlink(elsewhere.root(), project.path("link")).unwrap();
    std::os::unix::fs::symlink("config.yml", project.path("config.feature")).unwrap();
    let agent = Agent::start(&project, &["mcp"]).await;
    for step in [
        "I run \"touch ran\"",
        "I prepare",
        "I run the script:\n\"\"\"\nreturn 1\n\"\"\"",
        "I open \" Java\tScript:alert(1)\"",
        "I open \"${NOTHING:-data}:text/html,x\"",
        "I upload \"link/private.txt\" to \"File\"",
    ] {
        assert_has(&agent.does(&[step]).await.unwrap_err(), "--allow-run");
    }
    assert_has(
        &agent
            .does(&["I reload\nScenario: Smuggled\n* I prepare"])
            .await
            .unwrap_err(),
        "not one step",
    );
    agent.does(&["I reload"]).await.unwrap();
    let outside = elsewhere.path("a.feature");
    for path in [
        "../a.feature",
        "link/a.feature",
        outside.to_str().unwrap(),
        "config.yml",
        "config.feature",
    ] {
        assert_has(
            &agent
                .call("save", json!({"path": path, "name": "A"}))
                .await
                .unwrap_err(),
            path,
        );
    }
    assert_has(
        &agent.call("run", json!({})).await.unwrap_err(),
        "--allow-run",
    );
    assert_has(
        &agent
            .call("do", json!({"step": "I reload"}))
            .await
            .unwrap_err(),
        "step",
    );
    agent.end(&project).await;
    assert!(!project.path("ran").exists() && !outside.exists());

    let agent = Agent::start(&project, &["mcp", "--allow-run"]).await;
    agent.does(&["I prepare"]).await.unwrap();
    agent.end(&project).await;
    assert!(project.path("ran").exists());
}
