//! XPath 1.0, through `xpath-eval`. Like a browser's, it does not enter shadow roots or frames by itself.

mod check;
mod tree;

use xpath_eval::{EvaluationContext, Expr, Value};

use crate::limits;
use crate::tree::{Arena, DOCUMENT};
use tree::XPathNode;

/// A parsed expression that selects elements.
pub(crate) struct XPath {
    expression: Expr,
    /// The same with a leading `//` made relative, for looking inside a node.
    scoped: Expr,
    /// Whether it starts with a single `/`.
    absolute: bool,
}

impl XPath {
    pub fn parse(source: &str) -> Result<Self, String> {
        // The parser recurses for each minus sign, with no limit of its own.
        let mut signs = source.split(|c: char| c != '-' && !c.is_whitespace());
        if signs.any(|run| run.matches('-').count() > limits::XPATH_OPERATORS) {
            return Err(check::too_long());
        }
        let expression = xpath_eval::parse(source).map_err(|error| {
            let at = source
                .get(..error.position)
                .map_or(0, |read| read.chars().count())
                + 1;
            format!(
                "it is not valid XPath 1.0 at character {at}: {}. {}",
                error.message,
                check::USE_SERVER
            )
        })?;
        check::selects_nodes(&expression)?;
        let (brackets, path) =
            source.split_at(source.len() - source.trim_start_matches(['(', ' ']).len());
        let relative = path
            .starts_with("//")
            .then(|| xpath_eval::parse(&format!("{brackets}.{path}")).ok());
        let scoped = relative.flatten().unwrap_or_else(|| expression.clone());
        Ok(Self {
            expression,
            scoped,
            absolute: path.starts_with('/') && !path.starts_with("//"),
        })
    }

    pub fn select(&self, arena: &Arena, scopes: &[u32]) -> Result<Vec<u32>, String> {
        let mut found = Vec::new();
        for &scope in scopes {
            if scope == DOCUMENT {
                found.extend(evaluate(arena, &self.expression, scope)?);
                continue;
            }
            let inner_root = arena.inner_roots.get(&scope);
            if let Some(&root) = inner_root {
                found.extend(evaluate(arena, &self.scoped, root)?);
            }
            // From a host or a frame, `/` is the root inside it.
            if !self.absolute || inner_root.is_none() {
                let inside = scope + 1..arena.slot(scope).end;
                let selected = evaluate(arena, &self.scoped, scope)?.into_iter();
                found.extend(selected.filter(|index| !self.absolute || inside.contains(index)));
            }
        }
        Ok(found)
    }
}

fn evaluate(arena: &Arena, expression: &Expr, from: u32) -> Result<Vec<u32>, String> {
    let value = xpath_eval::evaluate(
        expression,
        &EvaluationContext::new(XPathNode::new(arena, from)),
    );
    let Value::NodeSet(items) = value.map_err(|error| error.to_string())? else {
        return Err(check::NOT_ELEMENTS.into());
    };
    let elements: Vec<u32> = items.iter().filter_map(|item| item.element()).collect();
    // If `//@id` gave no matches and no error, a check for absence would pass.
    if elements.is_empty() && items.iter().any(|item| item.is_content()) {
        return Err(
            "it selects attributes or text, not elements: end it with `/..` for their elements"
                .into(),
        );
    }
    Ok(elements)
}
