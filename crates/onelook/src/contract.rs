//! The contract that defines a correct driver. Every backend runs it, and yours can too.
//!
//! It needs an app with a few ordinary controls on one screen, which a [`Subject`] names.

use std::time::Duration;

use crate::{Direction, Error, ErrorKind, Expect, Orientation, Result, Session};

/// The locators and facts that the contract needs of an app.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Subject {
    /// The URL or deep link of the screen, unless the app starts on it.
    pub address: Option<String>,
    /// A text field that starts empty.
    pub field: String,
    /// A checkbox or switch that a restart returns to its first state.
    pub toggle: String,
    /// A button.
    pub button: String,
    /// What is not visible until that button is tapped.
    pub result: String,
    /// Something that takes scrolling to reach.
    pub far: String,
    /// What the backend lacks, and must refuse as unsupported: any of `hover`, `rotate` and `reload`.
    pub lacks: Vec<String>,
}

/// The names of the contract's clauses.
pub const CLAUSES: &[&str] = &[
    "snapshot",
    "tap",
    "type",
    "check",
    "scroll",
    "absence",
    "screenshot",
    "reset",
    "lacks",
];

/// Runs every clause, and gives the name and the error of each that fails.
pub async fn run(session: &Session, subject: &Subject) -> Vec<(&'static str, Error)> {
    let mut failures = Vec::new();
    for &clause in CLAUSES {
        let checked = async {
            open_screen(session, subject).await?;
            check(clause, session, subject).await
        };
        failures.extend(checked.await.err().map(|error| (clause, error)));
    }
    failures
}

async fn open_screen(session: &Session, subject: &Subject) -> Result<()> {
    match &subject.address {
        Some(address) => session.open(address).await?,
        None => session.reset().await?,
    }
    session.find(&subject.button).should_be_visible().await
}

fn require(holds: bool, promise: &str) -> Result<()> {
    if holds {
        Ok(())
    } else {
        Err(Error::new(
            ErrorKind::Assertion,
            format!("a driver must see to it that {promise}"),
        ))
    }
}

async fn check(clause: &str, session: &Session, subject: &Subject) -> Result<()> {
    let [field, toggle, button, result, far] = [
        &subject.field,
        &subject.toggle,
        &subject.button,
        &subject.result,
        &subject.far,
    ]
    .map(|locator| session.find(locator));
    match clause {
        "snapshot" => {
            let before = session.usage().await.requests;
            let snapshot = session.snapshot().await?;
            require(
                session.usage().await.requests > before,
                "a snapshot is counted as a request",
            )?;
            require(
                snapshot.dialect().platform() == Some(session.platform()),
                "the snapshot is of its platform",
            )?;
            require(
                button
                    .bounds()
                    .await?
                    .is_some_and(|bounds| !bounds.is_empty()),
                "a visible node has bounds",
            )?;
            require(
                field.inspect(|node| node.is_editable()).await?,
                "a field is editable",
            )
        }
        "tap" => {
            result.should_not_be_visible().await?;
            button.tap().await?;
            result.should_be_visible().await
        }
        "type" => {
            field.should_have_value("").await?;
            for text in ["first", "Zoë \"山田\" <b>&'\\"] {
                field.type_text(text).await?;
                field.should_have_value(text).await?;
            }
            field.clear().await?;
            field.should_have_value("").await
        }
        "check" => {
            let first = toggle.is_checked().await?;
            for wanted in [!first, !first, first] {
                if wanted {
                    toggle.check().await?
                } else {
                    toggle.uncheck().await?
                }
                toggle.should(Expect::Checked(wanted)).await?;
            }
            Ok(())
        }
        "scroll" => {
            far.scroll_to().await?;
            require(
                far.inspect(|node| node.visible_bounds().is_some()).await?,
                "scrolling brings a node into view",
            )?;
            button.scroll_to().await?;
            session.swipe(Direction::Up).await
        }
        "absence" => {
            let missing = session
                .find("id=no-app-has-this")
                .with_timeout(Duration::ZERO);
            require(!missing.exists().await?, "what is absent does not exist")?;
            require(
                missing
                    .tap()
                    .await
                    .is_err_and(|error| error.kind() == ErrorKind::NotFound),
                "a tap on nothing fails",
            )
        }
        "screenshot" => {
            let screenshot = session.screenshot().await?;
            require(
                screenshot.starts_with(b"\x89PNG") || screenshot.starts_with(b"\xff\xd8"),
                "a screenshot is a PNG or a JPEG",
            )
        }
        "reset" => {
            field.type_text("left over").await?;
            session.reset().await?;
            if subject.address.is_some() {
                open_screen(session, subject).await?;
            }
            field.should_have_value("").await
        }
        _ => {
            let tries = [
                ("hover", button.hover().await),
                ("rotate", session.rotate(Orientation::Portrait).await),
                ("reload", session.reload().await),
            ];
            tries.into_iter().try_for_each(|(name, outcome)| {
                match subject.lacks.iter().any(|lacked| lacked == name) {
                    true => require(
                        outcome.is_err_and(|error| error.kind() == ErrorKind::Unsupported),
                        &format!("{name} is refused as unsupported"),
                    ),
                    false => outcome,
                }
            })
        }
    }
}
