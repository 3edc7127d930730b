//! Baselines: what a screen or an element was, as an outline or a picture, and how it differs now.

pub(crate) mod name;
pub(crate) mod outline;
pub(crate) mod picture;
mod store;

use onelook::internal::Objection;

pub(crate) use store::Baselines;

const MOST_DETAILS: usize = 12;

fn at_most(mut details: Vec<String>) -> Vec<String> {
    if details.len() > MOST_DETAILS + 1 {
        let more = details.split_off(MOST_DETAILS).len();
        details.push(format!("and {more} more"));
    }
    details
}

fn verdict(objection: anyhow::Result<Option<Objection>>) -> Result<(), Objection> {
    let objection = objection.map_err(|error| Objection::Fatal(format!("{error:#}")))?;
    objection.map_or(Ok(()), Err)
}
