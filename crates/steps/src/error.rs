//! The error of a step, with the flows that led to it.

use std::fmt;

use onelook::internal::ErrorExt;

/// Why a step or a hook failed.
///
/// Its text gives the cause on the first line, then the flows that led there, innermost first, and then the cause's
/// evidence. It is not masked. It does not implement [`std::error::Error`], so that `?` can turn any error into it.
pub struct StepError {
    cause: anyhow::Error,
    is_undefined: bool,
    /// The steps of flows that were running, innermost first.
    callers: Vec<Caller>,
}

/// One line of a [`StepError`]'s trace.
struct Caller {
    /// Its `FILE:LINE`.
    location: String,
    /// The step there, or what was being done.
    description: String,
}

/// The cause when `there should be no console errors` fails.
#[derive(Debug)]
pub(crate) struct ConsoleErrorsFound {
    pub count: u64,
    /// Some of the errors, worded as the session's diagnostics are.
    pub lines: Vec<String>,
}

impl fmt::Display for ConsoleErrorsFound {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (count, lines) = (self.count, self.lines.join("\n  "));
        let verb = if count == 1 { "is" } else { "are" };
        write!(
            f,
            "expected no console errors, but there {verb} {count}\n  {lines}"
        )
    }
}

impl std::error::Error for ConsoleErrorsFound {}

impl StepError {
    pub(crate) fn undefined(message: String) -> Self {
        Self {
            is_undefined: true,
            ..anyhow::Error::msg(message).into()
        }
    }

    /// Records the next caller outwards.
    pub(crate) fn called_from(
        mut self,
        location: impl fmt::Display,
        description: impl Into<String>,
    ) -> Self {
        self.callers.push(Caller {
            location: location.to_string(),
            description: description.into(),
        });
        self
    }

    /// Puts `context` and a colon before the cause, which keeps its type.
    pub(crate) fn prefixed(self, context: String) -> Self {
        Self {
            cause: self.cause.context(context),
            ..self
        }
    }

    /// Whether the step, or a step of a flow that it called, has no definition.
    pub fn is_undefined(&self) -> bool {
        self.is_undefined
    }

    /// The session's error, with its kind and evidence, if that is the cause.
    pub fn session_error(&self) -> Option<&onelook::Error> {
        self.cause.downcast_ref()
    }

    /// Whether its text already lists failed requests or console errors, so that a runner need not add them.
    pub fn lists_diagnostics(&self) -> bool {
        self.cause.is::<ConsoleErrorsFound>()
            || self
                .session_error()
                .is_some_and(|it| !it.diagnostics().is_empty())
    }
}

impl<E: Into<anyhow::Error>> From<E> for StepError {
    fn from(cause: E) -> Self {
        Self {
            cause: cause.into(),
            is_undefined: false,
            callers: Vec::new(),
        }
    }
}

impl fmt::Display for StepError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let cause = format!("{:#}", self.cause);
        let (first_line, evidence) = cause.split_at(cause.find('\n').unwrap_or(cause.len()));
        f.write_str(first_line)?;
        for caller in &self.callers {
            write!(f, "\n  in: {}: {}", caller.location, caller.description)?;
        }
        f.write_str(evidence)
    }
}

impl fmt::Debug for StepError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

#[cfg(test)]
mod tests {
    use super::StepError;

    #[test]
    fn callers_stand_between_the_cause_and_its_evidence() {
        let error = StepError::undefined("undefined step: x\n  did you mean: y".into())
            .called_from("a.yml:3", "x")
            .called_from("config.yml:7", "I pay")
            .prefixed("the hook before_run failed".into());
        assert!(error.is_undefined());
        assert_eq!(
            error.to_string(),
            "the hook before_run failed: undefined step: x\n  \
             in: a.yml:3: x\n  in: config.yml:7: I pay\n  did you mean: y"
        );
    }

    #[test]
    fn a_session_error_keeps_its_kind() {
        let cause = onelook::Error::from(onelook::Locator::parse("css=[").unwrap_err());
        let error = StepError::from(cause)
            .called_from("a.yml:3", "x")
            .prefixed("the hook before_run failed".into());
        assert_eq!(
            error.session_error().map(onelook::Error::kind),
            Some(onelook::ErrorKind::InvalidInput)
        );
    }
}
