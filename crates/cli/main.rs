//! The `onelook` command: arguments in, exit status out.

mod arguments;
mod check;
mod init;
mod inspect;
mod output;
mod run;
mod setup;
mod status;

use std::process::ExitCode;

use clap::{CommandFactory, Parser};
use onelook_report::print;
use onelook_steps::{steps_as_json, steps_as_markdown, steps_as_text};

use arguments::{Arguments, Command};
use output::{print_error, print_json};

/// Runs the command, and gives its exit status.
async fn dispatch(Arguments { global, command }: Arguments) -> anyhow::Result<u8> {
    match command {
        Command::Run(options) => return run::run(&global, options).await,
        Command::Shell { url, headed } => {
            return onelook_live::shell(global.suite().headed(headed), url.as_deref())
                .await
                .map(status::of_live);
        }
        Command::Record { file, url } => {
            return onelook_live::record(
                global.suite(),
                &global.selection(),
                url.as_deref(),
                &file,
            )
            .await
            .map(status::of_live);
        }
        Command::Mcp { allow_run } => {
            return onelook_live::mcp(global.suite(), allow_run)
                .await
                .map(status::of_live);
        }
        Command::MergeReports { blobs, report } => {
            return status::of_run(onelook_cucumber::merge_reports(&blobs, &report));
        }
        Command::Query { locator, screen } => {
            return inspect::query(&global, &screen, &locator).await;
        }
        Command::Inspect(options) => return inspect::inspect(&global, &options).await,
        Command::Check { screens, fix } => return check::check(&global, screens.as_deref(), fix),
        Command::Doctor => return setup::doctor(&global).await,
        Command::Init { platform, ci } => init::init(&global, platform, ci)?,
        Command::Schema { file } => print(&init::schema(file)),
        Command::Config => setup::config(&global)?,
        Command::Steps { .. } if global.json => print_json(&steps_as_json())?,
        Command::Steps { markdown: true } => print(&steps_as_markdown()),
        Command::Steps { markdown: false } => print(&steps_as_text()),
        Command::Completions { shell } => {
            let mut script = Vec::new();
            clap_complete::generate(shell, &mut Arguments::command(), "onelook", &mut script);
            print(&String::from_utf8_lossy(&script));
        }
    }
    Ok(status::SUCCESS)
}

fn main() -> ExitCode {
    let runtime = tokio::runtime::Builder::new_multi_thread()
        .worker_threads(1)
        .enable_all()
        .build();
    let outcome = runtime.map_err(Into::into).and_then(|runtime| {
        let outcome = runtime.block_on(dispatch(Arguments::parse()));
        // A plain drop would wait for blocking tasks, and one may be reading standard input, which need never end.
        runtime.shutdown_timeout(std::time::Duration::from_millis(500));
        outcome
    });
    ExitCode::from(outcome.unwrap_or_else(|error| {
        print_error(&format!("error: {error:#}"));
        status::CANNOT_RUN
    }))
}
