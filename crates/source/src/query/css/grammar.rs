//! The types and parser settings that the `selectors` crate asks its user to supply.

use cssparser::{ParseError, ToCss};
use precomputed_hash::PrecomputedHash;
use selectors::parser::{NonTSPseudoClass, PseudoElement, SelectorImpl, SelectorParseErrorKind};
use std::fmt;
use std::hash::BuildHasher;

/// A name or a value in a selector.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(super) struct CssString(pub String);

impl From<&str> for CssString {
    fn from(text: &str) -> Self {
        Self(text.to_owned())
    }
}

impl AsRef<str> for CssString {
    fn as_ref(&self) -> &str {
        &self.0
    }
}

impl ToCss for CssString {
    fn to_css<W: fmt::Write>(&self, out: &mut W) -> fmt::Result {
        cssparser::serialize_identifier(&self.0, out)
    }
}

impl PrecomputedHash for CssString {
    fn precomputed_hash(&self) -> u32 {
        rustc_hash::FxBuildHasher.hash_one(&self.0) as u32
    }
}

/// The pseudo-classes of state that a snapshot can answer. Structural ones such as `:first-child` are built in.
const PSEUDO_CLASSES: &str = "checked disabled enabled focus focus-within indeterminate invalid link any-link \
    open optional placeholder-shown read-only read-write required valid visible";

/// One of `PSEUDO_CLASSES`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) struct PseudoClass(pub &'static str);

impl ToCss for PseudoClass {
    fn to_css<W: fmt::Write>(&self, out: &mut W) -> fmt::Result {
        write!(out, ":{}", self.0)
    }
}

impl NonTSPseudoClass for PseudoClass {
    fn is_active_or_hover(&self) -> bool {
        false
    }

    fn is_user_action_state(&self) -> bool {
        false
    }
}

/// No pseudo-element is supported.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) enum NoPseudoElement {}

impl ToCss for NoPseudoElement {
    fn to_css<W: fmt::Write>(&self, _: &mut W) -> fmt::Result {
        match *self {}
    }
}

impl PseudoElement for NoPseudoElement {}

#[derive(Clone, Debug)]
pub(super) struct SelectorTypes;

impl SelectorImpl for SelectorTypes {
    type ExtraMatchingData<'a> = ();
    type AttrValue = CssString;
    type Identifier = CssString;
    type LocalName = CssString;
    type NamespaceUrl = CssString;
    type NamespacePrefix = CssString;
    type BorrowedNamespaceUrl = CssString;
    type BorrowedLocalName = CssString;
    type NonTSPseudoClass = PseudoClass;
    type PseudoElement = NoPseudoElement;
}

pub(super) enum SelectorError {
    Syntax,
    /// A pseudo-class that a snapshot cannot answer, such as `hover`.
    Unsupported(String),
}

impl From<SelectorParseErrorKind> for SelectorError {
    fn from(_: SelectorParseErrorKind) -> Self {
        Self::Syntax
    }
}

pub(super) struct SelectorParser;

impl<'i> selectors::Parser<'i> for SelectorParser {
    type Impl = SelectorTypes;
    type Error = SelectorError;

    fn parse_nth_child_of(&self) -> bool {
        true
    }

    fn parse_is_and_where(&self) -> bool {
        true
    }

    fn parse_has(&self) -> bool {
        true
    }

    /// A browser drops a bad selector inside `:is()`. Here that would let a check for absence pass.
    fn allow_forgiving_selectors(&self) -> bool {
        false
    }

    fn parse_non_ts_pseudo_class(
        &self,
        name: &str,
    ) -> Result<PseudoClass, ParseError<SelectorError>> {
        let known = PSEUDO_CLASSES
            .split(' ')
            .find(|known| known.eq_ignore_ascii_case(name));
        known
            .map(PseudoClass)
            .ok_or_else(|| ParseError::custom(SelectorError::Unsupported(name.to_owned())))
    }

    fn parse_non_ts_functional_pseudo_class(
        &self,
        name: &str,
        _: &mut cssparser::Parser<'i>,
        _: bool,
    ) -> Result<PseudoClass, ParseError<SelectorError>> {
        Err(ParseError::custom(SelectorError::Unsupported(format!(
            "{name}()"
        ))))
    }
}
