//! `onelook run --watch`: reruns the scenarios that a saved file affects, in sessions that stay open.

use std::io::IsTerminal;
use std::path::{Path, PathBuf};
use std::time::Duration;

use anyhow::{Context as _, Result};
use notify::{EventKind, RecursiveMode, Watcher};
use onelook_config::internal::files;
use onelook_cucumber::internal::SuiteExt;
use onelook_cucumber::{Error, Suite};
use onelook_report::{print, printable};
use onelook_runner::{ChangeTracker, Interrupt, SessionCache};
use tokio::sync::mpsc;

use crate::outcome::LiveOutcome;

/// An editor makes several file events for one save. A run starts once there has been none for this long.
const DEBOUNCE: Duration = Duration::from_millis(40);

enum WatchEvent {
    Saved(PathBuf),
    /// Enter was pressed.
    RunAll,
    /// The terminal's input has ended.
    Exit,
}

/// Whether this is a feature, a YAML file or `.env`. Hidden files, such as an editor's swap files, are not.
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

fn read_terminal_input(events: mpsc::UnboundedSender<WatchEvent>) {
    std::thread::spawn(move || {
        std::io::stdin()
            .lines()
            .map_while(Result::ok)
            .for_each(|_| drop(events.send(WatchEvent::RunAll)));
        drop(events.send(WatchEvent::Exit));
    });
}

/// Runs the suite, and then what each save affects, until it is interrupted.
pub async fn watch(suite: Suite) -> Result<LiveOutcome> {
    let (interrupt, config) = (Interrupt::listen(), suite.load_config()?);
    let real = |path: &Path| {
        path.canonicalize()
            .with_context(|| format!("cannot watch {}", files::display_path(path)))
    };
    let (folder, (sender, mut events)) =
        (real(&config.folder().join("."))?, mpsc::unbounded_channel());
    let config_files = [
        folder.join(config.path().file_name().unwrap_or_default()),
        folder.join(".env"),
    ];
    if std::io::stdin().is_terminal() {
        read_terminal_input(sender.clone());
    }
    let mut watcher = notify::recommended_watcher(move |event: notify::Result<notify::Event>| {
        let paths = event
            .into_iter()
            .filter(|it| !matches!(it.kind, EventKind::Access(_)))
            .flat_map(|it| it.paths);
        let saved = paths.filter(|it| is_source(it));
        saved.for_each(|it| drop(sender.send(WatchEvent::Saved(it))));
    })?;
    // Editors save by replacing a file, which would end a watch on the file itself. So its folder is watched.
    watcher.watch(&folder, RecursiveMode::NonRecursive)?;
    for source in suite.source_paths(&config).iter().filter(|it| it.exists()) {
        let source = real(source)?;
        match source.parent().filter(|_| source.is_file()) {
            Some(folder) => watcher.watch(folder, RecursiveMode::NonRecursive)?,
            None => watcher.watch(&source, RecursiveMode::Recursive)?,
        }
    }

    let (cache, changes) = (SessionCache::default(), ChangeTracker::default());
    let outcome = 'watching: loop {
        match suite
            .duplicate()
            .reuse_sessions(&cache)
            .only_affected(&changes)
            .run()
            .await
        {
            Err(Error::Interrupted(_)) => break LiveOutcome::Interrupted,
            Err(Error::CannotRun(cause)) => print(&printable(&format!("error: {cause}\n"))),
            _ => {}
        }
        print("watching for changes. Enter runs everything, and Ctrl-C ends\n\n");
        let Some(mut next) = interrupt.unless_interrupted(events.recv()).await else {
            break LiveOutcome::Interrupted;
        };
        while let Some(current) = next {
            match current {
                WatchEvent::Exit => break 'watching LiveOutcome::Done,
                WatchEvent::RunAll => changes.reset(),
                // The open sessions were started with the old settings.
                WatchEvent::Saved(file) if config_files.contains(&file) => {
                    interrupt.unless_interrupted_twice(cache.close()).await;
                    changes.reset();
                }
                WatchEvent::Saved(file) => changes.note_saved(&file),
            }
            next = tokio::time::timeout(DEBOUNCE, events.recv())
                .await
                .ok()
                .flatten();
        }
    };
    interrupt.unless_interrupted_twice(cache.close()).await;
    Ok(outcome)
}
