//! The command line. Clap prints the doc comments of these types as the help, so changing one changes the output.

use std::num::NonZeroUsize;
use std::path::PathBuf;

use clap::{Args, Parser, Subcommand};
use onelook::{Config, Selection, Target};
use onelook_cucumber::{Report, Suite};

/// Runs one Cucumber feature against a browser, an iOS app or an Android app.
#[derive(Parser)]
#[command(name = "onelook", version)]
pub struct Arguments {
    #[command(flatten)]
    pub global: GlobalOptions,
    #[command(subcommand)]
    pub command: Command,
}

#[derive(Args)]
#[command(next_help_heading = "Options for every command")]
pub struct GlobalOptions {
    /// The config file [default: config.yml, here or in a parent folder]
    #[arg(long, global = true, value_name = "FILE")]
    pub config: Option<PathBuf>,
    /// The target to use [env: ONELOOK_TARGET]
    #[arg(long, global = true, value_name = "NAME")]
    pub target: Option<String>,
    /// Use the target's physical devices [env: ONELOOK_USE_PHYSICAL]
    #[arg(long, global = true, conflicts_with = "simulated")]
    physical: bool,
    /// Use the target's simulators or emulators
    #[arg(long, global = true)]
    simulated: bool,
    /// Print one JSON value
    #[arg(long, global = true)]
    pub json: bool,
}

#[derive(Subcommand)]
pub enum Command {
    /// Run features
    Run(RunOptions),
    /// Run each step as it is typed, and save those that pass as a scenario
    Shell {
        /// Open this address or deep link first
        #[arg(long)]
        url: Option<String>,
        /// Show the browser's window
        #[arg(long)]
        headed: bool,
    },
    /// Turn your clicks and typing in a browser into a scenario
    Record {
        /// The feature file to add it to
        file: PathBuf,
        /// Start at this address [default: the base URL]
        #[arg(long)]
        url: Option<String>,
    },
    /// Serve a coding agent over the Model Context Protocol, on standard input and output
    Mcp {
        /// Let its steps run commands and scripts, and read any file
        #[arg(long)]
        allow_run: bool,
    },
    /// Make one report from the `blob` reports of a run's shards
    MergeReports {
        /// The files from `run --report blob=PATH`
        #[arg(value_name = "BLOB", required = true)]
        blobs: Vec<PathBuf>,
        /// Write a report: junit, json, html or blob. Can be repeated
        #[arg(long, value_name = "KIND=PATH", value_parser = parse_report)]
        report: Vec<(Report, PathBuf)>,
    },
    /// Print what a locator matches, in a page source or on the live target
    Query {
        /// Such as "Sign in", role=button or //input
        locator: String,
        #[command(flatten)]
        screen: ScreenOptions,
    },
    /// Print a screen's tree, with a good locator for each control
    Inspect(InspectOptions),
    /// Find mistakes in the config, the features and the page files, with no browser or device
    Check {
        /// Also try the pages on the recorded screens or page sources in this folder
        #[arg(long, value_name = "DIR")]
        screens: Option<PathBuf>,
        /// Rewrite each dead locator whose element is clearly still on those screens
        #[arg(long, requires = "screens")]
        fix: bool,
    },
    /// Print the resolved target, with secrets masked
    Config,
    /// Start a project in this folder. It overwrites nothing
    Init {
        /// The web gets a sample page, and a phone a suite for its own Settings app
        #[arg(long, default_value = "web")]
        platform: StarterPlatform,
        /// Also write a workflow with shards and one merged report
        #[arg(long, value_name = "SERVICE")]
        ci: Option<CiService>,
    },
    /// Check the browser, the drivers, the server and the devices of the target
    Doctor,
    /// List the built-in steps
    Steps {
        /// As the tables of the manual
        #[arg(long)]
        markdown: bool,
    },
    /// Print the JSON Schema of the config or of a page file
    Schema { file: SchemaKind },
    /// Print a completion script for a shell
    Completions {
        #[arg(ignore_case = true)]
        shell: clap_complete::Shell,
    },
}

#[derive(Clone, Copy, clap::ValueEnum)]
pub enum SchemaKind {
    Config,
    Page,
}

#[derive(Clone, Copy, clap::ValueEnum)]
pub enum CiService {
    Github,
}

