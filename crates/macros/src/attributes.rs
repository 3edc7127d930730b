//! Reads `#[page(...)]` and `#[find(...)]`, and checks each locator at its own span.

use std::time::Duration;

use onelook_source::internal::text;
use onelook_source::{Locator, Platform};
use syn::parse::ParseStream;
use syn::punctuated::Punctuated;
use syn::{Attribute, Error, Ident, LitStr, Result, Token};

/// The options of `#[page(...)]`.
#[derive(Default)]
pub(crate) struct PageOptions {
    pub name: Option<LitStr>,
    pub url: Option<LitStr>,
    /// Each route's destination page and its steps.
    pub routes: Vec<(LitStr, Vec<LitStr>)>,
}

/// The options of `#[find(...)]`.
#[derive(Default)]
pub(crate) struct FindOptions {
    pub locators: Vec<(Option<Platform>, String)>,
    pub ready: bool,
    pub secret: bool,
    pub root: bool,
    pub skip: bool,
    pub timeout: Option<Duration>,
}

fn unknown(option: &Ident, known: &[&str]) -> Error {
    let advice = text::nearest(&option.to_string(), known.iter().copied())
        .map(|nearest| format!("did you mean `{nearest}`?"));
    Error::new(
        option.span(),
        format!(
            "unknown option `{option}`: {}",
            advice.unwrap_or_else(|| format!("expected one of {}", known.join(", ")))
        ),
    )
}

/// Calls `read` for each part between commas, in every attribute of this name.
fn each_option(
    attributes: &[Attribute],
    name: &str,
    mut read: impl FnMut(ParseStream<'_>) -> Result<()>,
) -> Result<()> {
    let mut with_options = attributes
        .iter()
        .filter(|it| it.path().is_ident(name) && !matches!(it.meta, syn::Meta::Path(_)));
    with_options.try_for_each(|attribute| {
        attribute.parse_args_with(|input: ParseStream<'_>| between_commas(input, &mut read))
    })
}

fn between_commas(
    input: ParseStream<'_>,
    mut read: impl FnMut(ParseStream<'_>) -> Result<()>,
) -> Result<()> {
    while !input.is_empty() {
        read(input)?;
        if !input.is_empty() {
            input.parse::<Token![,]>()?;
        }
    }
    Ok(())
}

fn string(input: ParseStream<'_>) -> Result<LitStr> {
    input.parse::<Token![=]>()?;
    input.parse()
}

/// `= "a"` or `= ["a", "b"]`.
fn strings(input: ParseStream<'_>) -> Result<Vec<LitStr>> {
    if !input.peek2(syn::token::Bracket) {
        return Ok(vec![string(input)?]);
    }
    input.parse::<Token![=]>()?;
    let inside;
    syn::bracketed!(inside in input);
    let strings = Punctuated::<LitStr, Token![,]>::parse_terminated(&inside)?;
    if strings.is_empty() {
        Err(inside.error("the list is empty"))
    } else {
        Ok(strings.into_iter().collect())
    }
}

fn locator(literal: &LitStr) -> Result<String> {
    Locator::parse(&literal.value())
        .map(|locator| locator.to_string())
        .map_err(|error| Error::new(literal.span(), error))
}

/// Joins locators with `>>`. Each prefix is checked, so that an error points at the link that caused it.
fn chain(links: &[LitStr]) -> Result<String> {
    let mut whole = String::new();
    for link in links {
        whole = if whole.is_empty() {
            link.value()
        } else {
            format!("{whole} >> {}", link.value())
        };
        locator(&LitStr::new(&whole, link.span()))?;
    }
    Ok(whole)
}

fn duration(literal: &LitStr) -> Result<Duration> {
    text::parse_duration(&literal.value())
        .map_err(|cause| Error::new(literal.span(), format!("`timeout` {cause}")))
}

impl FindOptions {
    pub fn read(attributes: &[Attribute]) -> Result<Self> {
        let mut options = Self::default();
        each_option(attributes, "find", |input| {
            if input.peek(LitStr) {
                options.locators.push((None, locator(&input.parse()?)?));
                return Ok(());
            }
            let option: Ident = input.parse()?;
            match (
                option.to_string().as_str(),
                Platform::from_name(&option.to_string()),
            ) {
                (_, platform @ Some(_)) => {
                    for literal in strings(input)? {
                        options.locators.push((platform, locator(&literal)?));
                    }
                }
                ("chain", _) => options.locators.push((None, chain(&strings(input)?)?)),
                ("timeout", _) => options.timeout = Some(duration(&string(input)?)?),
                ("ready", _) => options.ready = true,
                ("secret", _) => options.secret = true,
                ("root", _) => options.root = true,
                ("skip", _) => options.skip = true,
                _ => {
                    return Err(unknown(
                        &option,
                        &[
                            "web", "ios", "android", "chain", "timeout", "ready", "secret", "root",
                            "skip",
                        ],
                    ));
                }
            }
            Ok(())
        })?;
        Ok(options)
    }
}

impl PageOptions {
    pub fn read(attributes: &[Attribute]) -> Result<Self> {
        let mut options = Self::default();
        each_option(attributes, "page", |input| {
            let option: Ident = input.parse()?;
            match option.to_string().as_str() {
                "name" => options.name = Some(string(input)?),
                "url" => options.url = Some(string(input)?),
                "route" => options.routes.push(route(input, &option)?),
                _ => return Err(unknown(&option, &["name", "url", "route"])),
            }
            Ok(())
        })?;
        Ok(options)
    }
}

fn route(input: ParseStream<'_>, keyword: &Ident) -> Result<(LitStr, Vec<LitStr>)> {
    let (inside, mut to, mut steps);
    syn::parenthesized!(inside in input);
    (to, steps) = (None, None);
    between_commas(&inside, |input| {
        let option: Ident = input.parse()?;
        match option.to_string().as_str() {
            "to" => to = Some(string(input)?),
            "steps" => steps = Some(strings(input)?),
            _ => return Err(unknown(&option, &["to", "steps"])),
        }
        Ok(())
    })?;
    to.zip(steps)
        .ok_or_else(|| Error::new(keyword.span(), "a route needs `to` and `steps`"))
}
