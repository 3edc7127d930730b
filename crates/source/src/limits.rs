//! The largest page sources and locators that are accepted. Anything beyond them is refused at once, so that no input
//! can exhaust the stack or the memory.

/// The largest page source, in bytes.
pub const SOURCE_BYTES: usize = 256 << 20;
/// The deepest nesting of elements in XML, HTML and live pages.
pub const DEPTH: usize = 1000;
/// The deepest nesting of elements in a JSON page source.
pub const JSON_DEPTH: usize = 250;
/// The most attributes on one element.
pub const ATTRIBUTES: usize = 1000;
/// The longest locator, in bytes.
pub const LOCATOR_BYTES: usize = 4096;
/// The deepest nesting of brackets or filters in a locator.
pub const LOCATOR_NESTING: usize = 24;
/// The longest chain of operators in an XPath expression.
pub const XPATH_OPERATORS: usize = 100;
