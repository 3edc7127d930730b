//! What the derive macro and onelook's other crates are built from. It may change in any release.

mod capabilities;
mod pages;
mod session;

pub use capabilities::SessionCapabilities;
pub use pages::PagesExt;
pub use session::SessionExt;

pub use crate::baseline::internal as baseline;
pub use crate::element::Interaction;
pub use crate::error::ErrorExt;
pub use crate::explain::nearest;
pub use crate::find::{ElementName, SourceLocation, suggested_name, suggested_phrase};
pub use crate::outline::{is_in_outline, is_meaningful, outline, outline_of, state_suffix};
pub use crate::page_object::{PageField, PageScope};
pub use crate::pages::{
    ElementModel, Flow, FlowStep, Hop, MentionedNames, PageModel, RecordedScreen,
};
pub use crate::screenshot::masked_screenshot;
pub use crate::sign_in::PendingSignIn;
