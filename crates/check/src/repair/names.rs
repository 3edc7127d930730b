//! When two ids or labels are one name, spelt another way.

/// What an element is for.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Sort {
    Pressed,
    Filled,
    Toggled,
    Read,
}

/// Words that ids carry to say what sort of thing they name.
const HINTS: [(Sort, &str); 4] = [
    (Sort::Pressed, "btn button link lnk"),
    (
        Sort::Filled,
        "input field fld textfield textbox dropdown picker",
    ),
    (Sort::Toggled, "checkbox chk cb switch toggle"),
    (Sort::Read, "label lbl tv heading"),
];

fn hint(word: &str) -> Option<Sort> {
    HINTS
        .iter()
        .find(|(_, words)| words.split(' ').any(|it| it == word))
        .map(|it| it.0)
}

/// Small letters, split at marks, humps and digits. Symbols such as `+` are words, since a button may have no other.
fn words(name: &str) -> Vec<String> {
    let (mut words, mut last) = (Vec::<String>::new(), ' ');
    let is_mark = |it: char| it.is_whitespace() || "-_.:/*!?,'\"()…’".contains(it);
    for character in name.chars() {
        let goes_on = (last.is_numeric() && character.is_numeric())
            || (last.is_alphabetic()
                && character.is_alphabetic()
                && !(last.is_lowercase() && character.is_uppercase()));
        match words.last_mut().filter(|_| goes_on) {
            _ if is_mark(character) => {}
            Some(word) => word.extend(character.to_lowercase()),
            None => words.push(character.to_lowercase().collect()),
        }
        last = character;
    }
    words
}

/// "1.0" and "10" stay apart.
fn joined<'a>(words: impl Iterator<Item = &'a String>) -> String {
    words.fold(String::new(), |so_far, word| {
        let gap = so_far.ends_with(char::is_numeric) && word.starts_with(char::is_numeric);
        format!("{so_far}{}{word}", if gap { " " } else { "" })
    })
}

pub(super) struct Name {
    whole: String,
    /// Without the words that only say its sort.
    core: Vec<String>,
    pub sort: Option<Sort>,
}

impl Name {
    /// In words that a person reads, "Link" and "Label" mean themselves.
    pub fn of_words(text: &str) -> Self {
        let core = words(text);
        Self {
            whole: joined(core.iter()),
            core,
            sort: None,
        }
    }

    pub fn of_id(id: &str) -> Self {
        let words = words(id.split_once(":id/").map_or(id, |(_, own)| own));
        // At the start, a whole word is likelier a verb: `link-account`, `switch-user`.
        let is_hint = |at: usize, word: &str| {
            words.len() > 1
                && hint(word).is_some()
                && (at == words.len() - 1 || (at == 0 && (word.len() <= 3 || word == "button")))
        };
        let (hints, core): (Vec<_>, Vec<_>) = words
            .iter()
            .enumerate()
            .partition(|(at, word)| is_hint(*at, word));
        Self {
            whole: joined(words.iter()),
            core: core.into_iter().map(|it| it.1.clone()).collect(),
            sort: hints.last().and_then(|it| hint(it.1)),
        }
    }

    pub fn is_respelling_of(&self, other: &Self) -> bool {
        !self.whole.is_empty() && self.whole == other.whole
    }

    pub fn means(&self, other: &Self) -> bool {
        self.is_respelling_of(other)
            || (!self.core.is_empty() && joined(self.core.iter()) == joined(other.core.iter()))
    }

    /// How many of its words the other has too, and how many it lacks.
    pub fn overlap(&self, other: &Self) -> (usize, usize) {
        let shared = self
            .core
            .iter()
            .filter(|it| other.core.contains(it))
            .count();
        (shared, self.core.len() - shared)
    }
}
