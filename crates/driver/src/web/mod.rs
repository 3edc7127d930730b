//! Drives a web page. Selenium targets, mobile browsers and web views all use this.
//!
//! WebDriver's page source has no geometry, live values or shadow trees. So a script in the page, the *agent*, captures
//! the tree and aims input. From the ground up:
//!
//! | Module | Job |
//! |---|---|
//! | `protocol` | The calls to the agent, and its replies |
//! | `quirks` | How browsers differ |
//! | `script` | The agent and the other page scripts, bundled from `js/` |
//! | `channel` | Carries calls and input over WebDriver, WebDriver BiDi or the DevTools Protocol |
//! | `page` | Decides what to send for each snapshot, input and command |

mod channel;
mod page;
mod protocol;
mod quirks;
mod script;

pub(crate) use channel::ChannelOptions;
pub(crate) use page::{Page, PageOptions, PointerMode};
