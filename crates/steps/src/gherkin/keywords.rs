//! Asks the `gherkin` crate what a line's keyword is, by giving it the smallest feature around that line.

use std::collections::HashMap;

use cucumber::gherkin::{Feature, GherkinEnv, StepType};

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Heading {
    Feature,
    Rule,
    Background,
    Scenario,
    Examples,
}

/// Keywords by language that the crate never finds, since it takes the first one that a line starts with.
const SHADOWED_HEADINGS: [(&str, &str, Heading); 4] = [
    ("es", "Regla de negocio", Heading::Rule),
    ("jv", "Contone", Heading::Examples),
    ("mn", "Функционал", Heading::Feature),
    ("ne", "उदाहरणहरु", Heading::Examples),
];
/// The step keywords that it misses for the same reason.
const SHADOWED_STEPS: [(&str, &[&str]); 3] = [
    ("en-old", &["Tha the ", "Þa þe ", "Ða ðe "]),
    ("ht", &["Sipoze ke ", "Sipoze Ke ", "Lè sa a ", "Le sa a "]),
    ("sk", &["A tiež ", "A taktiež ", "A zároveň "]),
];

/// Recognises the keywords of one language.
pub(super) struct Keywords {
    language: String,
    /// Headings that the file has used, from which each probe is built.
    feature: Option<String>,
    scenario: Option<String>,
    background: Option<String>,
    headings: HashMap<String, Option<Heading>>,
}

impl Keywords {
    pub fn of(language: &str) -> Option<Self> {
        let (feature, scenario, background, headings) = Default::default();
        let keywords = Self {
            language: language.into(),
            feature,
            scenario,
            background,
            headings,
        };
        cucumber::gherkin::is_language_supported(language).then_some(keywords)
    }

    fn parse(&self, lines: &[&str]) -> Option<Feature> {
        // The crate looks ahead by the length of the shortest keyword, and fails at the end of the text.
        let padding = "\n".repeat(8);
        Feature::parse(
            lines.join("\n") + padding.as_str(),
            GherkinEnv::new(&self.language).ok()?,
        )
        .ok()
    }

    /// The kind of block that `word` starts when a colon follows it.
    pub fn heading(&mut self, word: &str) -> Option<Heading> {
        if let Some(known) = self.headings.get(word).filter(|known| known.is_some()) {
            return *known;
        }
        let line = format!("{word}: x");
        let shadowed = SHADOWED_HEADINGS
            .iter()
            .find(|it| (it.0, it.1) == (&self.language, word));
        let heading = shadowed.map(|it| it.2).or_else(|| self.probe(&line));
        match heading {
            Some(Heading::Feature) => {
                self.feature = Some(if shadowed.is_some() {
                    "Функц: x".into()
                } else {
                    line
                })
            }
            Some(Heading::Scenario) => self.scenario = Some(line),
            Some(Heading::Background) => self.background = Some(line),
            _ => {}
        }
        self.headings.insert(word.to_owned(), heading);
        heading
    }

    /// The keyword that a line starts with if case, spacing and the colon are ignored. `scenario outline Pay` gives
    /// `Scenario Outline`.
    pub fn intended_heading(&mut self, line: &str) -> Option<String> {
        let words: Vec<String> = line
            .split([':', '：'])
            .next()?
            .split_whitespace()
            .take(3)
            .map(str::to_lowercase)
            .collect();
        let capital = |word: &String| onelook_source::internal::text::capitalised(word);
        let spellings = (1..=words.len()).rev().flat_map(|count| {
            [
                words[..count]
                    .iter()
                    .map(capital)
                    .collect::<Vec<_>>()
                    .join(" "),
                capital(&words[..count].join(" ")),
            ]
        });
        spellings
            .into_iter()
            .find(|it| self.heading(it).is_some_and(|it| it != Heading::Feature))
    }

    /// Parses the line inside a minimal feature, and sees what it became.
    fn probe(&self, line: &str) -> Option<Heading> {
        let Some(feature) = &self.feature else {
            return self.parse(&[line]).map(|_| Heading::Feature);
        };
        match self.parse(&[feature, line]) {
            Some(parsed) if parsed.background.is_some() => Some(Heading::Background),
            Some(parsed) if !parsed.scenarios.is_empty() => Some(Heading::Scenario),
            Some(parsed) if !parsed.rules.is_empty() => Some(Heading::Rule),
            _ => {
                let parsed = self.parse(&[feature, self.scenario.as_ref()?, line])?;
                parsed
                    .scenarios
                    .first()?
                    .examples
                    .first()
                    .map(|_| Heading::Examples)
            }
        }
    }

    /// The keyword that a step starts with, and its type unless it continues the step before.
    pub fn step<'a>(&self, line: &'a str) -> Option<(&'a str, Option<StepType>)> {
        let (feature, holder) = (
            self.feature.as_ref()?,
            self.scenario.as_ref().or(self.background.as_ref())?,
        );
        let parsed = self.parse(&[feature, holder, line])?;
        let steps = parsed
            .scenarios
            .first()
            .map(|it| &it.steps)
            .or(parsed.background.as_ref().map(|it| &it.steps))?;
        let step = steps.first()?;
        let longer = SHADOWED_STEPS
            .iter()
            .filter(|it| it.0 == self.language)
            .flat_map(|it| it.1);
        let length = longer
            .filter(|keyword| line.starts_with(**keyword))
            .map(|keyword| keyword.len())
            .max();
        // Alone, "And" and "But" come out as "Given". Only a step before them tells them apart.
        let after_then = || {
            self.parse(&[feature, holder, "Then x", line])?
                .scenarios
                .first()?
                .steps
                .get(1)
                .map(|it| it.ty)
        };
        let continues = step.ty == StepType::Given && after_then() != Some(StepType::Given);
        Some((
            line.get(..length.unwrap_or(step.keyword.len()))?,
            (!continues).then_some(step.ty),
        ))
    }
}
