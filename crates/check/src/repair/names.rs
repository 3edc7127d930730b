//! Decides whether two ids or labels are the same name, spelt another way.

/// What an element is for.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum ElementKind {
    /// It is pressed, as a button or a link is.
    Button,
    /// It takes a value, as a text field or a dropdown does.
    Field,
    /// It is checked or unchecked.
    Toggle,
    /// It is only read.
    Text,
}

/// Words that ids carry to say what kind of element they name, as `btn` does in `save-btn`.
const KIND_WORDS: [(ElementKind, &str); 4] = [
    (ElementKind::Button, "btn button link lnk"),
    (
        ElementKind::Field,
        "input field fld textfield textbox dropdown picker",
    ),
    (ElementKind::Toggle, "checkbox chk cb switch toggle"),
    (ElementKind::Text, "label lbl tv heading"),
];

/// A kind word of up to this many letters is an abbreviation, which cannot be mistaken for a verb.
const MAX_ABBREVIATION_LENGTH: usize = 3;

fn kind_named_by(word: &str) -> Option<ElementKind> {
    KIND_WORDS
        .iter()
        .find(|(_, words)| words.split(' ').any(|it| it == word))
        .map(|(kind, _)| *kind)
}

/// Splits a name into lower-case words at punctuation, changes of case and digits: `userName2` gives `user`, `name`,
/// `2`.
///
/// A symbol such as `+` is a word, since a button may have no other.
fn split_words(name: &str) -> Vec<String> {
    let (mut words, mut last) = (Vec::<String>::new(), ' ');
    let is_separator = |it: char| it.is_whitespace() || "-_.:/*!?,'\"()…’".contains(it);
    for character in name.chars() {
        let continues_word = (last.is_numeric() && character.is_numeric())
            || (last.is_alphabetic()
                && character.is_alphabetic()
                && !(last.is_lowercase() && character.is_uppercase()));
        match words.last_mut().filter(|_| continues_word) {
            _ if is_separator(character) => {}
            Some(word) => word.extend(character.to_lowercase()),
            None => words.push(character.to_lowercase().collect()),
        }
        last = character;
    }
    words
}

/// Joins words so that `user name` equals `username`. A space stays between numbers, so that `1.0` differs from `10`.
fn join_words(words: &[String]) -> String {
    words.iter().fold(String::new(), |so_far, word| {
        let needs_space = so_far.ends_with(char::is_numeric) && word.starts_with(char::is_numeric);
        format!("{so_far}{}{word}", if needs_space { " " } else { "" })
    })
}

/// An id or a text, without the differences of case and punctuation.
pub(super) struct NormalizedName {
    /// All its words, joined.
    joined: String,
    /// Its words without those that only say its kind.
    core: Vec<String>,
    /// The kind that one of its words says.
    pub kind: Option<ElementKind>,
}

impl NormalizedName {
    /// For text that a person reads, where a word such as "Link" is part of the name and says nothing of the kind.
    pub fn from_text(text: &str) -> Self {
        let core = split_words(text);
        Self {
            joined: join_words(&core),
            core,
            kind: None,
        }
    }

    /// For an id, from which Android's prefix `package:id/` is dropped.
    ///
    /// A kind word counts at the end (`save-link`). At the start only `button` or an abbreviation counts (`btn-save`),
    /// since another word is more likely a verb there (`link-account`, `switch-user`).
    pub fn from_id(id: &str) -> Self {
        let words = split_words(id.split_once(":id/").map_or(id, |(_, own)| own));
        let says_kind = |at: usize, word: &str| {
            let may_lead = word.len() <= MAX_ABBREVIATION_LENGTH || word == "button";
            words.len() > 1
                && kind_named_by(word).is_some()
                && (at == words.len() - 1 || (at == 0 && may_lead))
        };
        let (kind_words, core): (Vec<_>, Vec<_>) = words
            .iter()
            .enumerate()
            .partition(|(at, word)| says_kind(*at, word));
        Self {
            joined: join_words(&words),
            core: core.into_iter().map(|(_, word)| word.clone()).collect(),
            kind: kind_words.last().and_then(|(_, word)| kind_named_by(word)),
        }
    }

    /// Whether they have the same words, as `user_name` and `userName` do.
    pub fn is_respelling_of(&self, other: &Self) -> bool {
        !self.joined.is_empty() && self.joined == other.joined
    }

    /// Whether they have the same words apart from kind words, as `save-btn` and "Save" do.
    pub fn is_equivalent_to(&self, other: &Self) -> bool {
        self.is_respelling_of(other)
            || (!self.core.is_empty() && join_words(&self.core) == join_words(&other.core))
    }

    /// How many of its core words the other name has, and how many it lacks.
    pub fn overlap(&self, other: &Self) -> (usize, usize) {
        let shared = self
            .core
            .iter()
            .filter(|word| other.core.contains(word))
            .count();
        (shared, self.core.len() - shared)
    }
}
