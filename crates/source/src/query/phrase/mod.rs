//! Answers a phrase from the model of the screen: first its places, and then its element within them.

mod beside;
mod containers;
mod controls;
mod places;
mod search;

pub use places::PlaceError;
pub use search::PhraseSearch;
