//! The page files that are written for a screen.

use super::Running;
use crate::support::project::Project;
use crate::support::{assert_has, assert_lacks};

const ORDERS: &str = r#"<nav><ul><li><a href=a>Home</a><li><a href=b>Shop</a><li><a href=c>Cart (3)</a></ul></nav>
    <h1>Hello, Ada</h1><h2>12 orders</h2><h2>Open orders</h2><h2>Heading</h2><input aria-label=Search><button>Export</button>
    <table id=orders><tr><td><a href=1>Lamp</a><td><button>Drop</button><tr><td><a href=2>Vase</a><td><button>Drop</button></table>
    <div><div class=card><h3>Oak</h3><p>a</p><a href=1>More</a></div><div class=card><h3>Elm</h3><p>b</p><a href=2>More</a></div>
    <div class=card><h3>Ash</h3><p>c</p><a href=3>More</a></div></div>"#;

#[test]
fn rows_fold_into_lists_and_what_changes_is_left_out() {
    let project = Project::web("").with("site/index.html", ORDERS);
    let file = project
        .run(&["inspect", "--page", "Orders"])
        .exits(0)
        .stdout;
    for part in [
        "ready: [open orders heading, heading]",
        "  shop: ",
        "orders rows:\n    locator: id=orders >> role=row\n    list: true",
        "css=.card",
    ] {
        assert_has(&file, part);
    }
    for part in ["heading heading", "12", "(3)", "Lamp", "Drop", "Oak"] {
        assert_lacks(&file, part);
    }
}

#[test]
fn a_page_keeps_its_flows_and_comments_and_gains_what_it_lacks() {
    let (head, tail) = (
        "# Ours\npage: Orders\nready: [find]\nelements:\n    find: label=Search  # top\n",
        "\n# Later\nflows:\n  I search:\n    - I type \"a\" into \"find\"\n",
    );
    let project = Project::web("")
        .with("site/index.html", ORDERS)
        .with("features/pages/mine.yml", [head, tail].concat());
    let mut shell = Running::start(project.command(&["shell"]));
    shell.send("page orders\nI tap \"export\"\npage Orders\npage Other");
    assert_eq!(shell.end(&project), 0);
    let file = project.read("features/pages/mine.yml");
    assert!(file.starts_with(head) && file.ends_with(tail), "{file}");
    assert_eq!(
        (
            file.matches("Search").count(),
            file.matches("Export").count()
        ),
        (1, 1)
    );
    assert_has(&project.read("features/pages/other.yml"), "page: Other");
    project.run(&["check"]).exits(0);
}
