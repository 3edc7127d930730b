//! Runs again what a saved file bears on, in sessions that stay open.

use std::io::IsTerminal;
use std::path::{Path, PathBuf};
use std::time::Duration;

use anyhow::{Context as _, Result};
use notify::{EventKind, RecursiveMode, Watcher};
use onelook::driver::files;
use onelook_cucumber::internal::{Changes, Interrupt, Warm, print, printable};
use onelook_cucumber::{Error, Suite};
use tokio::sync::mpsc;

use crate::workbench::Ending;

/// An editor saves a file in several steps, none of which is this far from the next.
const LULL: Duration = Duration::from_millis(40);

enum Cue {
    Saved(PathBuf),
    All,
    Exit,
}

fn is_source(path: &Path) -> bool {
    let is_hidden = path
        .file_name()
        .is_some_and(|it| it.as_encoded_bytes().starts_with(b"."));
    let has_extension = |wanted| {
        path.extension()
            .is_some_and(|it| it.eq_ignore_ascii_case(wanted))
    };
    path.ends_with(".env")
        || (!is_hidden && ["feature", "yml", "yaml"].into_iter().any(has_extension))
}

fn listen_to_the_terminal(cues: mpsc::UnboundedSender<Cue>) {
    std::thread::spawn(move || {
        std::io::stdin()
            .lines()
            .map_while(Result::ok)
            .for_each(|_| drop(cues.send(Cue::All)));
        drop(cues.send(Cue::Exit));
    });
}

/// Runs the suite, and then what each save affects, until it is interrupted.
pub async fn watch(suite: Suite) -> Result<Ending> {
    let (interrupt, config) = (Interrupt::listen(), suite.read_config()?);
    let real = |path: &Path| {
        path.canonicalize()
            .with_context(|| format!("cannot watch {}", files::shown(path)))
    };
    let (folder, (sender, mut cues)) =
        (real(&config.folder().join("."))?, mpsc::unbounded_channel());
    let settings = [
        folder.join(config.path().file_name().unwrap_or_default()),
        folder.join(".env"),
    ];
    if std::io::stdin().is_terminal() {
        listen_to_the_terminal(sender.clone());
    }
    let mut watcher = notify::recommended_watcher(move |event: notify::Result<notify::Event>| {
        let paths = event
            .into_iter()
            .filter(|it| !matches!(it.kind, EventKind::Access(_)))
            .flat_map(|it| it.paths);
        let saved = paths.filter(|it| is_source(it));
        saved.for_each(|it| drop(sender.send(Cue::Saved(it))));
    })?;
    // Editors replace a file, so it is its folder that is watched.
    watcher.watch(&folder, RecursiveMode::NonRecursive)?;
    for source in suite.sources(&config).iter().filter(|it| it.exists()) {
        let source = real(source)?;
        match source.parent().filter(|_| source.is_file()) {
            Some(folder) => watcher.watch(folder, RecursiveMode::NonRecursive)?,
            None => watcher.watch(&source, RecursiveMode::Recursive)?,
        }
    }

    let (warm, changes) = (Warm::default(), Changes::default());
    let ending = 'watching: loop {
        match suite.again().keeping(&warm).following(&changes).run().await {
            Err(Error::Interrupted(_)) => break Ending::Interrupted,
            Err(Error::CannotRun(cause)) => print(&printable(&format!("error: {cause}\n"))),
            _ => {}
        }
        print("watching for changes. Enter runs everything, and Ctrl-C ends\n\n");
        let Some(mut cue) = interrupt.unless(1, cues.recv()).await else {
            break Ending::Interrupted;
        };
        while let Some(current) = cue {
            match current {
                Cue::Exit => break 'watching Ending::Done,
                Cue::All => changes.forget(),
                Cue::Saved(file) if settings.contains(&file) => {
                    interrupt.unless(2, warm.close()).await;
                    changes.forget();
                }
                Cue::Saved(file) => changes.note_saved(&file),
            }
            cue = tokio::time::timeout(LULL, cues.recv()).await.ok().flatten();
        }
    };
    interrupt.unless(2, warm.close()).await;
    Ok(ending)
}
