//! Parses key names, and gives the codes that WebDriver, DevTools and Android use for each key.
//!
//! The `keyboard-types` crate does not fit: it has no way from a name to WebDriver's character, and no key codes for
//! Android, Meta, Insert, the function keys or the symbols over the digits.

use std::str::FromStr;

use onelook_config::internal::yaml;

use crate::{Error, ErrorKind};

/// One key: a named one or a character.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Stroke {
    /// The DOM's `key`.
    pub name: String,
    /// The character that stands for it in WebDriver's keyboard actions, or NUL for a button of a device.
    pub webdriver: char,
    /// The Windows virtual key code, which is the DOM's `keyCode`, or 0 if it has none.
    pub virtual_key: u32,
    /// The code of Android's `KeyEvent`.
    pub android: Option<u32>,
}

/// Name, WebDriver character, Windows virtual key, Android key code.
const NAMED: [(&str, char, u32, u32); 22] = [
    ("Enter", '\u{e006}', 13, 66),
    ("Tab", '\u{e004}', 9, 61),
    ("Escape", '\u{e00c}', 27, 111),
    ("Backspace", '\u{e003}', 8, 67),
    ("Delete", '\u{e017}', 46, 112),
    ("Insert", '\u{e016}', 45, 124),
    ("Home", '\u{e011}', 36, 3),
    ("End", '\u{e010}', 35, 123),
    ("PageUp", '\u{e00e}', 33, 92),
    ("PageDown", '\u{e00f}', 34, 93),
    ("ArrowLeft", '\u{e012}', 37, 21),
    ("ArrowUp", '\u{e013}', 38, 19),
    ("ArrowRight", '\u{e014}', 39, 22),
    ("ArrowDown", '\u{e015}', 40, 20),
    ("Shift", '\u{e008}', 16, 59),
    ("Control", '\u{e009}', 17, 113),
    ("Alt", '\u{e00a}', 18, 57),
    ("Meta", '\u{e03d}', 91, 117),
    // Buttons of a device, which a browser lacks.
    ("Back", '\0', 0, 4),
    ("Search", '\0', 0, 84),
    ("VolumeUp", '\0', 0, 24),
    ("VolumeDown", '\0', 0, 25),
];

const SYNONYMS: [(&str, &str); 12] = [
    (
        "controlormeta",
        if cfg!(target_os = "macos") {
            "Meta"
        } else {
            "Control"
        },
    ),
    ("return", "Enter"),
    ("esc", "Escape"),
    ("del", "Delete"),
    ("left", "ArrowLeft"),
    ("up", "ArrowUp"),
    ("right", "ArrowRight"),
    ("down", "ArrowDown"),
    ("ctrl", "Control"),
    ("option", "Alt"),
    ("cmd", "Meta"),
    ("command", "Meta"),
];

/// The punctuation keys of a US keyboard: the character, the one with Shift, `code` and `keyCode`.
const PUNCTUATION: [(char, char, &str, u32); 11] = [
    ('`', '~', "Backquote", 192),
    ('-', '_', "Minus", 189),
    ('=', '+', "Equal", 187),
    ('[', '{', "BracketLeft", 219),
    (']', '}', "BracketRight", 221),
    ('\\', '|', "Backslash", 220),
    (';', ':', "Semicolon", 186),
    ('\'', '"', "Quote", 222),
    (',', '<', "Comma", 188),
    ('.', '>', "Period", 190),
    ('/', '?', "Slash", 191),
];
/// What the digits 0 to 9 give with Shift on a US keyboard.
const SHIFTED_DIGITS: &str = ")!@#$%^&*(";

/// The `code` and `keyCode` of the US key that types a symbol: `!` gives `Digit1` and 49.
pub(crate) fn physical_key(symbol: char) -> Option<(String, u32)> {
    let over_a_digit = SHIFTED_DIGITS
        .find(symbol)
        .map(|digit| (format!("Digit{digit}"), 48 + digit as u32));
    let own = PUNCTUATION
        .iter()
        .find(|(plain, shifted, ..)| [plain, shifted].contains(&&symbol));
    own.map(|&(.., code, virtual_key)| (code.into(), virtual_key))
        .or(over_a_digit)
}

/// What a digit or a punctuation key types with Shift: `1` gives `!`.
fn with_shift(plain: char) -> Option<char> {
    let over_a_digit = plain
        .to_digit(10)
        .and_then(|it| SHIFTED_DIGITS.chars().nth(it as usize));
    over_a_digit.or_else(|| Some(PUNCTUATION.iter().find(|it| it.0 == plain)?.1))
}

impl Stroke {
    pub fn character(character: char) -> Self {
        let offset = |first: char| character.to_ascii_uppercase() as u32 - first as u32;
        let (virtual_key, android) = match character {
            'a'..='z' | 'A'..='Z' => (65 + offset('A'), Some(29 + offset('A'))),
            '0'..='9' => (48 + offset('0'), Some(7 + offset('0'))),
            ' ' => (32, Some(62)),
            _ => (
                physical_key(character).map_or(0, |(_, virtual_key)| virtual_key),
                None,
            ),
        };
        Self {
            name: character.to_string(),
            webdriver: character,
            virtual_key,
            android,
        }
    }

