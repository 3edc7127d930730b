//! The `onelook` command: arguments in, exit status out.

mod arguments;
mod init;
mod look;
mod run;
mod setup;

use std::io::Write;
use std::process::ExitCode;

use clap::{CommandFactory, Parser};
use onelook_cucumber::internal::{self, print, printable};

use arguments::{Arguments, Command};

/// The exit statuses of the interface.
mod status {
    pub const SUCCESS: u8 = 0;
    pub const FAILURE: u8 = 1;
    pub const CANNOT_RUN: u8 = 2;
    pub const INTERRUPTED: u8 = 130;
}

fn complain(text: &str) {
    let _ = writeln!(std::io::stderr(), "{}", printable(text));
}

fn print_json(value: &impl serde::Serialize) -> anyhow::Result<()> {
    let mut text = String::new();
    // JSON allows these as they are, and a terminal would obey them.
    for character in serde_json::to_string_pretty(value)?.chars() {
        match character {
            '\u{7f}'..='\u{9f}' | '\u{202d}' | '\u{202e}' => {
                text += &format!("\\u{:04x}", u32::from(character))
            }
            other => text.push(other),
        }
    }
    print(&(text + "\n"));
    Ok(())
}

async fn dispatch(Arguments { common, command }: Arguments) -> anyhow::Result<u8> {
    match command {
        Command::Run(options) => return run::run(&common, options).await,
        Command::Shell { url, headed } => {
            return onelook_live::shell(run::suite(&common).headed(headed), url.as_deref())
                .await
                .map(run::status_after);
        }
        Command::Record { file, url } => {
            return onelook_live::record(
                run::suite(&common),
                &common.selection(),
                url.as_deref(),
                &file,
            )
            .await
            .map(run::status_after);
        }
        Command::Mcp { allow_run } => {
            return onelook_live::mcp(run::suite(&common), allow_run)
                .await
                .map(run::status_after);
        }
        Command::MergeReports { blobs, report } => {
            return run::status_of(onelook_cucumber::merge_reports(&blobs, &report));
        }
        Command::Query { locator, screen } => return look::query(&common, &screen, &locator).await,
        Command::Inspect(options) => return look::inspect(&common, &options).await,
        Command::Check { screens, fix } => return run::check(&common, screens.as_deref(), fix),
        Command::Doctor => return setup::doctor(&common).await,
        Command::Init { platform, ci } => init::init(&common, platform, ci)?,
        Command::Schema { file } => print(&init::schema(file)),
        Command::Config => setup::config(&common)?,
        Command::Steps { .. } if common.json => print_json(&internal::steps_as_json())?,
        Command::Steps { markdown: true } => print(&internal::steps_as_markdown()),
        Command::Steps { markdown: false } => print(&internal::steps_as_text()),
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
        // A thread may be waiting for input that never comes.
        runtime.shutdown_timeout(std::time::Duration::from_millis(500));
        outcome
    });
    ExitCode::from(outcome.unwrap_or_else(|error| {
        complain(&format!("error: {error:#}"));
        status::CANNOT_RUN
    }))
}
