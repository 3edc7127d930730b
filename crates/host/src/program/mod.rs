//! The user's own programs: the commands of steps, and the app's server.

mod server;
mod tree;

use std::io::Write;
use std::process::Stdio;
use std::time::{Duration, Instant};

use crate::poll::Pace;
use crate::request::MOST_BYTES;
use crate::{Error, ErrorKind, Result, Target};
pub use server::AppServer;
use tree::Tree;

/// Runs a command in the config's folder, and gives what it wrote to its standard output.
pub async fn run(
    words: &[String],
    input: Option<String>,
    limit: Duration,
    target: &Target,
) -> Result<String> {
    let mut tree = Tree::start(words, target, |command, scratch| {
        command
            .stdout(std::fs::File::create(scratch.join("out"))?)
            .stdin(Stdio::piped());
        Ok(())
    })?;
    if let (Some(mut pipe), Some(input)) = (tree.0.child().stdin.take(), input) {
        // A program need not read its input, and one that does not would block us.
        std::thread::spawn(move || pipe.write_all(input.as_bytes()));
    }
    let (started, mut pace) = (Instant::now(), Pace::default());
    let trouble = loop {
        let status = tree.status();
        let size = |name| std::fs::metadata(tree.0.scratch().join(name)).map_or(0, |it| it.len());
        match status {
            _ if size("out").max(size("log")) > MOST_BYTES as u64 => {
                break format!(
                    "printed more than {} MiB, which is too much",
                    MOST_BYTES >> 20
                );
            }
            Some(status) if status.success() => {
                let printed = crate::files::read(&tree.0.scratch().join("out"))?;
                return Ok(
                    onelook_source::decode::text(&printed).map_or_else(|lossy| lossy, Into::into)
                );
            }
            Some(status) => break format!("failed ({status})"),
            None if started.elapsed() > limit => {
                break format!("did not end in {limit:.0?}, and was stopped");
            }
            None => pace.tick().await,
        }
    };
    Err(Error::new(
        ErrorKind::Refused,
        format!(
            "`{}` {trouble}{}{}",
            words.join(" "),
            tree.tail("out"),
            tree.tail("log")
        ),
    ))
}
