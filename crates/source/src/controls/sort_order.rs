//! Whether texts are sorted, as a person would judge: numbers as numbers, and words without case or accents.

use std::cmp::Ordering;
use unicode_normalization::UnicodeNormalization;
use unicode_normalization::char::is_combining_mark;

/// Which way something is sorted.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Order {
    /// Smallest first.
    Ascending,
    /// Largest first.
    Descending,
}

/// The digits of an amount such as `-$1,250.00` or `12 kg`, whether it is negative, and its unit.
fn amount(text: &str) -> Option<(&str, bool, String)> {
    let (start, end) = (
        text.find(|c: char| c.is_ascii_digit())?,
        text.rfind(|c: char| c.is_ascii_digit())? + 1,
    );
    let start = start
        - usize::from(
            text[..start].ends_with('.') && !text[..start - 1].ends_with(char::is_alphabetic),
        );
    let (before, digits, after) = (&text[..start], &text[start..end], &text[end..]);
    let negative = before.starts_with(['-', '−', '('])
        || (before.ends_with(['-', '−']) && !before.contains(char::is_alphabetic));
    let unit = format!("{before}{after}").replace(['-', '−', '+', '(', ')', ' '], "");
    digits
        .chars()
        .all(|c| c.is_ascii_digit() || matches!(c, '.' | ',' | ' ' | '\''))
        .then_some((digits, negative, unit))
}

/// Reads digits in which `point` starts the fraction, and any other mark groups thousands.
fn number(digits: &str, point: char) -> Option<f64> {
    let (whole, fraction) = digits.split_once(point).unwrap_or((digits, "0"));
    let groups: Vec<&str> = whole.split(|c: char| !c.is_ascii_digit()).collect();
    let is_grouped = groups[1..].iter().all(|group| matches!(group.len(), 2 | 3))
        && groups[1..].last().is_none_or(|last| last.len() == 3);
    format!("0{}.{fraction}", groups.concat())
        .parse()
        .ok()
        .filter(|_| is_grouped)
}

/// The values of the texts, if all are amounts in one unit and one notation.
fn numbers(texts: &[String]) -> Option<Vec<f64>> {
    let amounts: Vec<_> = texts
        .iter()
        .map(|text| amount(text))
        .collect::<Option<_>>()?;
    let same_unit = amounts
        .windows(2)
        .all(|pair| pair[0].2.trim_end_matches('s') == pair[1].2.trim_end_matches('s'));
    let read = |point| {
        amounts
            .iter()
            .map(|(digits, negative, _)| {
                number(digits, point).map(|it| if *negative { -it } else { it })
            })
            .collect()
    };
    ['.', ','].into_iter().filter(|_| same_unit).find_map(read)
}

/// A sort key without case or accents. Runs of digits compare as numbers, so "item 9" comes before "item 10".
fn natural_key(text: &str) -> Vec<(u8, usize, String)> {
    let plain: Vec<char> = text
        .nfd()
        .filter(|c| !is_combining_mark(*c))
        .flat_map(char::to_lowercase)
        .collect();
    let runs = plain
        .chunk_by(|a, b| a.is_ascii_digit() && b.is_ascii_digit())
        .map(String::from_iter);
    runs.map(|run| match run.trim_start_matches('0') {
        digits if run.starts_with(|c: char| c.is_ascii_digit()) => {
            (1, digits.len(), digits.to_owned())
        }
        _ => (
            if run.starts_with(char::is_alphabetic) {
                2
            } else {
                0
            },
            0,
            run,
        ),
    })
    .collect()
}

/// The index of the first text that should have come before the previous one.
///
/// Texts compare as numbers if all are amounts in one unit, such as `$8.50` and `$1,250.00`, and as words otherwise.
pub fn first_out_of_order(texts: &[String], order: Order) -> Option<usize> {
    let numbers = numbers(texts);
    let wrong = if order == Order::Ascending {
        Ordering::Greater
    } else {
        Ordering::Less
    };
    (1..texts.len()).find(|&at| {
        let by_number = numbers
            .as_ref()
            .and_then(|numbers| numbers[at - 1].partial_cmp(&numbers[at]));
        by_number.unwrap_or_else(|| natural_key(&texts[at - 1]).cmp(&natural_key(&texts[at])))
            == wrong
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn numbers_sort_by_value_and_words_without_case() {
        let ascending = [
            "2|9|10|100",
            "-$20.00|-$3.00|$8.50|$12.90|$1,250.00",
            "8,50 €|12,90 €|1.250,00 €",
            ".5|1.25|1.5",
            "1 item|2 items|10 items",
            "apple|Banana|Éclair|fig",
            "item 9|item 10",
            "2025-12-31|2026-01-02",
            "1.9.0|1.10.0",
            "A-2|A-10",
        ];
        for texts in ascending {
            let texts: Vec<String> = texts.split('|').map(String::from).collect();
            assert_eq!(
                first_out_of_order(&texts, Order::Ascending),
                None,
                "{texts:?}"
            );
            assert_eq!(
                first_out_of_order(&texts, Order::Descending),
                Some(1),
                "{texts:?}"
            );
        }
    }
}
