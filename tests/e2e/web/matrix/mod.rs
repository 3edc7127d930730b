//! Pages and apps that other people wrote.

mod agreement;
mod todomvc;
