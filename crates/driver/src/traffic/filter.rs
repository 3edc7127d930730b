//! Which requests a step speaks of.

use percent_encoding::percent_decode_str;
use url::{Position, Url};

use crate::{Error, ErrorKind, Result};

#[derive(Clone)]
pub struct Filter {
    method: Option<String>,
    /// The text between its stars.
    pieces: Vec<String>,
    is_a_path: bool,
    has_query: bool,
}

fn decoded(text: &str) -> String {
    percent_decode_str(text).decode_utf8_lossy().into_owned()
}

impl Filter {
    /// `pattern` is an address, or a path on any origin, where `*` is any text.
    pub fn new(method: Option<&str>, pattern: &str) -> Result<Self> {
        let mut pattern = pattern
            .split('#')
            .next()
            .unwrap_or_default()
            .trim()
            .to_owned();
        let before_query = pattern.split('?').next().unwrap_or_default().to_owned();
        let has_scheme = ["http://", "https://", "*://", "http*://"]
            .iter()
            .any(|it| pattern.starts_with(it));
        // What could match nothing would let every check of absence pass.
        if !has_scheme && !pattern.starts_with(['/', '*']) {
            let cause = format!(
                "the pattern {pattern:?} must start with `/`, `*`, `http://` or `https://`"
            );
            return Err(Error::new(ErrorKind::InvalidInput, cause));
        }
        if let Ok(url) = Url::parse(&pattern)
            && !url.host_str().unwrap_or_default().contains('*')
        {
            pattern = url.into();
        } else if has_scheme
            && before_query.matches('/').count() == 2
            && !before_query.ends_with('*')
        {
            pattern.insert(before_query.len(), '/');
        }
        Ok(Self {
            method: method.map(str::to_owned),
            pieces: pattern.split('*').map(decoded).collect(),
            is_a_path: pattern.starts_with('/'),
            has_query: pattern.contains('?'),
        })
    }

    pub(super) fn matches(&self, method: &str, url: &Url) -> bool {
        if self
            .method
            .as_ref()
            .is_some_and(|it| !it.eq_ignore_ascii_case(method))
        {
            return false;
        }
        let start = if self.is_a_path {
            Position::BeforePath
        } else {
            Position::BeforeScheme
        };
        let end = if self.has_query {
            Position::AfterQuery
        } else {
            Position::AfterPath
        };
        let written = &url[start..end];
        // A form writes a space as a plus.
        self.fits(&decoded(written))
            || (self.has_query && self.fits(&decoded(&written.replace('+', " "))))
    }

    fn fits(&self, text: &str) -> bool {
        let [first, middle @ .., last] = &self.pieces[..] else {
            return self.pieces.first().is_some_and(|it| it == text);
        };
        let inner = text
            .strip_prefix(first.as_str())
            .and_then(|it| it.strip_suffix(last.as_str()));
        inner
            .and_then(|inner| {
                middle.iter().try_fold(inner, |rest, piece| {
                    Some(rest.split_once(piece.as_str())?.1)
                })
            })
            .is_some()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_pattern_matches_what_a_person_means() {
        let url = Url::parse("http://shop.test/api/caf%C3%A9/7?q=a+b&n=1#top").unwrap();
        let matches = |pattern| Filter::new(None, pattern).unwrap().matches("GET", &url);
        for pattern in [
            "/api/café/7",
            "/api/*",
            "*/7",
            "*",
            "http://SHOP.test:80/api/*/7",
            "http://*.test/*",
            "/api/*?q=a b*",
            "/*?*n=1",
        ] {
            assert!(matches(pattern), "{pattern}");
        }
        for pattern in [
            "/api",
            "/café/7",
            "/api/café/7?q=a",
            "http://shop.test",
            "https://shop.test/*",
            "*n=1",
            "/api/%2A",
            "/api/*7*7",
        ] {
            assert!(!matches(pattern), "{pattern}");
        }
        assert!(!Filter::new(Some("POST"), "*").unwrap().matches("GET", &url));
        assert!(
            ["", "api/items", "shop.test/api", "ws://shop.test"]
                .iter()
                .all(|it| Filter::new(None, it).is_err())
        );
    }
}
