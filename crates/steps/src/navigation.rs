//! `I go to the "P" page`.

use anyhow::{Context as _, Result, bail};
use onelook::internal::{Hop, PageModel};
use onelook::{Platform, Session};

use super::Glossary;
use super::context::Context;

/// A path needs a base URL, and a device opens links and not web addresses.
fn can_open(page: &PageModel, session: &Session) -> bool {
    let on_web = session.target().platform() == Platform::Web;
    page.is_on(session.target().platform())
        && page
            .url
            .as_ref()
            .is_some_and(|url| match url.split_once("://") {
                Some((scheme, _)) => on_web == matches!(scheme, "http" | "https" | "file"),
                None => session.target().has_base_url() || url.starts_with("${"),
            })
}

impl<W> Glossary<W> {
    /// Plans again after each hop, since an address can lead elsewhere, to a sign-in page for one.
    pub(super) async fn go_to(
        &self,
        name: &str,
        context: &mut Context,
        world: &mut W,
    ) -> Result<()> {
        let (goal, session) = (self.pages.get(name)?, context.session.clone());
        let waiting_for = format!("a known page on the way to {}", goal.name);
        let (mut showing, mut opened) = (session.showing(None).await?, Vec::<String>::new());
        for _ in 0..=2 * self.pages.iter().count() {
            if showing.iter().any(|page| page.name == goal.name) {
                return Ok(session.should_be_on(name).await?);
            }
            match self.pages.first_hop(&showing, goal, |page| {
                can_open(page, &session) && !opened.contains(&page.name)
            }) {
                Some(Hop::Open(page)) => {
                    session
                        .open(&context.expand(page.url.as_deref().unwrap_or_default())?)
                        .await?;
                    opened.push(page.name.clone());
                    showing = match session.showing(None).await? {
                        known if known.is_empty() => session.first_showing(&page).await?,
                        known => known,
                    };
                }
                Some(Hop::Route(from, index, to)) => {
                    self.run_flow(&from.routes[index], &[], context, world)
                        .await?;
                    session.should_be_on(&to.name).await.with_context(|| {
                        format!("in: {}: the route to {}", from.routes[index].place, to.name)
                    })?;
                    showing = session.showing(None).await?;
                }
                // The app may still be starting.
                None if showing.is_empty() => showing = session.showing(Some(&waiting_for)).await?,
                // Its address was opened, so what is showing in its place is the thing to report.
                None if opened.contains(&goal.name) => {
                    return Ok(session.should_be_on(name).await?);
                }
                None => bail!(
                    "no route leads from {} to {}: add one under `routes:`, or give the page a `url`",
                    showing[0].name,
                    goal.name
                ),
            }
        }
        bail!("the routes to {} lead in a circle", goal.name)
    }
}
