//! Converts a key press to `Input.dispatchKeyEvent` commands.

use serde_json::{Value, json};

use crate::Key;
use crate::key::{Stroke, physical_key};

const META: u8 = 4;
const SHIFT: u8 = 8;

/// The key's bit in the command's `modifiers`, or 0 if it is no modifier.
fn modifier_bit(stroke: &Stroke) -> u8 {
    match stroke.name.as_str() {
        "Alt" => 1,
        "Control" => 2,
        "Meta" => META,
        "Shift" => SHIFT,
        _ => 0,
    }
}

/// The event's `code` on a US keyboard (UI Events, "KeyboardEvent code Values").
fn code(stroke: &Stroke) -> String {
    match stroke.webdriver {
        letter if letter.is_ascii_alphabetic() => format!("Key{}", letter.to_ascii_uppercase()),
        digit if digit.is_ascii_digit() => format!("Digit{digit}"),
        ' ' => "Space".into(),
        mark if stroke.is_character() => {
            physical_key(mark).map(|(code, _)| code).unwrap_or_default()
        }
        _ if modifier_bit(stroke) != 0 => format!("{}Left", stroke.name),
        _ => stroke.name.clone(),
    }
}

fn event(kind: &str, stroke: &Stroke, modifiers: u8) -> Value {
    json!({
        "type": kind,
        "key": stroke.name,
        "code": code(stroke),
        "windowsVirtualKeyCode": stroke.virtual_key,
        "modifiers": modifiers,
    })
}

/// The editing command for a shortcut on macOS. There the system maps keys to commands, and it never sees DevTools'
/// keys.
fn editing_command(stroke: &Stroke, held: u8) -> Option<&'static str> {
    Some(match (stroke.name.as_str(), held) {
        ("a", META) => "selectAll",
        ("c", META) => "copy",
        ("v", META) => "paste",
        ("x", META) => "cut",
        ("z", META) => "undo",
        ("Z", held) if held == META | SHIFT => "redo",
        _ => return None,
    })
}

pub(super) fn events(key: &Key) -> Vec<(&'static str, Value)> {
    events_on(cfg!(target_os = "macos"), key)
}

fn events_on(is_mac: bool, key: &Key) -> Vec<(&'static str, Value)> {
    let stroke = &key.stroke;
    // Insert a tab character as text, since the Tab key would move the focus.
    if stroke.name == "\t" {
        return vec![("Input.insertText", json!({"text": "\t"}))];
    }
    let (mut events, mut held) = (Vec::new(), 0);
    for modifier in &key.modifiers {
        held |= modifier_bit(modifier);
        events.push(event("rawKeyDown", modifier, held));
    }
    let text = if stroke.name == "Enter" {
        Some("\r")
    } else {
        stroke.is_character().then_some(stroke.name.as_str())
    };
    let mut down = event("rawKeyDown", stroke, held);
    if let Some(text) = text.filter(|_| held & !SHIFT == 0) {
        (down["type"], down["text"]) = ("keyDown".into(), text.into());
    }
    if let Some(command) = editing_command(stroke, held).filter(|_| is_mac) {
        down["commands"] = json!([command]);
    }
    events.extend([down, event("keyUp", stroke, held)]);
    for modifier in key.modifiers.iter().rev() {
        held &= !modifier_bit(modifier);
        events.push(event("keyUp", modifier, held));
    }
    events
        .into_iter()
        .map(|event| ("Input.dispatchKeyEvent", event))
        .collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_a_mac_gets_commands_with_its_editing_keys() {
        let commands = |is_mac, key: &str| -> Value {
            let events = events_on(is_mac, &key.parse::<Key>().unwrap().as_on_a_keyboard());
            let named = events.iter().filter_map(|it| it.1.get("commands"));
            named.map(|it| it[0].clone()).collect()
        };
        for (key, command) in [
            ("Meta+A", "selectAll"),
            ("Meta+c", "copy"),
            ("Meta+V", "paste"),
            ("Meta+X", "cut"),
            ("Meta+Z", "undo"),
            ("Meta+Shift+Z", "redo"),
        ] {
            assert_eq!(commands(true, key), json!([command]), "{key}");
            assert_eq!(commands(false, key), json!([]), "{key}");
        }
        assert_eq!(commands(true, "Control+A"), json!([]));
    }
}
