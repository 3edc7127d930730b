//! What users really bring: files as they type them, machines as they are, and suites at their size.

mod files;
mod first_run;
mod fuzzing;
mod growth;
mod masking;
