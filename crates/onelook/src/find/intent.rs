//! What a step claims about its element, which limits what a hint may offer in its place.

use super::pick::PickPurpose;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Intent {
    /// It sends input, so any name that picks the right control serves.
    Act(PickPurpose),
    /// It checks or reads a property of the element.
    Check(PickPurpose),
    /// It checks that the element shows. If that is named by words, the words are the whole check.
    See,
}

impl Intent {
    pub fn purpose(self) -> PickPurpose {
        match self {
            Self::Act(purpose) | Self::Check(purpose) => purpose,
            Self::See => PickPurpose::Text,
        }
    }
}
