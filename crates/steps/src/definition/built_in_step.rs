//! A built-in step, as data. Running, `onelook check`, masking, `onelook steps` and the manual all read this.

use anyhow::Result;
use futures::future::LocalBoxFuture;

use super::call::StepCall;
use super::pattern::StepPattern;
use super::table::TableShape;

type StepFunction =
    Box<dyn for<'a> Fn(StepCall<'a>) -> LocalBoxFuture<'a, Result<()>> + Send + Sync>;

/// What a step does. The last two run other steps, so they are implemented on the registry.
pub(crate) enum StepAction {
    Run(StepFunction),
    /// Follows routes and URLs to a page.
    GoToPage,
    /// Runs a login of the config.
    SignIn,
}

/// Where the manual says that a step works. This is not enforced here: elsewhere, the driver refuses the step.
#[derive(Clone, Copy)]
pub(crate) enum Availability {
    Anywhere,
    /// In a browser or a web view.
    Web,
    Devices,
}

/// What a step needs of its target, where `onelook check` can tell before a run that it is missing.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Requirement {
    /// A browser, or a web view that the scenario has entered.
    WebPage,
    /// The step enters a web view, which gives the later steps a web page.
    EntersWebView,
    Downloads,
    /// Network and console events, which take DevTools or BiDi.
    Events,
    Appium,
}

/// What a step does with its element. A later variant says more about what kind of control the element must be.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum StepInteraction {
    /// Taps or clicks it.
    Tap,
    /// Gives it a value of any kind.
    Fill,
    /// Types into it.
    Type,
    /// Checks or unchecks it.
    Check,
}

/// The definition of a built-in step. [`step`] makes one, and its methods set the rest.
pub(crate) struct BuiltInStep {
    /// The pattern as the manual writes it.
    pub text: String,
    pub pattern: StepPattern,
    pub help: &'static str,
    pub table: Option<TableShape>,
    pub takes_doc_string: bool,
    /// Whether it also runs without its table or doc string.
    pub is_optional: bool,
    /// Whether it needs a browser or a device, which the hooks `before_run` and `after_run` do not have.
    pub needs_a_screen: bool,
    /// Whether it runs a command or a script, which a confined session refuses.
    pub runs_code: bool,
    pub requirement: Option<Requirement>,
    pub availability: Availability,
    pub interaction: Option<StepInteraction>,
    pub action: StepAction,
}

/// Defines a step. `words` has a [placeholder](super::argument::placeholder) in braces for each argument, and `a|b` for
/// either word. `help` is its description in the manual.
pub(crate) fn step<F>(words: &str, help: &'static str, action: F) -> BuiltInStep
where
    F: AsyncFn(StepCall<'_>) -> Result<()> + Copy + Send + Sync + 'static,
{
    BuiltInStep::new(
        words,
        help,
        StepAction::Run(Box::new(move |call| {
            Box::pin(async move { action(call).await })
        })),
    )
}

impl BuiltInStep {
    pub fn new(words: &str, help: &'static str, action: StepAction) -> Self {
        let (pattern, text) = StepPattern::built_in(words);
        Self {
            text,
            pattern,
            help,
            table: None,
            takes_doc_string: false,
            is_optional: false,
            needs_a_screen: true,
            runs_code: false,
            requirement: None,
            availability: Availability::Anywhere,
            interaction: None,
            action,
        }
    }

    pub fn with_table(self, shape: TableShape) -> Self {
        Self {
            table: Some(shape),
            ..self
        }
    }

    pub fn with_doc_string(self) -> Self {
        Self {
            takes_doc_string: true,
            ..self
        }
    }

    /// Lets the step run without its table or doc string.
    pub fn optional(self) -> Self {
        Self {
            is_optional: true,
            ..self
        }
    }

    pub fn without_screen(self) -> Self {
        Self {
            needs_a_screen: false,
            ..self
        }
    }

    pub fn running_code(self) -> Self {
        Self {
            runs_code: true,
            ..self
        }
    }

    pub fn requires(self, requirement: Requirement) -> Self {
        Self {
            requirement: Some(requirement),
            ..self
        }
    }

    pub fn interacts(self, interaction: StepInteraction) -> Self {
        Self {
            interaction: Some(interaction),
            ..self
        }
    }

    pub fn web_only(self) -> Self {
        Self {
            availability: Availability::Web,
            ..self
        }
    }

    pub fn devices_only(self) -> Self {
        Self {
            availability: Availability::Devices,
            ..self
        }
    }
}
