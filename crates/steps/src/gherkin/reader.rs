//! Reads a feature file into its blocks, line by line.

use cucumber::gherkin::StepType;

use super::keywords::{Heading, Keywords};
use super::model::Step;

/// The number of a line, and what is wrong with it.
type LineError = (usize, String);

/// A heading and what stands under it, up to the next.
pub(super) struct Block {
    pub heading: Heading,
    pub keyword: String,
    pub name: String,
    pub line: usize,
    pub last_line: usize,
    pub tags: Vec<String>,
    pub description: Vec<(usize, String)>,
    pub steps: Vec<Step>,
    /// The table under `Examples:`, each row with its line.
    pub rows: Vec<(usize, Vec<String>)>,
    /// Something that Gherkin silently drops from the block: the last cell of a row with no closing `|`.
    pub mistake: Option<LineError>,
    /// A line of its description that was meant as a heading.
    pub misspelt_heading: Option<LineError>,
}

struct Reader {
    keywords: Keywords,
    blocks: Vec<Block>,
    /// The tags that wait for the next heading.
    tags: Vec<String>,
    /// Whether a further row would continue the last step's table.
    in_table: bool,
}

pub(super) fn read(text: &str) -> Result<Vec<Block>, LineError> {
    let (line, language) = declared_language(text).unwrap_or((1, "en"));
    let keywords = Keywords::of(language)
        .ok_or_else(|| (line, format!("Gherkin has no language `{language}`")))?;
    let mut reader = Reader {
        keywords,
        blocks: Vec::new(),
        tags: Vec::new(),
        in_table: false,
    };
    let mut lines = (1..).zip(text.lines());
    while let Some((number, raw)) = lines.next() {
        let line = raw.trim();
        if line.is_empty() || line.starts_with('#') {
            continue;
        }
        let delimiter = ["\"\"\"", "```"]
            .into_iter()
            .find(|delimiter| line.starts_with(delimiter));
        match (delimiter, reader.open_step()) {
            (
                Some(_),
                Some(Step {
                    docstring: Some(_), ..
                }),
            ) => {
                return Err((number, "a step can have only one doc string".into()));
            }
            (Some(delimiter), Some(step)) => {
                let unclosed = (
                    number,
                    "the doc string that starts here is never closed".into(),
                );
                step.docstring = Some(read_docstring(raw, delimiter, &mut lines).ok_or(unclosed)?);
                reader.in_table = false;
            }
            _ => reader
                .read_line(number, line)
                .map_err(|cause| (number, cause))?,
        }
        if let Some(block) = reader.blocks.last_mut().filter(|_| reader.tags.is_empty()) {
            block.last_line = number;
        }
    }
    if !reader.tags.is_empty() {
        return Err((
            text.lines().count(),
            "the file ends after tags, with nothing for them to mark".into(),
        ));
    }
    for block in &mut reader.blocks {
        block.misspelt_heading = find_misspelt_heading(block, &mut reader.keywords);
    }
    Ok(reader.blocks)
}

/// Finds a line of a description that was meant as a heading, such as `scenario: Pay`. It counts only if steps or
/// examples follow it, since prose may start with the same word.
fn find_misspelt_heading(block: &Block, keywords: &mut Keywords) -> Option<LineError> {
    // Under a background's description, the steps of the misspelt heading have become the background's own.
    let has_taken_its_steps = block.heading == Heading::Background && !block.steps.is_empty();
    let mut lines = block.description.iter().enumerate();
    lines.find_map(|(position, (line, text))| {
        let next = block.description.get(position + 1).map(|it| it.1.as_str());
        if next.is_none() && !has_taken_its_steps {
            return None;
        }
        let meant = keywords.intended_heading(text)?;
        let takes_a_table = keywords.heading(&meant) == Some(Heading::Examples);
        let has_body = next
            .is_none_or(|it| (takes_a_table && it.starts_with('|')) || keywords.step(it).is_some());
        has_body.then(|| {
            let message = format!(
                "`{text}` is read as a description, so what follows never runs as written: write `{meant}:`"
            );
            (*line, message)
        })
    })
}

/// The line and the code of a `# language: fr` comment at the top of the file.
fn declared_language(text: &str) -> Option<(usize, &str)> {
    let mut header = (1..)
        .zip(text.lines().map(str::trim))
        .take_while(|(_, line)| line.is_empty() || line.starts_with('#'));
    header.find_map(|(number, line)| {
        let (key, language) = line.strip_prefix('#')?.split_once(':')?;
        (key.trim() == "language" && !language.trim().contains(' '))
            .then(|| (number, language.trim()))
    })
}

/// Reads up to the closing delimiter, removing as much indentation as the `opening` line has.
fn read_docstring<'a>(
    opening: &str,
    delimiter: &str,
    lines: &mut impl Iterator<Item = (usize, &'a str)>,
) -> Option<String> {
    let indent = opening
        .chars()
        .take_while(|character| character.is_whitespace())
        .count();
    let escaped: String = delimiter
        .chars()
        .flat_map(|character| ['\\', character])
        .collect();
    let mut content = Vec::new();
    loop {
        let (_, line) = lines.next()?;
        if line.trim_start().starts_with(delimiter) {
            return Some(content.join("\n"));
        }
        let margin: usize = line
            .chars()
            .take(indent)
            .take_while(|it| it.is_whitespace())
            .map(char::len_utf8)
            .sum();
        content.push(line[margin..].replace(&escaped, delimiter));
    }
}

