//! What onelook's other crates use. It is not part of the public API, and may change in any release.

pub use crate::ability::{
    Animations, InternalAbilities, Network, Operation, PageScale, Recorder, StoppedPage,
};
pub use crate::ability_call::{AbilityCall, StartCall, call_ability};
pub use crate::screenless::ScreenlessDriver;
pub use crate::selenium::{allows_one_session, why_no_downloads, why_no_network_events};
pub use crate::traffic::{
    LatestRequest, MatchedRequests, RecordedEvent, RequestFilter, Route, RouteAction,
};
