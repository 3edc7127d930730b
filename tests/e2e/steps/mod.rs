//! The steps around a screen: sign-ins, data, downloads and interruptions.

mod check;
mod data;
mod downloads;
mod interruptions;
mod quoting;
mod sign_in;
