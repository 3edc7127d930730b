//! `onelook query` and `onelook inspect`.

use anyhow::{Context, Result};
use onelook::driver::files;
use onelook::source::NodeId;
use onelook::source::limits::SOURCE_BYTES;
use onelook::{Locator, Node, Session, Snapshot};
use onelook_cucumber::internal::{Interrupt, outline, print, printable, states};

use crate::arguments::{Common, Inspect, Screen};
use crate::{complain, print_json, status};

/// A screen, and a locator's matches in it.
type Sight = (Snapshot, Vec<NodeId>);

fn matches(snapshot: Snapshot, locator: Option<&Locator>) -> Result<Sight> {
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

/// Gives nothing if it is interrupted.
async fn see(common: &Common, screen: &Screen, locator: Option<&Locator>) -> Result<Option<Sight>> {
    if let Some(path) = &screen.source {
        let bytes = match path.as_os_str() == "-" {
            true => files::drain(std::io::stdin(), 0, SOURCE_BYTES)
                .context("cannot read standard input")?,
            false => files::read_up_to(path, SOURCE_BYTES)?,
        };
        let (snapshot, found) = matches(
            Snapshot::parse_bytes(&bytes).with_context(|| files::shown(path))?,
            locator,
        )?;
        let has_a_secret = snapshot.nodes().any(Node::holds_a_secret);
        let shown = match has_a_secret {
            true => snapshot.redacted(snapshot.page(), &str::to_owned)?,
            false => snapshot,
        };
        return Ok(Some((shown, found)));
    }
    let (interrupt, target) = (Interrupt::listen(), common.resolve()?);
    let Some(session) = interrupt
        .unless(1, Session::for_target(&target))
        .await
        .transpose()?
    else {
        return Ok(None);
    };
    let looking = async {
        match &screen.url {
            Some(url) => session.open(url).await?,
            None if target.has_base_url() => session.open("").await?,
            None => {}
        }
        let (snapshot, found) = match locator.filter(|locator| locator.as_server().is_some()) {
            Some(locator) => session.ask_server(locator).await?,
            None => matches(session.snapshot().await?, locator)?,
        };
        // Masking changes no node's place, so the ids hold.
        anyhow::Ok((
            snapshot.redacted(None, &|text| target.secrets().mask(text))?,
            found,
        ))
    };
    let seen = interrupt.unless(1, looking).await;
    let ended = session.quit().await;
    let seen = seen.transpose()?;
    ended?;
    Ok(seen)
}

pub async fn query(common: &Common, screen: &Screen, locator: &str) -> Result<u8> {
    let locator = Locator::parse(locator)?;
    let Some((snapshot, ids)) = see(common, screen, Some(&locator)).await? else {
        return Ok(status::INTERRUPTED);
    };
    let found: Vec<Node<'_>> = ids.into_iter().filter_map(|id| snapshot.node(id)).collect();
    if common.json {
        print_json(&found)?;
    } else {
        for node in &found {
            let place = node.bounds().map(|it| {
                format!(
                    " at {:.0},{:.0} size {:.0}x{:.0}",
                    it.x, it.y, it.width, it.height
                )
            });
            let kind = node.type_name();
            print(&printable(&format!(
                "{node}{}\n    {kind}{}\n    {}\n",
                states(*node),
                place.unwrap_or_default(),
                node.locator()
            )));
        }
    }
    if found.is_empty() {
        complain(&format!("nothing matches `{locator}`"));
        for (node, reason) in onelook::internal::nearest(&snapshot, &locator) {
            complain(&format!(
                "  nearest: {node} ({reason}) at `{}`",
                node.locator()
            ));
        }
        return Ok(status::FAILURE);
    }
    Ok(status::SUCCESS)
}

pub async fn inspect(common: &Common, options: &Inspect) -> Result<u8> {
    let Some((snapshot, _)) = see(common, &options.screen, None).await? else {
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
        let config = common
            .config
            .as_ref()
            .map_or_else(onelook::Config::discover, onelook::Config::load);
        // A page source can be described with no project.
        let known =
            config.map(|it| onelook::Pages::load_leniently(&files::pages_folder(it.folder())).0);
        print(&printable(
            &known.unwrap_or_default().redescribe(name, &snapshot)?,
        ));
    } else if common.json {
        print_json(&snapshot.nodes().collect::<Vec<_>>())?;
    } else {
        print(&printable(&outline(&snapshot, options.all, usize::MAX)));
    }
    Ok(status::SUCCESS)
}
