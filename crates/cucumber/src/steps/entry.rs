//! A built-in step, as data. The runner, `check`, masking, `steps` and the manual all read this and nothing else.

use anyhow::Result;
use futures::future::LocalBoxFuture;

use super::call::Call;
use super::pattern::Pattern;
use super::rows::Shape;

type Run = Box<dyn for<'a> Fn(Call<'a>) -> LocalBoxFuture<'a, Result<()>> + Send + Sync>;

pub(super) enum Action {
    Run(Run),
    /// It runs other steps, so the glossary does it.
    GoToPage,
}

/// Where a step can pass. Elsewhere its driver refuses it.
#[derive(Clone, Copy)]
pub(super) enum Works {
    Anywhere,
    /// In a browser or a web view.
    OnTheWeb,
    OnDevices,
}

pub(super) struct Entry {
    /// As the manual writes it.
    pub text: String,
    pub pattern: Pattern,
    pub help: &'static str,
    pub table: Option<Shape>,
    pub takes_doc_string: bool,
    pub works: Works,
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
            works: Works::Anywhere,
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

    pub fn works(self, works: Works) -> Self {
        Self { works, ..self }
    }
}
