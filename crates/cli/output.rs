//! Printing errors and JSON so that text from an app cannot control the terminal.

use std::io::Write;

use onelook_report::{print, printable};

/// Prints a line to standard error.
pub fn print_error(text: &str) {
    let _ = writeln!(std::io::stderr(), "{}", printable(text));
}

/// Prints one indented JSON value to standard output.
pub fn print_json(value: &impl serde::Serialize) -> anyhow::Result<()> {
    let mut text = String::new();
    // JSON need not escape DEL, the C1 controls or the bidirectional overrides, but a terminal would act on them.
    for character in serde_json::to_string_pretty(value)?.chars() {
        match character {
            '\u{7f}'..='\u{9f}' | '\u{202d}' | '\u{202e}' => {
                text += &format!("\\u{:04x}", u32::from(character))
            }
            other => text.push(other),
        }
    }
    print(&(text + "\n"));
    Ok(())
}
