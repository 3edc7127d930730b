//! The parts of a baseline's failure messages that depend on who is calling.

/// What a failure tells its reader to do. A runner has options and a syntax of its own, so it brings its own words.
pub struct BaselineAdvice {
    /// How to write a baseline that is missing or empty.
    pub to_write: &'static str,
    /// How to accept a difference.
    pub to_accept: &'static str,
    /// What to do when two checks of one update saw different things under one name.
    pub to_rename: &'static str,
    /// How to ignore an element that keeps changing.
    pub to_ignore: &'static str,
    /// What the reader calls one comparison, as in "this check could not fail".
    pub check_noun: &'static str,
}

/// The advice for callers of the library's public methods.
pub(super) const LIBRARY_ADVICE: BaselineAdvice = BaselineAdvice {
    to_write: "write it with `Baselines::update(true)`",
    to_accept: "if this is meant, run with `Baselines::update(true)`",
    to_rename: "another check of this update saw something else under this name, so give each a name of its own",
    to_ignore: "pass what never rests in `ignored`",
    check_noun: "check",
};
