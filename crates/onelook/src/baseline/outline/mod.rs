//! `should match`: a screen's outline against the stored one.

mod difference;
mod file;

use anyhow::{Result, ensure};
use onelook::internal::{Objection, Whole};
use onelook::source::widgets::outline::lines;
use onelook::{Node, Target};

use super::name::Form;
use super::store::Slot;
use super::{Baselines, at_most};
use file::{Seen, Stored};

struct Judge<'a> {
    slot: Slot<'a>,
    target: &'a Target,
    /// What the last look of an update would have written.
    draft: Option<String>,
}

impl Judge<'_> {
    /// The platform's own file if there is one, and else the one that all share.
    fn file(&self) -> Result<std::path::PathBuf> {
        let own = self.slot.file(&format!("{}.txt", self.target.platform()))?;
        if own.exists() {
            Ok(own)
        } else {
            self.slot.file("txt")
        }
    }

    fn objection(&mut self, node: Node<'_>) -> Result<Option<Objection>> {
        let (path, may_write) = (self.file()?, self.slot.may_write()?);
        let seen: Vec<Seen> = lines(node).into_iter().map(Seen::new).collect();
        let stored = if may_write && !path.exists() {
            Stored::default()
        } else {
            Stored::read(&path)?
        };
        if stored.lines.is_empty() {
            let shown = onelook::driver::files::shown(&path);
            ensure!(
                may_write,
                "{shown} has no lines: write it with `onelook run --update-baselines`"
            );
        } else if stored.matches(&seen) {
            self.slot.settle();
            return Ok(None);
        }
        if !may_write {
            let found = difference::in_words(&stored.lines, &seen, self.target.secrets());
            let details = at_most(found).into_iter().chain(self.slot.advice(&path));
            return Ok(Some(Objection::Differs(
                "its outline differs".into(),
                details.collect(),
            )));
        }
        if seen.is_empty() {
            return Ok(Some(Objection::Differs(
                "it has no words or controls to outline".into(),
                Vec::new(),
            )));
        }
        let platform = self.target.platform();
        let draft = stored.updated(&seen, platform, self.target.secrets());
        match self.draft.replace(draft.clone()) {
            None => return Ok(Some(Objection::TooEarly)),
            Some(last) if last != draft => {
                let advice =
                    "fix: put `*` in the baseline for what changes, or match a smaller part";
                return Ok(Some(Objection::Differs(
                    "it keeps changing".into(),
                    vec![advice.into()],
                )));
            }
            Some(_) => {}
        }
        ensure!(
            draft.len() <= onelook::driver::files::TEXT_BYTES,
            "its outline is too large to store: match a smaller part"
        );
        // The platform that a shared file came from goes on using it.
        let path = match stored.origin.is_some_and(|origin| origin != platform) {
            true => self.slot.file(&format!("{platform}.txt"))?,
            false => path,
        };
        self.slot.write(&path, draft.as_bytes()).map(|()| None)
    }
}

pub(crate) async fn should_match(
    whole: Whole<'_>,
    name: &str,
    baselines: &Baselines,
) -> Result<()> {
    let target = whole.session.target();
    let mut judge = Judge {
        slot: baselines.slot(Form::Outline, name, target)?,
        target,
        draft: None,
    };
    judge.slot.require(&judge.file()?)?;
    let claim = format!("match {name:?}");
    Ok(whole
        .judge_tree(&claim, |node| super::verdict(judge.objection(node)))
        .await?)
}

/// Why a stored outline cannot be used.
pub(crate) fn mistake_in(path: &std::path::Path) -> Option<String> {
    Some(Stored::read(path).err()?.to_string())
}
