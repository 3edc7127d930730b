//! `onelook query` and `onelook inspect`.

use std::io::Read;

use anyhow::{Context, Result};
use onelook::driver::files;
use onelook::source::NodeId;
use onelook::source::text::{fold, shorten};
use onelook::{Locator, Node, Session, Snapshot};
use onelook_cucumber::internal::{Interrupt, print, printable};

use crate::arguments::{Common, Inspect, Screen};
use crate::{complain, print_json, status};

/// A screen, and a locator's matches in it.
type Sight = (Snapshot, Vec<NodeId>);

fn matches(snapshot: Snapshot, locator: Option<&Locator>) -> Result<Sight> {
    let found = locator.map(|locator| snapshot.find_all(locator)).transpose()?;
    let ids = found.unwrap_or_default().into_iter().map(Node::id).collect();
    Ok((snapshot, ids))
}

/// Gives nothing if it is interrupted.
async fn see(common: &Common, screen: &Screen, locator: Option<&Locator>) -> Result<Option<Sight>> {
    if let Some(path) = &screen.source {
        let mut bytes = Vec::new();
        if path.as_os_str() == "-" {
            std::io::stdin().read_to_end(&mut bytes).context("cannot read standard input")?;
        } else {
            bytes = files::read(path)?;
        }
        return matches(Snapshot::parse_bytes(&bytes).with_context(|| files::shown(path))?, locator)
            .map(Some);
    }
    let (interrupt, target) = (Interrupt::listen(), common.resolve()?);
    let Some(session) = interrupt.unless(1, Session::for_target(&target)).await.transpose()? else {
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
        anyhow::Ok((snapshot.redacted(None, &|text| target.secrets().mask(text))?, found))
    };
    let seen = interrupt.unless(1, looking).await;
    let ended = session.quit().await;
    let seen = seen.transpose()?;
    ended?;
    Ok(seen)
}

fn states(node: Node<'_>) -> String {
    let value =
        node.value().filter(|value| node.is_control() && node.checked().is_none() && !value.is_empty());
    let value = value.map(|value| {
        if node.is_password() { "value hidden".into() } else { format!("value {:?}", shorten(value, 40)) }
    });
    let flags = [
        (!node.is_visible(), "hidden"),
        (!node.is_enabled(), "disabled"),
        (node.checked() == Some(true), "checked"),
        (node.is_selected(), "selected"),
        (node.is_focused(), "focused"),
    ];
    let states: Vec<String> = value
        .into_iter()
        .chain(flags.iter().filter(|(holds, _)| *holds).map(|(_, word)| (*word).into()))
        .collect();
    if states.is_empty() { String::new() } else { format!(" [{}]", states.join(", ")) }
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
            let place = node
                .bounds()
                .map(|it| format!(" at {:.0},{:.0} size {:.0}x{:.0}", it.x, it.y, it.width, it.height));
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
            complain(&format!("  nearest: {node} ({reason}) at `{}`", node.locator()));
        }
        return Ok(status::FAILURE);
    }
    Ok(status::SUCCESS)
}

/// Whether a node says anything: it is a control, has words of its own, or is a named part of the screen.
fn is_telling(node: Node<'_>) -> bool {
    let own_words = || {
        node.text().is_some()
            && node.children().all(|child| {
                child.text().is_none_or(|it| Some(it) != node.text()) && child.children().next().is_none()
            })
    };
    let is_container = node.children().nth(1).is_some();
    let repeats_parent = || {
        node.parent()
            .is_some_and(|parent| parent.is_control() && parent.name() == node.text().map(|text| fold(&text)))
    };
    node.is_control()
        || (node.role().is_some_and(|role| role != "rowgroup")
            || (!is_container && own_words())
            || node.identifier().is_some())
            && !repeats_parent()
}

fn tree(snapshot: &Snapshot, all: bool) -> String {
    let (mut text, mut open) = (String::new(), Vec::<Node<'_>>::new());
    for node in snapshot.nodes().filter(|node| all || (node.is_visible() && is_telling(*node))) {
        while open.last().is_some_and(|outer| !outer.contains(node)) {
            open.pop();
        }
        let line = format!("{}{node}{}", "  ".repeat(open.len()), states(node));
        let findable =
            node.is_control() || node.identifier().is_some() || node.attribute("data-testid").is_some();
        text += &if findable { format!("{line:<58}  {}\n", node.locator()) } else { line + "\n" };
        open.push(node);
    }
    text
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
        print(&printable(&onelook::Pages::describe(name, &snapshot)));
    } else if common.json {
        print_json(&snapshot.nodes().collect::<Vec<_>>())?;
    } else {
        print(&printable(&tree(&snapshot, options.all)));
    }
    Ok(status::SUCCESS)
}
