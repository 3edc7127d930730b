//! Judges the model of the screen on the screen that each scenario ends on.

use std::cell::RefCell;
use std::collections::HashSet;
use std::rc::Rc;
use std::time::Duration;

use anyhow::Result;
use onelook::internal::{ElementName, is_in_outline, suggested_name};
use onelook::{ErrorKind, Session};
use onelook_cucumber::{Suite, session};
use onelook_scripted::changed_by_wrappers;

/// Numbers every element, and keeps clicks from the app. The numbers around the last one's target are in `reached`.
const INTERCEPT: &str = r#"
    document.querySelectorAll("*").forEach((it, at) => it.setAttribute("data-oracle", at));
    for (const type of ["pointerdown", "mousedown", "pointerup", "mouseup", "click", "focusout", "blur", "mouseover", "mouseout", "pointerover", "pointerout", "mousemove", "pointermove"]) {
      addEventListener(type, (event) => {
        event.stopPropagation();
        event.preventDefault();
        if (type !== "pointerdown" || !event.isTrusted) return;
        const path = event.composedPath().filter((it) => it.dataset);
        window.reached = path.flatMap((it) => [it, it.control ?? it]).map((it) => it.dataset.oracle);
      }, true);
    }"#;

async fn tap(session: &Session, name: &ElementName) -> onelook::Result<()> {
    let element = match name {
        ElementName::Phrase(phrase) => session.the(phrase.clone()),
        other => session.find(&other.in_page_file()),
    };
    element.tap().await
}

#[derive(Default)]
struct Counts {
    /// The names that have been clicked, so that a page's menu is tried once.
    tried: HashSet<String>,
    /// How many had gone or were under a cover, where a person could not click them either.
    covered: usize,
    wrapped: usize,
    faults: Vec<String>,
}

#[derive(Clone, Default)]
pub struct Tally(Rc<RefCell<Counts>>);

impl Tally {
    pub fn watching(&self, suite: Suite) -> Suite {
        let tally = self.clone();
        suite.after(async move |_| tally.judge(&session()?).await)
    }

    async fn judge(&self, session: &Session) -> Result<()> {
        session.script(INTERCEPT, &[]).await?;
        let screen = session.snapshot().await?;
        let (controls, changes) = changed_by_wrappers(&screen, self.0.borrow().wrapped as u64);
        self.0.borrow_mut().wrapped += controls;
        self.0.borrow_mut().faults.extend(changes);
        let brief = session.with_timeout(Duration::from_millis(300));
        // The options of a `<select>` are chosen by script, and never clicked.
        let is_clicked = |it: &onelook::Node<'_>| {
            it.is_control() && it.is_enabled() && is_in_outline(*it) && it.tag() != "option"
        };
        for control in screen.nodes().filter(is_clicked) {
            let (mut name, number) = (suggested_name(control), control.attribute("data-oracle"));
            if number.is_none() || !self.0.borrow_mut().tried.insert(name.to_string()) {
                continue;
            }
            let mut tapped = tap(&brief, &name).await;
            // The clicks before this one have moved the pointer, and a hover or a timer may have changed the screen since.
            if tapped
                .as_ref()
                .is_err_and(|it| it.kind() != ErrorKind::NotReady)
            {
                let now = session.snapshot().await?;
                let same = now.nodes().find(|it| it.attribute("data-oracle") == number);
                let Some(same) = same.filter(|it| it.is_visible()) else {
                    self.0.borrow_mut().covered += 1;
                    continue;
                };
                name = suggested_name(same);
                tapped = tap(&brief, &name).await;
            }
            let reached = session.script("return window.reached ?? []", &[]).await?;
            let has_hit = reached
                .json()
                .and_then(|it| it.as_array())
                .is_some_and(|all| all.iter().any(|it| it.as_str() == number));
            let mut counts = self.0.borrow_mut();
            match tapped {
                Ok(()) if has_hit => {}
                Ok(()) => counts
                    .faults
                    .push(format!("`{name}` did not hit {control}")),
                Err(error) if error.kind() == ErrorKind::NotReady => counts.covered += 1,
                Err(error) => counts.faults.push(format!(
                    "`{name}`: {}",
                    error.to_string().lines().next().unwrap_or_default()
                )),
            }
        }
        Ok(())
    }

    /// The app's lines of the summary, and whether every oracle agreed.
    pub fn summary(&self, app: &str) -> (String, bool) {
        let Counts {
            tried,
            covered,
            wrapped,
            faults,
        } = &*self.0.borrow();
        let listed: String = faults.iter().map(|it| format!("\n  {it}")).collect();
        let clicked = tried.len() - covered;
        let lines = format!(
            "{app}: {clicked} names clicked, {covered} out of reach, {wrapped} controls wrapped, {} faults{listed}",
            faults.len()
        );
        (lines, faults.is_empty() && clicked > 0)
    }
}
