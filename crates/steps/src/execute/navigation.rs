//! `I go to the "P" page`, which follows the routes and URLs in the page files.

use anyhow::anyhow;
use onelook::internal::{Hop, PageModel, PagesExt, SessionExt};
use onelook::{Platform, Session};
use onelook_config::internal::TargetExt;

use crate::context::ScenarioContext;
use crate::error::StepError;
use crate::registry::StepRegistry;

/// Whether this target can open the page's `url`. A path needs a base URL, a browser opens only `http`, `https` and
/// `file` URLs, and a device opens only other schemes, as deep links.
fn can_open(page: &PageModel, session: &Session) -> bool {
    let on_web = session.target().platform() == Platform::Web;
    page.exists_on(session.target().platform())
        && page
            .url
            .as_ref()
            .is_some_and(|url| match url.split_once("://") {
                Some((scheme, _)) => on_web == matches!(scheme, "http" | "https" | "file"),
                None => session.target().has_base_url() || url.starts_with("${"),
            })
}

impl<W> StepRegistry<W> {
    /// Goes to the page of this name. It plans again after each hop, since a URL may redirect, as to a sign-in page.
    pub(super) async fn go_to(
        &self,
        name: &str,
        context: &mut ScenarioContext,
        world: &mut W,
    ) -> Result<(), StepError> {
        let (goal, session) = (self.pages.get(name)?, context.session.clone());
        let waiting_for = format!("a known page on the way to {}", goal.name);
        let (mut showing, mut opened) = (session.current_pages().await?, Vec::<String>::new());
        // A page is reached at most twice without a circle: once by its URL, and once by a route.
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
                    showing = match session.current_pages().await? {
                        known if known.is_empty() => session.wait_for_known_page(&page).await?,
                        known => known,
                    };
                }
                Some(Hop::Route(from, index, to)) => {
                    let route = &from.routes[index];
                    self.run_flow(route, &[], context, world).await?;
                    session.should_be_on(&to.name).await.map_err(|error| {
                        StepError::from(error)
                            .called_from(&route.location, format!("the route to {}", to.name))
                    })?;
                    showing = session.current_pages().await?;
                }
                // The app may still be starting.
                None if showing.is_empty() => {
                    showing = session.wait_for_any_page(&waiting_for).await?
                }
                // The goal's URL led elsewhere. This check fails with the page that is showing instead.
                None if opened.contains(&goal.name) => {
                    return Ok(session.should_be_on(name).await?);
                }
                None => {
                    let cause = anyhow!(
                        "no route leads from {} to {}: add one under `routes:`, or give the page a `url`",
                        showing[0].name,
                        goal.name
                    );
                    return Err(cause.into());
                }
            }
        }
        Err(anyhow!("the routes to {} lead in a circle", goal.name).into())
    }
}