/// Splits a table row. Text after the last `|` is dropped, and only `\|`, `\\` and `\n` are escapes.
fn cells(row: &str) -> Vec<String> {
    let (mut cells, mut cell, mut characters) = (Vec::new(), String::new(), row.chars().skip(1));
    while let Some(character) = characters.next() {
        match character {
            '|' => cells.push(
                std::mem::take(&mut cell)
                    .trim_matches(|c: char| c.is_whitespace() && c != '\n')
                    .to_owned(),
            ),
            '\\' => match characters.next() {
                Some('n') => cell.push('\n'),
                Some(escaped @ ('|' | '\\')) => cell.push(escaped),
                other => cell.extend(['\\'].into_iter().chain(other)),
            },
            _ => cell.push(character),
        }
    }
    cells
}

fn lacks_its_last_bar(row: &str) -> bool {
    let rest = cells(&format!("{row} |")).pop().unwrap_or_default();
    !(rest.is_empty() || rest.starts_with("# "))
}

fn check_width(first: Option<&Vec<String>>, row: &[String]) -> Result<(), String> {
    match first.map(Vec::len).filter(|width| *width != row.len()) {
        Some(width) => Err(format!(
            "this row has {} cells, and the table's first has {width}",
            row.len()
        )),
        None => Ok(()),
    }
}

impl Reader {
    /// The step that a doc string here would belong to.
    fn open_step(&mut self) -> Option<&mut Step> {
        self.blocks
            .last_mut()
            .filter(|_| self.tags.is_empty())?
            .steps
            .last_mut()
    }

    fn read_line(&mut self, number: usize, line: &str) -> Result<(), String> {
        if line.starts_with('@') {
            let tags = line
                .split_whitespace()
                .take_while(|word| !word.starts_with('#'));
            for word in tags {
                let names = word
                    .strip_prefix('@')
                    .ok_or("a tag cannot contain a space")?;
                self.tags.extend(
                    names
                        .split('@')
                        .filter(|name| !name.is_empty())
                        .map(|name| format!("@{name}")),
                );
            }
            return Ok(());
        }
        let heading = line
            .split_once(':')
            .and_then(|(word, name)| Some((self.keywords.heading(word)?, word, name)));
        if let Some((heading, keyword, name)) =
            heading.filter(|(heading, ..)| self.allows(*heading))
        {
            let (keyword, name, tags) = (
                keyword.into(),
                name.trim().into(),
                std::mem::take(&mut self.tags),
            );
            let (description, steps, rows) = Default::default();
            self.blocks.push(Block {
                heading,
                keyword,
                name,
                line: number,
                last_line: number,
                tags,
                description,
                steps,
                rows,
                mistake: None,
                misspelt_heading: None,
            });
            return Ok(());
        }
        let unexpected = |expected: &str| {
            let shown = onelook_source::internal::text::shorten(line, 60);
            let mut start = line.chars().take(20);
            let odd = start.find(|it| {
                onelook_source::internal::text::is_invisible(*it)
                    || (it.is_whitespace() && !it.is_ascii())
            });
            let odd =
                odd.map(|it| format!(", which has the unseen character U+{:04X}", u32::from(it)));
            Err(format!(
                "expected {expected}, not `{shown}`{}",
                odd.unwrap_or_default()
            ))
        };
        let Some(block) = self.blocks.last_mut() else {
            return unexpected("`Feature:`");
        };
        if !self.tags.is_empty() {
            return unexpected("a scenario, a rule or examples after the tags");
        }
        let takes_steps = matches!(block.heading, Heading::Background | Heading::Scenario);
        if let Some((keyword, kind)) = takes_steps.then(|| self.keywords.step(line)).flatten() {
            let kind = kind
                .or(block.steps.last().map(|before| before.kind))
                .unwrap_or(StepType::Given);
            let mut step = Step::bare(line[keyword.len()..].trim(), number);
            (step.keyword, step.kind) = (keyword.into(), kind);
            block.steps.push(step);
            self.in_table = true;
            return Ok(());
        }
        let is_row = line.starts_with('|')
            && (block.heading == Heading::Examples || !block.steps.is_empty());
        if is_row && lacks_its_last_bar(line) {
            block.mistake.get_or_insert((
                number,
                "this row does not end with `|`, so its last cell would be dropped".into(),
            ));
        }
        match (
            line.starts_with('|').then(|| cells(line)),
            block.steps.last_mut(),
        ) {
            (Some(row), Some(step)) if step.table.is_none() || self.in_table => {
                let table = step.table.get_or_insert_default();
                check_width(table.first(), &row)?;
                table.push(row);
                self.in_table = true;
            }
            (Some(row), _) if block.heading == Heading::Examples => {
                check_width(block.rows.first().map(|(_, header)| header), &row)?;
                block.rows.push((number, row));
            }
            (_, None) if block.rows.is_empty() => block.description.push((number, line.to_owned())),
            (_, None) => return unexpected("a table row or a new scenario"),
            (_, Some(_)) => {
                return unexpected(
                    "a step that starts with a keyword such as Given, When, Then or And",
                );
            }
        }
        Ok(())
    }

    /// Whether Gherkin allows this heading after the current block.
    fn allows(&self, heading: Heading) -> bool {
        let current = self.blocks.last().map(|block| block.heading);
        match heading {
            Heading::Feature => current.is_none(),
            Heading::Background => {
                matches!(current, Some(Heading::Feature | Heading::Rule)) && self.tags.is_empty()
            }
            Heading::Examples => matches!(current, Some(Heading::Scenario | Heading::Examples)),
            Heading::Rule | Heading::Scenario => current.is_some(),
        }
    }
}
