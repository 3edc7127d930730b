//! `should look like`: a screen's picture against the stored one.

mod area;
mod comparison;
mod file;
mod findings;
mod framing;
mod pairing;
mod pixels;

use std::path::{Path, PathBuf};

use anyhow::{Context as _, Result};
use onelook::driver::files;
use onelook::internal::{Objection, Shot, Whole};
use onelook::{Element, Platform, Session};

use super::name::Form;
use super::store::Slot;
use super::{Baselines, at_most};
use comparison::Comparison;
pub use comparison::compare_pictures;
use file::{Picture, TooNew};
use framing::Unframed;

/// The system that draws a desktop browser's pages. Only one behind a server has to be asked.
async fn system(session: &Session) -> Result<&'static str> {
    if session.target().server_url().is_none() {
        return Ok(std::env::consts::OS);
    }
    let said = session.script("return navigator.platform", &[]).await?;
    Ok(
        match said.json().and_then(|it| it.as_str()).unwrap_or_default() {
            name if name.starts_with("Win") => "windows",
            name if name.starts_with("Mac") => "macos",
            _ => "linux",
        },
    )
}

/// What sets this target's pictures apart from others'.
async fn variant(session: &Session) -> Result<String> {
    let (target, settings) = (session.target(), session.target().settings());
    let browser = settings
        .text("browser")
        .or((!target.is_device()).then_some("chrome"));
    let system = match (target.is_device(), target.platform()) {
        (false, _) => system(session).await?,
        (true, Platform::Web) => settings.text("platform").unwrap_or("device"),
        (true, platform) => platform.as_str(),
    };
    let kind = (target.is_device() && target.use_physical()).then_some("physical");
    let words = [Some(target.name()), browser, Some(system), kind]
        .into_iter()
        .flatten();
    let mut words: Vec<String> = words.map(|it| files::slug(it).to_lowercase()).collect();
    words.dedup();
    Ok(words.join("-"))
}

fn read(path: &Path) -> Result<Picture> {
    Picture::decode(&files::read_up_to(
        path,
        onelook::source::limits::SOURCE_BYTES,
    )?)
    .with_context(|| format!("{} cannot be used", files::shown(path)))
}

/// Why a stored picture cannot be used.
pub(crate) fn mistake_in(path: &Path) -> Option<String> {
    Some(format!("{:#}", read(path).err()?))
}

struct Judge<'a> {
    slot: Slot<'a>,
    path: PathBuf,
    session: &'a Session,
    ignored: Vec<String>,
    /// What the last look of an update would have written.
    draft: Option<Picture>,
    /// The last two pictures that differed.
    failed: Option<Comparison>,
}

impl Judge<'_> {
    /// An update replaces a file that is missing or damaged, and one that ignores other things.
    fn stored(&self, may_write: bool) -> Result<Option<Picture>> {
        let stored = match read(&self.path) {
            Err(error) if may_write && !error.is::<TooNew>() => return Ok(None),
            stored => stored?,
        };
        let is_outdated = may_write
            && !self
                .ignored
                .iter()
                .all(|it| stored.legend.ignored.contains_key(it));
        Ok((!is_outdated).then_some(stored))
    }

    fn object(
        &mut self,
        comparison: Comparison,
        cause: String,
        details: Vec<String>,
        advice: &[String],
    ) -> Objection {
        self.failed = Some(comparison);
        Objection::Differs(cause, [&at_most(details), advice].concat())
    }

    fn objection(&mut self, shot: &Shot<'_>) -> Result<Option<Objection>> {
        self.failed = None;
        let actual = match framing::picture_of(shot, &self.ignored, self.session) {
            Err(error) if error.is::<Unframed>() => {
                return Ok(Some(Objection::Differs(error.to_string(), Vec::new())));
            }
            actual => actual?,
        };
        let may_write = self.slot.may_write()?;
        if let Some(expected) = self.stored(may_write)? {
            let comparison = Comparison::new(expected, actual.clone())?;
            let Some((cause, details)) = comparison.differences() else {
                self.slot.settle();
                return Ok(None);
            };
            if !may_write {
                return Ok(Some(self.object(
                    comparison,
                    cause,
                    details,
                    &self.slot.advice(&self.path),
                )));
            }
        }
        let Some(last) = self.draft.replace(actual.clone()) else {
            return Ok(Some(Objection::TooEarly));
        };
        let comparison = Comparison::new(last, actual.clone())?;
        match comparison.differences() {
            Some((_, details)) => {
                let advice =
                    ["fix: list what never rests in a table under the step, to ignore it".into()];
                Ok(Some(self.object(
                    comparison,
                    "it keeps changing".into(),
                    details,
                    &advice,
                )))
            }
            None => self
                .slot
                .write(&self.path, &actual.encode()?)
                .map(|()| None),
        }
    }
}

/// Where the pictures differ, `evidence` gets the expected one, the actual one and their difference.
pub(crate) async fn should_look_like(
    whole: Whole<'_>,
    name: &str,
    ignored: Vec<(String, Element)>,
    baselines: &Baselines,
    evidence: &mut Option<[Vec<u8>; 3]>,
) -> Result<()> {
    let (session, (names, elements)) = (
        whole.session,
        ignored.into_iter().unzip::<_, _, Vec<_>, Vec<_>>(),
    );
    let slot = baselines.slot(Form::Picture, name, session.target())?;
    let path = slot.file(&format!("{}.png", variant(session).await?))?;
    slot.require(&path)?;
    let mut judge = Judge {
        slot,
        path,
        session,
        ignored: names,
        draft: None,
        failed: None,
    };
    let claim = format!("look like {name:?}");
    let outcome = whole
        .judge_picture(&claim, &elements, |shot| {
            super::verdict(judge.objection(shot))
        })
        .await;
    let is_verdict = outcome
        .as_ref()
        .is_err_and(|it| it.kind() == onelook::ErrorKind::Assertion);
    *evidence = judge
        .failed
        .filter(|_| is_verdict)
        .and_then(|it| it.files().ok());
    Ok(outcome?)
}
