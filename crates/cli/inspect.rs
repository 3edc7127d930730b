//! `onelook query` and `onelook inspect`.

use anyhow::{Context, Result};
use onelook::internal::{PagesExt, SessionExt, nearest, outline, state_suffix, suggested_name};
use onelook::{Locator, Node, Session, Snapshot};
use onelook_config::internal::{TargetExt, files};
use onelook_report::{print, printable};
use onelook_runner::Interrupt;
use onelook_source::NodeId;
use onelook_source::internal::{LocatorExt, NodeExt};
use onelook_source::limits::SOURCE_BYTES;

use crate::arguments::{GlobalOptions, InspectOptions, ScreenOptions};
use crate::output::{print_error, print_json};
use crate::status;

/// A screen, and the matches of a locator in it.
type ScreenMatches = (Snapshot, Vec<NodeId>);

fn matches(snapshot: Snapshot, locator: Option<&Locator>) -> Result<ScreenMatches> {
    let found = locator
        .map(|locator| snapshot.find_all(locator))
        .transpose()?;
    let ids = found
        .unwrap_or_default()
        .into_iter()
        .map(Node::id)
        .collect();
    Ok((snapshot, ids))
}

/// Reads the screen from a page source or from the live target, with its secrets masked. Gives `None` if it is
/// interrupted.
async fn read_screen(
    global: &GlobalOptions,
    screen: &ScreenOptions,
    locator: Option<&Locator>,
) -> Result<Option<ScreenMatches>> {
    if let Some(path) = &screen.source {
        let bytes = match path.as_os_str() == "-" {
            true => files::read_stream(std::io::stdin(), 0, SOURCE_BYTES)
                .context("cannot read standard input")?,
            false => files::read_up_to(path, SOURCE_BYTES)?,
        };
        let (snapshot, found) = matches(
            Snapshot::parse_bytes(&bytes).with_context(|| files::display_path(path))?,
            locator,
        )?;
        let has_a_secret = snapshot.nodes().any(|it| it.holds_a_secret());
        let shown = match has_a_secret {
            true => snapshot.redacted(snapshot.page(), &str::to_owned)?,
            false => snapshot,
        };
        return Ok(Some((shown, found)));
    }
    let (interrupt, target) = (Interrupt::listen(), global.resolve()?);
    let Some(session) = interrupt
        .unless_interrupted(Session::for_target(&target))
        .await
        .transpose()?
    else {
        return Ok(None);
    };
    let reading = async {
        match &screen.url {
            Some(url) => session.open(url).await?,
            None if target.has_base_url() => session.open("").await?,
            None => {}
        }
        let (snapshot, found) = match locator.filter(|locator| locator.as_server().is_some()) {
            Some(locator) => session.find_on_server(locator).await?,
            None => matches(session.snapshot().await?, locator)?,
        };
        // Masking keeps every node, so the ids stay valid.
        anyhow::Ok((
            snapshot.redacted(None, &|text| target.secrets().mask(text))?,
            found,
        ))
    };
    let read = interrupt.unless_interrupted(reading).await;
    let ended = session.quit().await;
    let read = read.transpose()?;
    ended?;
    Ok(read)
}

/// Prints the matches of a locator, or else the nearest elements.
pub async fn query(global: &GlobalOptions, screen: &ScreenOptions, locator: &str) -> Result<u8> {
    let locator = Locator::parse_or_phrase(locator)?;
    let Some((snapshot, ids)) = read_screen(global, screen, Some(&locator)).await? else {
        return Ok(status::INTERRUPTED);
    };
    let found: Vec<Node<'_>> = ids.into_iter().filter_map(|id| snapshot.node(id)).collect();
    if global.json {
        print_json(&found)?;
    } else {
        for node in &found {
            let bounds = node.bounds().map(|it| {
                format!(
                    " at {:.0},{:.0} size {:.0}x{:.0}",
                    it.x, it.y, it.width, it.height
                )
            });
            let kind = node.type_name();
            print(&printable(&format!(
                "{node}{}\n    {kind}{}\n    {}\n",
                state_suffix(*node),
                bounds.unwrap_or_default(),
                suggested_name(*node)
            )));
        }
    }
    if found.is_empty() {
        print_error(&format!("nothing matches `{locator}`"));
        for (node, reason) in nearest(&snapshot, &locator) {
            print_error(&format!(
                "  nearest: {node} ({reason}) at `{}`",
                suggested_name(node)
            ));
        }
        return Ok(status::FAILURE);
    }
    Ok(status::SUCCESS)
}

/// Prints the screen as an outline, as JSON or as a page file.
pub async fn inspect(global: &GlobalOptions, options: &InspectOptions) -> Result<u8> {
    let Some((snapshot, _)) = read_screen(global, &options.screen, None).await? else {
        return Ok(status::INTERRUPTED);
    };
    if let Some(path) = &options.save {
        files::write(
            path,
            snapshot
                .redacted(options.page.as_deref().or(snapshot.page()), &str::to_owned)?
                .to_json()
                .as_bytes(),
        )?;
    }
    if let Some(name) = &options.page {
        let config = global
            .config
            .as_ref()
            .map_or_else(onelook::Config::discover, onelook::Config::load);
        // A page source can be described outside any project, so a missing config is no error.
        let known =
            config.map(|it| onelook::Pages::load_leniently(&files::pages_folder(it.folder())).0);
        print(&printable(
            &known.unwrap_or_default().page_file(name, &snapshot)?,
        ));
    } else if global.json {
        print_json(&snapshot.nodes().collect::<Vec<_>>())?;
    } else {
        print(&printable(&outline(&snapshot, options.all, usize::MAX)));
    }
    Ok(status::SUCCESS)
}
