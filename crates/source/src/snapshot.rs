//! The snapshot: one screen, parsed once.

use std::fmt;
use std::sync::Arc;

use serde::{Deserialize, Serialize};

use crate::arena::{Arena, DOCUMENT};
use crate::query::{self, Indexes};
use crate::{Locator, LocatorError, Node, NodeId, ParseError, Rect, decode, parse};

/// Where a user interface runs.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Platform {
    /// A browser, on any device.
    Web,
    /// A native iOS app.
    Ios,
    /// A native Android app.
    Android,
}

impl Platform {
    /// The spelling in config, page files and tags.
    pub fn as_str(self) -> &'static str {
        match self {
            Self::Web => "web",
            Self::Ios => "ios",
            Self::Android => "android",
        }
    }

    /// The platform of that name, in any case.
    pub fn from_name(name: &str) -> Option<Self> {
        [Self::Web, Self::Ios, Self::Android]
            .into_iter()
            .find(|known| name.eq_ignore_ascii_case(known.as_str()))
    }
}

impl fmt::Display for Platform {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.as_str())
    }
}

/// The kind of page source that a snapshot was read from.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Dialect {
    /// A live page, with layout and live values.
    Web,
    /// Static markup, with neither.
    Html,
    /// XML from Appium's XCUITest driver or WebDriverAgent.
    XcuiTest,
    /// WebDriverAgent's JSON.
    WdaJson,
    /// Apple's retired UIAutomation, as JSON or XML.
    UiAutomation,
    /// XML from Appium's UiAutomator2 driver.
    UiAutomator2,
    /// XML from `adb shell uiautomator dump`.
    UiAutomatorDump,
    /// XML from Appium's Espresso driver.
    Espresso,
    /// XML from Appium's Mac2 driver.
    Mac2,
    /// XML from a Windows UI Automation driver.
    Windows,
    /// Any other XML.
    Xml,
}

impl Dialect {
    /// The platform that writes this dialect, if onelook has one for it.
    pub fn platform(self) -> Option<Platform> {
        match self {
            Self::Web | Self::Html => Some(Platform::Web),
            Self::XcuiTest | Self::WdaJson | Self::UiAutomation => Some(Platform::Ios),
            Self::UiAutomator2 | Self::UiAutomatorDump | Self::Espresso => Some(Platform::Android),
            Self::Mac2 | Self::Windows | Self::Xml => None,
        }
    }

    pub(crate) fn is_web(self) -> bool {
        matches!(self, Self::Web | Self::Html)
    }
}

struct Shared {
    arena: Arena,
    indexes: Indexes,
}

/// An immutable tree of one screen. Clones share it.
///
/// It serialises to the versioned format that [`Snapshot::to_json`] writes and [`Snapshot::parse`] reads.
#[derive(Clone)]
pub struct Snapshot(Arc<Shared>);

impl Snapshot {
    pub(crate) fn new(arena: Arena) -> Self {
        Self(Arc::new(Shared {
            arena,
            indexes: Indexes::default(),
        }))
    }

    pub(crate) fn arena(&self) -> &Arena {
        &self.0.arena
    }

    pub(crate) fn indexes(&self) -> &Indexes {
        &self.0.indexes
    }

    pub(crate) fn at(&self, index: u32) -> Node<'_> {
        Node {
            snapshot: self,
            index,
        }
    }

    /// Reads a page source of any [`Dialect`], a saved snapshot, or a WebDriver reply that holds one.
    pub fn parse(source: &str) -> Result<Self, ParseError> {
        parse::any(source)
    }

    /// Like [`Snapshot::parse`], from UTF-8 or UTF-16. The invalid bytes that devices send become U+FFFD, and
    /// text in a legacy code page is an error unless it declares which.
    pub fn parse_bytes(source: &[u8]) -> Result<Self, ParseError> {
        parse::check_size(source.len())?;
        let text = decode::text(source).or_else(|lossy| match decode::legacy_byte(source) {
            // Only UTF-16 has zero bytes.
            Some(offset) if !source.contains(&0) => {
                let before = String::from_utf8_lossy(&source[..offset]);
                let cause =
                    "this is not valid UTF-8, and may be in a legacy code page: save the file as UTF-8";
                decode::as_declared(source).ok_or_else(|| ParseError::malformed(cause).at(&before, before.len()))
            }
            _ => Ok(lossy.into()),
        })?;
        Self::parse(&text)
    }

    /// What this was read from.
    pub fn dialect(&self) -> Dialect {
        self.arena().dialect
    }

    /// The address of a live page.
    pub fn url(&self) -> Option<&str> {
        self.arena().url.as_deref()
    }

    /// The title of a web page.
    pub fn title(&self) -> Option<&str> {
        self.arena().title.as_deref()
    }

    /// The page that was showing, in a recorded snapshot.
    pub fn page(&self) -> Option<&str> {
        self.arena().page.as_deref()
    }

    /// The screen, or the browser's viewport.
    pub fn viewport(&self) -> Option<Rect> {
        self.arena().viewport
    }

    /// The outermost element.
    pub fn root(&self) -> Node<'_> {
        // A source without elements is refused when it is parsed.
        self.at(self.arena().elements().next().unwrap_or(DOCUMENT))
    }

    /// Every element in document order, those in shadow roots and frames included.
    pub fn nodes(&self) -> impl DoubleEndedIterator<Item = Node<'_>> {
        self.arena().elements().map(|index| self.at(index))
    }

    /// The node that has this id in this snapshot.
    pub fn node(&self, id: NodeId) -> Option<Node<'_>> {
        let exists = (id.0 as usize) < self.arena().slots.len() && self.arena().is_element(id.0);
        exists.then(|| self.at(id.0))
    }

    /// The matches in document order, hidden ones included.
    ///
    /// # Errors
    /// For a server locator, and for an XPath that selects something other than elements.
    pub fn find_all(&self, locator: &Locator) -> Result<Vec<Node<'_>>, LocatorError> {
        query::find(self, DOCUMENT, locator)
    }

    /// The nodes that show `phrase` as a run of whole words, in any case. Hidden ones are included.
    pub fn find_phrase(&self, phrase: &str) -> Vec<Node<'_>> {
        query::find_phrase(self, phrase)
    }

    /// Whether both are clones of one capture.
    #[doc(hidden)]
    pub fn is_same(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.0, &other.0)
    }
}

impl fmt::Debug for Snapshot {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(
            f,
            "Snapshot({:?}, {} elements)",
            self.dialect(),
            self.nodes().count()
        )
    }
}