    /// The key for one character or a name. Case, spaces, `_` and `-` are ignored in a name, so `page down` works.
    pub fn named(name: &str) -> Option<Self> {
        let mut characters = name.chars();
        if let (Some(character), None) = (characters.next(), characters.next()) {
            return Some(Self::character(character));
        }
        let name = name.to_ascii_lowercase().replace([' ', '_', '-'], "");
        if name == "space" {
            return Some(Self::character(' '));
        }
        if let Some(number @ 1..=12) = name
            .strip_prefix('f')
            .and_then(|number| number.parse::<u32>().ok())
        {
            let webdriver = char::from_u32(0xE030 + number)?;
            return Some(Self {
                name: format!("F{number}"),
                webdriver,
                virtual_key: 111 + number,
                android: Some(130 + number),
            });
        }
        let name = SYNONYMS
            .iter()
            .find(|(synonym, _)| *synonym == name)
            .map_or(name.as_str(), |(_, name)| name);
        let &(name, webdriver, virtual_key, android) =
            NAMED.iter().find(|key| key.0.eq_ignore_ascii_case(name))?;
        Some(Self {
            name: name.to_owned(),
            webdriver,
            virtual_key,
            android: Some(android),
        })
    }

    pub fn is_character(&self) -> bool {
        self.name.chars().count() == 1
    }

    fn is_modifier(&self) -> bool {
        matches!(self.name.as_str(), "Shift" | "Control" | "Alt" | "Meta")
    }
}

/// A key or a combination, parsed from text such as `Enter`, `ArrowDown` or `Control+A`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Key {
    pub(crate) modifiers: Vec<Stroke>,
    pub(crate) stroke: Stroke,
}

impl Key {
    /// The same key with Shift held if a US keyboard needs that for its character, as for `A` or `?`.
    pub(crate) fn as_on_a_keyboard(&self) -> Self {
        let (mut key, character) = (self.clone(), self.stroke.webdriver);
        let needs_shift = character.is_ascii_uppercase()
            || SHIFTED_DIGITS.contains(character)
            || PUNCTUATION
                .iter()
                .any(|(_, shifted, ..)| *shifted == character);
        if needs_shift && !key.modifiers.iter().any(|held| held.name == "Shift") {
            key.modifiers.extend(Stroke::named("Shift"));
        }
        key
    }

    /// A key with no modifiers.
    pub(crate) fn alone(stroke: Stroke) -> Self {
        Self {
            modifiers: Vec::new(),
            stroke,
        }
    }
}

impl FromStr for Key {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        let invalid = |cause| Error::new(ErrorKind::InvalidInput, cause);
        let stroke = |name: &str| {
            let name = if name == " " { name } else { name.trim() };
            Stroke::named(name)
                .ok_or_else(|| invalid(yaml::unknown("key", name, &NAMED.map(|key| key.0))))
        };
        // The last character may itself be a plus.
        let split = text
            .char_indices()
            .rev()
            .skip(1)
            .find(|(_, character)| *character == '+')
            .map(|(at, _)| at);
        let Some(at) = split else {
            return stroke(text).map(Self::alone);
        };
        let modifiers: Vec<Stroke> = text[..at]
            .split('+')
            .map(stroke)
            .collect::<Result<_, _>>()?;
        if let Some(other) = modifiers.iter().find(|stroke| !stroke.is_modifier()) {
            return Err(invalid(format!(
                "`{}` is not Shift, Control, Alt or Meta",
                other.name
            )));
        }
        let mut stroke = stroke(&text[at + 1..])?;
        // "Control+A" means the key marked A, not a capital.
        if stroke.is_character() && stroke.webdriver.is_ascii_alphabetic() {
            let shifted = modifiers.iter().any(|modifier| modifier.name == "Shift");
            let letter = stroke.webdriver;
            stroke = Stroke::character(if shifted {
                letter.to_ascii_uppercase()
            } else {
                letter.to_ascii_lowercase()
            });
        }
        if let Some(symbol) =
            with_shift(stroke.webdriver).filter(|_| modifiers.iter().any(|it| it.name == "Shift"))
        {
            stroke = Stroke {
                android: stroke.android,
                ..Stroke::character(symbol)
            };
        }
        Ok(Self { modifiers, stroke })
    }
}

/// Refuses text with a character that would act as a key, and so submit a form or leave the field: a control character,
/// or one of those that WebDriver reserves for keys. `allowed` makes exceptions.
pub(crate) fn check_typeable(
    text: &str,
    field: impl std::fmt::Display,
    allowed: impl Fn(char) -> bool,
) -> Result<(), Error> {
    let acts_as_key =
        |character: char| character.is_control() || matches!(character, '\u{e000}'..='\u{e05d}');
    text.chars()
        .find(|&character| acts_as_key(character) && !allowed(character))
        .map_or(Ok(()), |character| {
            let cause = format!(
                "cannot type U+{:04X} into {field}: to press a key, use `I press`",
                u32::from(character)
            );
            Err(Error::new(ErrorKind::InvalidInput, cause))
        })
}
