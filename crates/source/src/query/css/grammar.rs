//! The parts of a selector that the engine leaves to its host.

use std::fmt;
use std::hash::BuildHasher;

use cssparser::{ParseError, ToCss};
use precomputed_hash::PrecomputedHash;
use selectors::parser::{NonTSPseudoClass, PseudoElement, SelectorImpl, SelectorParseErrorKind};

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(super) struct Word(pub String);

impl From<&str> for Word {
    fn from(text: &str) -> Self {
        Self(text.to_owned())
    }
}

impl AsRef<str> for Word {
    fn as_ref(&self) -> &str {
        &self.0
    }
}

impl ToCss for Word {
    fn to_css<W: fmt::Write>(&self, out: &mut W) -> fmt::Result {
        cssparser::serialize_identifier(&self.0, out)
    }
}

impl PrecomputedHash for Word {
    fn precomputed_hash(&self) -> u32 {
        rustc_hash::FxBuildHasher.hash_one(&self.0) as u32
    }
}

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

#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) enum NoPseudoElement {}

impl ToCss for NoPseudoElement {
    fn to_css<W: fmt::Write>(&self, _: &mut W) -> fmt::Result {
        match *self {}
    }
}

impl PseudoElement for NoPseudoElement {}

#[derive(Clone, Debug)]
pub(super) struct Parts;

impl SelectorImpl for Parts {
    type ExtraMatchingData<'a> = ();
    type AttrValue = Word;
    type Identifier = Word;
    type LocalName = Word;
    type NamespaceUrl = Word;
    type NamespacePrefix = Word;
    type BorrowedNamespaceUrl = Word;
    type BorrowedLocalName = Word;
    type NonTSPseudoClass = PseudoClass;
    type PseudoElement = NoPseudoElement;
}

pub(super) enum Fault {
    Syntax,
    Unsupported(String),
}

impl From<SelectorParseErrorKind> for Fault {
    fn from(_: SelectorParseErrorKind) -> Self {
        Self::Syntax
    }
}

pub(super) struct Grammar;

impl<'i> selectors::Parser<'i> for Grammar {
    type Impl = Parts;
    type Error = Fault;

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

    fn parse_non_ts_pseudo_class(&self, name: &str) -> Result<PseudoClass, ParseError<Fault>> {
        let known = PSEUDO_CLASSES
            .split(' ')
            .find(|known| known.eq_ignore_ascii_case(name));
        known
            .map(PseudoClass)
            .ok_or_else(|| ParseError::custom(Fault::Unsupported(name.to_owned())))
    }

    fn parse_non_ts_functional_pseudo_class(
        &self,
        name: &str,
        _: &mut cssparser::Parser<'i>,
        _: bool,
    ) -> Result<PseudoClass, ParseError<Fault>> {
        Err(ParseError::custom(Fault::Unsupported(format!("{name}()"))))
    }
}
