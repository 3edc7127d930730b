//! Matches requests by their method and a URL pattern.

use percent_encoding::percent_decode_str;
use url::{Position, Url};

use crate::{Error, ErrorKind, Result};

/// The requests that a step is about.
#[derive(Clone)]
pub struct RequestFilter {
    method: Option<String>,
    /// The pattern, split at each `*` and percent-decoded.
    pieces: Vec<String>,
    is_path: bool,
    has_query: bool,
}

fn decoded(text: &str) -> String {
    percent_decode_str(text).decode_utf8_lossy().into_owned()
}

impl RequestFilter {
    /// `pattern` is a URL, or a path on any origin, where `*` is any text. A request's query counts only if the pattern
    /// has a `?`: `/api/*` matches `https://a.test/api/cart?page=2`.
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
        // Such a pattern could match nothing, so every check that no request was sent would pass.
        if !has_scheme && !pattern.starts_with(['/', '*']) {
            let cause = format!(
                "the pattern {pattern:?} must start with `/`, `*`, `http://` or `https://`"
            );
            return Err(Error::new(ErrorKind::InvalidInput, cause));
        }
        // Requests have normalised URLs, so the pattern needs the same: `http://A.test:80` is `http://a.test/`.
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
            is_path: pattern.starts_with('/'),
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
        let start = if self.is_path {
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
        self.matches_glob(&decoded(written))
            || (self.has_query && self.matches_glob(&decoded(&written.replace('+', " "))))
    }

    fn matches_glob(&self, text: &str) -> bool {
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
        let matches = |pattern| {
            RequestFilter::new(None, pattern)
                .unwrap()
                .matches("GET", &url)
        };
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
        assert!(
            !RequestFilter::new(Some("POST"), "*")
                .unwrap()
                .matches("GET", &url)
        );
        assert!(
            ["", "api/items", "shop.test/api", "ws://shop.test"]
                .iter()
                .all(|it| RequestFilter::new(None, it).is_err())
        );
    }
}
