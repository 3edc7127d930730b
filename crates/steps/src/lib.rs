//! The Gherkin reader, step registry and built-in steps of onelook.
