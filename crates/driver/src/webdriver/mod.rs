//! The W3C WebDriver protocol over HTTP, which the Selenium and Appium backends share.
//!
//! thirtyfour carries the traffic, through an HTTP client of our own.

pub(crate) mod actions;
mod client;
mod counter;
mod response;
mod session;
mod values;
mod websocket;

pub(crate) use client::{diagnose, status};
pub(crate) use counter::RequestCounter;
pub(crate) use session::WebDriverSession;
pub(crate) use values::{
    decode_screenshot, element_path, element_reference, has_element, zip_base64,
};
pub(crate) use websocket::{WebSocket, open_websocket};
