//! Shows where two texts differ, with invisible characters made visible.

use similar::{ChangeTag, TextDiff};

/// How many unchanged characters are kept on each side of a change.
const CONTEXT: usize = 24;
/// The share of characters that two texts must have in common. Below it, a diff is harder to read than the texts.
const MIN_SIMILARITY: f32 = 0.6;

/// Spells out the characters that cannot be seen, or cannot be told from a space.
pub(super) fn escape_invisible(text: &str) -> String {
    let invisible = |c: char| {
        (c.is_whitespace() && c != ' ')
            || c.is_control()
            || matches!(c, '\u{ad}' | '\u{61c}' | '\u{200b}'..='\u{200f}' | '\u{202a}'..='\u{202e}' | '\u{2060}'..='\u{2069}' | '\u{feff}')
    };
    let spelt = text.chars().map(|character| match character {
        '\n' => "\\n".into(),
        '\t' => "\\t".into(),
        '"' => "\\\"".into(),
        _ if invisible(character) => format!("<U+{:04X}>", u32::from(character)),
        _ => character.to_string(),
    });
    spelt.collect()
}

/// The changes as `[-expected-]{+actual+}`, in context.
///
/// There is no diff for texts with little in common, or for an expected part of a text, which is written `…part…`.
pub(super) fn between(expected: &str, actual: &str) -> Option<String> {
    let diff = TextDiff::configure()
        .timeout(std::time::Duration::from_millis(200))
        .diff_chars(expected, actual);
    if expected.starts_with('…') || diff.ratio() < MIN_SIMILARITY {
        return None;
    }
    let mut runs: Vec<(ChangeTag, String)> = Vec::new();
    for change in diff.iter_all_changes() {
        match runs.last_mut() {
            Some((tag, run)) if *tag == change.tag() => run.push_str(change.value()),
            _ => runs.push((change.tag(), change.value().to_owned())),
        }
    }
    let changed = |run: &str| {
        let lookalike = run
            .chars()
            .next()
            .filter(|c| run.chars().count() == 1 && !c.is_ascii() && escape_invisible(run) == run);
        lookalike.map_or_else(
            || escape_invisible(run).replace(' ', "·"),
            |c| format!("{c} U+{:04X}", u32::from(c)),
        )
    };
    let shown = runs.iter().map(|(tag, run)| match tag {
        ChangeTag::Delete => format!("[-{}-]", changed(run)),
        ChangeTag::Insert => format!("{{+{}+}}", changed(run)),
        ChangeTag::Equal => match &run.chars().collect::<Vec<_>>()[..] {
            long if long.len() > 2 * CONTEXT => escape_invisible(&String::from_iter(
                [&long[..CONTEXT], &['…'], &long[long.len() - CONTEXT..]].concat(),
            )),
            _ => escape_invisible(run),
        },
    });
    Some(shown.collect())
}

#[cfg(test)]
mod tests {
    use super::between;

    #[test]
    fn shows_what_cannot_be_seen() {
        assert_eq!(
            between("Total: 42", "Total:\u{200b} 43").unwrap(),
            "Total:{+<U+200B>+} 4[-2-]{+3+}"
        );
        assert_eq!(
            between("it's ok", "it’s ok ").unwrap(),
            "it[-'-]{+’ U+2019+}s ok{+·+}"
        );
        assert_eq!(between("Sign in", "Orders"), None);
    }
}