#[derive(Args)]
pub struct RunOptions {
    /// Feature files or folders [default: features/ beside the config]
    #[arg(value_name = "PATH[:LINE]")]
    pub paths: Vec<PathBuf>,
    /// Only scenarios whose tags meet this, such as "@smoke and not @slow"
    #[arg(long, value_name = "EXPR")]
    pub tags: Vec<String>,
    /// Only scenarios whose name matches this
    #[arg(long, value_name = "REGEX")]
    pub name: Option<String>,
    /// How many scenarios run at once [default: one browser, or every device of a pool]
    #[arg(long, value_name = "N")]
    pub jobs: Option<NonZeroUsize>,
    /// Run the Ith of N parts of the suite
    #[arg(long, value_name = "I/N", value_parser = parse_shard)]
    pub shard: Option<(usize, usize)>,
    /// Give shards equal work, by the durations in an earlier run's blob report. Each needs the same file
    #[arg(long, value_name = "BLOB")]
    pub balance: Option<PathBuf>,
    /// Try a failed scenario again, and report it as flaky if it then passes
    #[arg(long, value_name = "N", default_value_t = 0)]
    pub retry: usize,
    /// Run each scenario this many times
    #[arg(long, value_name = "N")]
    pub repeat: Option<NonZeroUsize>,
    /// Only the scenarios that failed when they last ran on this target
    #[arg(long, conflicts_with = "dry_run")]
    pub last_failed: bool,
    /// Start no scenario after one has failed
    #[arg(long)]
    pub fail_fast: bool,
    /// Open the shell where a step fails
    #[arg(long, conflicts_with_all = ["dry_run", "watch"])]
    pub pause: bool,
    /// Keep the browser or device open, and run again what a saved file affects
    #[arg(long, conflicts_with = "dry_run")]
    pub watch: bool,
    /// Show the browser's window
    #[arg(long)]
    pub headed: bool,
    /// Write a report: junit, json, html, or blob for merge-reports. Can be repeated
    #[arg(long, value_name = "KIND=PATH", value_parser = parse_report)]
    pub report: Vec<(Report, PathBuf)>,
    /// Store each distinct screen in this folder, for `check --screens`
    #[arg(long, value_name = "DIR")]
    pub record: Option<PathBuf>,
    /// After a whole run that passes, drop the recorded screens that it did not see
    #[arg(long, requires = "record", conflicts_with = "watch")]
    pub prune: bool,
    /// Write the baselines that are missing or differ
    #[arg(long, conflicts_with = "dry_run")]
    pub update_baselines: bool,
    /// List the scenarios and find undefined steps, with no browser or device
    #[arg(long)]
    pub dry_run: bool,
}

#[derive(Args)]
pub struct ScreenOptions {
    /// Read a page source or saved snapshot rather than the live target; - is standard input
    #[arg(long, value_name = "FILE", conflicts_with = "url")]
    pub source: Option<PathBuf>,
    /// Open this address or deep link first
    #[arg(long)]
    pub url: Option<String>,
}

#[derive(Args)]
pub struct InspectOptions {
    #[command(flatten)]
    pub screen: ScreenOptions,
    /// Store the snapshot, with passwords masked
    #[arg(long, value_name = "FILE")]
    pub save: Option<PathBuf>,
    /// Print a page file of this name for the screen
    #[arg(long, value_name = "NAME", conflicts_with = "json")]
    pub page: Option<String>,
    /// Show hidden nodes and plain containers too
    #[arg(long)]
    pub all: bool,
}

fn parse_shard(text: &str) -> Result<(usize, usize), String> {
    let numbers = text
        .split_once('/')
        .and_then(|(index, count)| index.parse().ok().zip(count.parse().ok()));
    numbers
        .filter(|(index, count)| (1..=*count).contains(index))
        .ok_or_else(|| "expected I/N with I from 1 to N, such as 2/4".into())
}

fn parse_report(text: &str) -> Result<(Report, PathBuf), String> {
    match text.split_once('=').filter(|(_, path)| !path.is_empty()) {
        Some(("junit", path)) => Ok((Report::Junit, path.into())),
        Some(("json", path)) => Ok((Report::Json, path.into())),
        Some(("html", path)) => Ok((Report::Html, path.into())),
        Some(("blob", path)) => Ok((Report::Blob, path.into())),
        _ => Err("expected junit=PATH, json=PATH, html=PATH or blob=PATH".into()),
    }
}

impl GlobalOptions {
    /// The target and the kind of device that the options choose.
    pub fn selection(&self) -> Selection {
        let selection = self
            .target
            .iter()
            .fold(Selection::default(), Selection::target);
        if self.physical || self.simulated {
            selection.physical(self.physical)
        } else {
            selection
        }
    }

    /// A suite with the chosen config and target.
    pub fn suite(&self) -> Suite {
        self.config
            .iter()
            .fold(Suite::new(), Suite::config)
            .selection(self.selection())
    }

    /// Reads the config, and resolves the chosen target.
    pub fn resolve(&self) -> anyhow::Result<Target> {
        Ok(self
            .config
            .as_ref()
            .map_or_else(Config::discover, Config::load)?
            .resolve(&self.selection())?)
    }
}

#[derive(Clone, Copy, clap::ValueEnum)]
pub enum StarterPlatform {
    Web,
    Ios,
    Android,
}
