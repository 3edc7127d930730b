//! Runs the command of a step to its end.

use std::io::Write;
use std::process::Stdio;
use std::time::{Duration, Instant};

use onelook_config::internal::files;
use onelook_config::{Error, ErrorKind, Result, Target};
use onelook_source::internal::decode;

use super::tree::ProcessTree;
use crate::poll::Backoff;
use crate::request::MAX_BYTES;

/// Runs a command in the config's folder, and gives what it wrote to its standard output.
///
/// It fails, with the last lines of output, if the command fails, takes longer than `limit` or prints more than
/// [`MAX_BYTES`].
pub async fn run(
    words: &[String],
    input: Option<String>,
    limit: Duration,
    target: &Target,
) -> Result<String> {
    let mut tree = ProcessTree::start(words, target, |command, temp_dir| {
        command
            .stdout(std::fs::File::create(temp_dir.join("out"))?)
            .stdin(Stdio::piped());
        Ok(())
    })?;
    if let (Some(mut pipe), Some(input)) = (tree.0.child().stdin.take(), input) {
        // Writing blocks if the program does not read its input, so it gets a thread of its own.
        std::thread::spawn(move || pipe.write_all(input.as_bytes()));
    }
    let (started, mut backoff) = (Instant::now(), Backoff::default());
    let problem = loop {
        let status = tree.status();
        let size = |name| std::fs::metadata(tree.0.temp_dir().join(name)).map_or(0, |it| it.len());
        match status {
            _ if size("out").max(size("log")) > MAX_BYTES as u64 => {
                break format!(
                    "printed more than {} MiB, which is too much",
                    MAX_BYTES >> 20
                );
            }
            Some(status) if status.success() => {
                let printed = files::read(&tree.0.temp_dir().join("out"))?;
                return Ok(decode::text(&printed).map_or_else(|lossy| lossy, Into::into));
            }
            Some(status) => break format!("failed ({status})"),
            None if started.elapsed() > limit => {
                break format!("did not end in {limit:.0?}, and was stopped");
            }
            None => backoff.wait().await,
        }
    };
    Err(Error::new(
        ErrorKind::Refused,
        format!(
            "`{}` {problem}{}{}",
            words.join(" "),
            tree.tail("out"),
            tree.tail("log")
        ),
    ))
}
