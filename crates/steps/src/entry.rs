//! A built-in step, as data. The runner, `check`, masking, `steps` and the manual all read this and nothing else.

use anyhow::Result;
use futures::future::LocalBoxFuture;

use super::call::Call;
use super::pattern::Pattern;
use super::rows::Shape;

type Run = Box<dyn for<'a> Fn(Call<'a>) -> LocalBoxFuture<'a, Result<()>> + Send + Sync>;

pub(super) enum Action {
    Run(Run),
    /// These run other steps, so the glossary does them.
    GoToPage,
    SignIn,
}

/// Where a step can pass. Elsewhere its driver refuses it.
#[derive(Clone, Copy)]
pub(super) enum Works {
    Anywhere,
    /// In a browser or a web view.
    OnTheWeb,
    OnDevices,
}

/// What a step takes of a target, where `check` can tell before a run that it is lacking.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Need {
    /// A browser, or a web view that the scenario has entered.
    Page,
    /// The step enters one.
    WebView,
    Downloads,
    /// DevTools or BiDi.
    Events,
    Appium,
}

/// What a step does with its element, from the least telling to the most.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Work {
    Tap,
    /// Giving it a value of any kind.
    Fill,
    Type,
    Check,
}

pub(super) struct Entry {
    /// As the manual writes it.
    pub text: String,
    pub pattern: Pattern,
    pub help: &'static str,
    pub table: Option<Shape>,
    pub takes_doc_string: bool,
    /// Whether it also runs without its table or doc string.
    pub is_optional: bool,
    pub needs_a_screen: bool,
    /// Whether it runs a program or a script of the step's own.
    pub runs_code: bool,
    pub need: Option<Need>,
    pub works: Works,
    pub work: Option<Work>,
    pub action: Action,
}

/// `words` has a [placeholder](super::kind::placeholder) in braces for each argument, and `a|b` for either word.
pub(super) fn step<F>(words: &str, help: &'static str, action: F) -> Entry
where
    F: AsyncFn(Call<'_>) -> Result<()> + Copy + Send + Sync + 'static,
{
    Entry::new(
        words,
        help,
        Action::Run(Box::new(move |call| {
            Box::pin(async move { action(call).await })
        })),
    )
}

impl Entry {
    pub fn new(words: &str, help: &'static str, action: Action) -> Self {
        let (pattern, text) = Pattern::built_in(words);
        Self {
            text,
            pattern,
            help,
            table: None,
            takes_doc_string: false,
            is_optional: false,
            needs_a_screen: true,
            runs_code: false,
            need: None,
            works: Works::Anywhere,
            work: None,
            action,
        }
    }

    pub fn with_table(self, shape: Shape) -> Self {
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

    pub fn optional(self) -> Self {
        Self {
            is_optional: true,
            ..self
        }
    }

    pub fn screenless(self) -> Self {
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

    pub fn needs(self, need: Need) -> Self {
        Self {
            need: Some(need),
            ..self
        }
    }

    pub fn doing(self, work: Work) -> Self {
        Self {
            work: Some(work),
            ..self
        }
    }

    pub fn works(self, works: Works) -> Self {
        Self { works, ..self }
    }
}
