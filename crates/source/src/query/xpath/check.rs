//! Finds the mistakes in an expression that the evaluator would report late, or not at all.

use xpath_eval::{
    Expr, FilterExpr, FunctionCall, LocationPath, NodeTest, PathExpr, PrimaryExpr, QName,
};

use crate::limits;
use crate::strings::nearest;

pub(super) const USE_SERVER: &str = "For XPath 2 on Android, use `server-xpath=`";
pub(super) const NOT_ELEMENTS: &str = "it gives a number, string or boolean, not elements";

/// Each core function with its fewest and most arguments.
const FUNCTIONS: [(&str, usize, usize); 27] = [
    ("last", 0, 0),
    ("position", 0, 0),
    ("count", 1, 1),
    ("id", 1, 1),
    ("local-name", 0, 1),
    ("namespace-uri", 0, 1),
    ("name", 0, 1),
    ("string", 0, 1),
    ("concat", 2, usize::MAX),
    ("starts-with", 2, 2),
    ("contains", 2, 2),
    ("substring-before", 2, 2),
    ("substring-after", 2, 2),
    ("substring", 2, 3),
    ("string-length", 0, 1),
    ("normalize-space", 0, 1),
    ("translate", 3, 3),
    ("boolean", 1, 1),
    ("not", 1, 1),
    ("true", 0, 0),
    ("false", 0, 0),
    ("lang", 1, 1),
    ("number", 0, 1),
    ("sum", 1, 1),
    ("floor", 1, 1),
    ("ceiling", 1, 1),
    ("round", 1, 1),
];

pub(super) fn too_long() -> String {
    format!(
        "it chains more operators than the limit of {}",
        limits::XPATH_OPERATORS
    )
}

/// Checks that the expression gives nodes, and uses only what XPath 1.0 has.
pub(super) fn selects_nodes(root: &Expr) -> Result<(), String> {
    expression(root, 0)?;
    if gives_nodes(root) {
        Ok(())
    } else {
        Err(NOT_ELEMENTS.into())
    }
}

fn gives_nodes(expr: &Expr) -> bool {
    match expr {
        Expr::Union(left, right) => gives_nodes(left) && gives_nodes(right),
        Expr::Path(PathExpr::Location(_)) => true,
        Expr::Path(PathExpr::Filter(filter) | PathExpr::FilterLocation(filter, _)) => {
            match &filter.primary {
                PrimaryExpr::Parenthesized(inner) => gives_nodes(inner),
                PrimaryExpr::Function(call) => call.name.local == "id",
                _ => false,
            }
        }
        _ => false,
    }
}

fn expression(expr: &Expr, depth: usize) -> Result<(), String> {
    if depth > limits::XPATH_OPERATORS {
        return Err(too_long());
    }
    let depth = depth + 1;
    match expr {
        Expr::Or(left, right)
        | Expr::And(left, right)
        | Expr::Union(left, right)
        | Expr::Equality(left, _, right)
        | Expr::Relational(left, _, right)
        | Expr::Additive(left, _, right)
        | Expr::Multiplicative(left, _, right) => {
            expression(left, depth).and_then(|()| expression(right, depth))
        }
        Expr::Negate(inner) => expression(inner, depth),
        Expr::Path(PathExpr::Location(path)) => location(path, depth),
        Expr::Path(PathExpr::Filter(start)) => filter(start, depth),
        Expr::Path(PathExpr::FilterLocation(start, path)) => {
            filter(start, depth).and_then(|()| location(path, depth))
        }
    }
}

fn all(expressions: &[Expr], depth: usize) -> Result<(), String> {
    expressions
        .iter()
        .try_for_each(|expr| expression(expr, depth))
}

fn location(path: &LocationPath, depth: usize) -> Result<(), String> {
    path.steps.iter().try_for_each(|step| match &step.node_test {
        NodeTest::NamespaceWildcard(prefix) | NodeTest::QName(QName { prefix: Some(prefix), .. }) => Err(
            format!("the namespace prefix `{prefix}:` is not bound: test `name()` or `local-name()` instead"),
        ),
        _ => all(&step.predicates, depth),
    })
}

fn filter(filter: &FilterExpr, depth: usize) -> Result<(), String> {
    match &filter.primary {
        PrimaryExpr::Variable(name) => {
            return Err(format!("there is no variable `${}`", name.local));
        }
        PrimaryExpr::Parenthesized(inner) => expression(inner, depth)?,
        PrimaryExpr::Function(call) => function(call).and_then(|()| all(&call.args, depth))?,
        PrimaryExpr::Literal(_) | PrimaryExpr::Number(_) => {}
    }
    all(&filter.predicates, depth)
}

fn function(call: &FunctionCall) -> Result<(), String> {
    let name = call.name.local.as_str();
    match FUNCTIONS
        .iter()
        .find(|known| known.0 == name && call.name.prefix.is_none())
    {
        Some((_, fewest, most)) if (*fewest..=*most).contains(&call.args.len()) => Ok(()),
        Some(_) => Err(format!(
            "`{name}()` does not take {} arguments",
            call.args.len()
        )),
        None => {
            let typo_of =
                nearest(name, FUNCTIONS.map(|known| known.0)).filter(|_| name != "ends-with");
            let guess = typo_of
                .map(|known| format!(" (did you mean `{known}()`?)"))
                .unwrap_or_default();
            Err(format!(
                "`{name}()` is not in XPath 1.0, which is what runs locally{guess}. {USE_SERVER}"
            ))
        }
    }
}
