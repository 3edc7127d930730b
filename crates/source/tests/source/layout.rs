//! Visibility and tap areas on native screens, compared with naive hit tests that look at one point at a time.

use onelook_source::internal::{NodeExt, SnapshotExt};
use onelook_source::{Node, Platform, Rect, Snapshot};
use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed};

use crate::captures::all_captures;
use crate::{android, ios, one};

/// Every edge of a generated screen lies on a grid of this size, so testing one point in a cell tests all of it.
const CELL: u32 = 40;

#[derive(Clone, Debug)]
enum View {
    Button([u32; 4]),
    /// Each child has a height, by which Android paints it.
    Layer(Vec<(u8, View)>),
}

fn area() -> impl Strategy<Value = [u32; 4]> {
    (0..10u32, 0..20u32, 1..6u32, 1..5u32).prop_map(|(x, y, width, height)| {
        [x, y, (x + width).min(10), (y + height).min(20)].map(|edge| edge * CELL)
    })
}

fn screen() -> impl Strategy<Value = View> {
    let layer = |inner| prop::collection::vec((0..3u8, inner), 0..7).prop_map(View::Layer);
    area()
        .prop_map(View::Button)
        .prop_recursive(3, 40, 6, layer)
}

impl View {
    /// Writes its page source, and gives its buttons from the first painted to the last.
    fn write(
        &self,
        platform: Platform,
        name: &str,
        turn: usize,
        source: &mut String,
    ) -> Vec<(String, [u32; 4])> {
        let (kind, [left, top, right, bottom]) = match self {
            Self::Button(area) => ("Button", *area),
            Self::Layer(_) => ("Other", [0, 0, 400, 800]),
        };
        let (is_button, (width, height)) = (kind == "Button", (right - left, bottom - top));
        let words = if is_button { name } else { "" };
        *source += &match platform {
            Platform::Ios => {
                format!(
                    r#"<{kind} label="{words}" x="{left}" y="{top}" width="{width}" height="{height}">"#
                )
            }
            _ => format!(
                r#"<node class="android.widget.{kind}" text="{words}" clickable="{is_button}" drawing-order="{turn}" bounds="[{left},{top}][{right},{bottom}]">"#
            ),
        };
        let painted = match self {
            Self::Button(area) => vec![(name.to_owned(), *area)],
            Self::Layer(children) => {
                let mut order: Vec<usize> = (0..children.len()).collect();
                order.sort_by_key(|at| {
                    if platform == Platform::Ios {
                        0
                    } else {
                        children[*at].0
                    }
                });
                let turn_of = |at| 1 + order.iter().position(|it| *it == at).unwrap();
                let inner = children.iter().enumerate();
                let inner: Vec<_> = inner
                    .map(|(at, child)| {
                        child
                            .1
                            .write(platform, &format!("{name}-{at}"), turn_of(at), source)
                    })
                    .collect();
                order.iter().flat_map(|at| inner[*at].clone()).collect()
            }
        };
        *source += &if platform == Platform::Ios {
            format!("</{kind}>")
        } else {
            "</node>".into()
        };
        painted
    }
}

fn holds([left, top, right, bottom]: [u32; 4], (x, y): (f64, f64)) -> bool {
    (f64::from(left)..f64::from(right)).contains(&x)
        && (f64::from(top)..f64::from(bottom)).contains(&y)
}

/// `painted` runs from the bottom up, and a nameless entry is no button but takes touches.
fn assert_agrees(snapshot: &Snapshot, painted: &[(String, [u32; 4])], check_visibility: bool) {
    let hit = |point| {
        painted
            .iter()
            .rfind(|(_, area)| holds(*area, point))
            .map(|(name, _)| name)
    };
    let middle = |cell: u32| f64::from(cell * CELL + CELL / 2);
    let points: Vec<(f64, f64)> = (0..200)
        .map(|at| (middle(at % 10), middle(at / 10)))
        .collect();
    for (name, _) in painted.iter().filter(|(name, _)| !name.is_empty()) {
        let node = one(snapshot, &format!("text={name}"));
        let expected: Vec<_> = points
            .iter()
            .filter(|point| hit(**point) == Some(name))
            .collect();
        let within = |parts: &[Rect]| -> Vec<_> {
            points
                .iter()
                .filter(|point| parts.iter().any(|part| part.contains(**point)))
                .collect()
        };
        assert_eq!(
            within(node.tap_area().rects()),
            expected,
            "the tap area of {name}"
        );
        assert_eq!(
            node.tap_area().tap_point().and_then(hit),
            expected.first().map(|_| name),
            "a tap on {name}"
        );
        if check_visibility {
            assert_eq!(
                within(&node.visible_rects()),
                expected,
                "the visible area of {name}"
            );
            assert_eq!(node.is_visible(), !expected.is_empty(), "{name}");
        }
    }
}

proptest! {
    #![proptest_config(Config { cases: 400, rng_seed: RngSeed::Fixed(12), failure_persistence: None, ..Config::default() })]

    #[test]
    fn android_agrees_with_a_hit_test_in_drawing_order(screen in screen(), has_bar in any::<bool>()) {
        let mut source = String::new();
        let mut painted = screen.write(Platform::Android, "b", 2, &mut source);
        if has_bar {
            source += r#"<node resource-id="android:id/navigationBarBackground" drawing-order="1" bounds="[0,760][400,800]"/>"#;
            painted.push((String::new(), [0, 760, 400, 800]));
        }
        // What lies under a clear system bar can still be read.
        assert_agrees(&android(&format!(r#"<node bounds="[0,0][400,800]">{source}</node>"#)), &painted, !has_bar);
    }

    #[test]
    fn ios_agrees_with_a_hit_test_under_its_bars_and_keyboard(screen in screen(), has in any::<[bool; 3]>()) {
        let mut content = String::new();
        let mut painted = View::Layer(vec![(0, screen)]).write(Platform::Ios, "b", 0, &mut content);
        let covers = [
            (r#"<NavigationBar x="0" y="40" width="400" height="40"/>"#, [0, 0, 400, 80]),
            (r#"<TabBar x="0" y="720" width="400" height="40"/>"#, [0, 720, 400, 800]),
            (r#"<Other x="0" y="480" width="400" height="320"><Keyboard x="0" y="520" width="400" height="240"/></Other>"#, [0, 480, 400, 800]),
        ];
        let [bar, tabs, keys] = [0, 1, 2].map(|at| if has[at] { covers[at].0 } else { "" });
        painted.extend(covers.iter().zip(has).filter(|(_, has)| *has).map(|((_, area), _)| (String::new(), *area)));
        let window = r#"<Window x="0" y="0" width="400" height="800">"#;
        assert_agrees(&ios(&format!("{window}{bar}{content}{tabs}</Window>{window}{keys}</Window>")), &painted, false);
    }
}

/// The bars, keyboards and controls that are painted above a node, worked out from its ancestors alone.
fn painted_above(node: Node<'_>) -> Vec<Node<'_>> {
    let is_bar = |it: Node<'_>| {
        ["NavigationBar", "TabBar", "Toolbar", "Keyboard"]
            .iter()
            .any(|bar| it.has_type(bar))
    };
    let is_ios = node.snapshot().dialect().platform() == Some(Platform::Ios);
    let is_system_bar = |it: Node<'_>| {
        it.identifier()
            .is_some_and(|id| id.ends_with("BarBackground"))
    };
    let turn = |it: Node<'_>| {
        it.attribute("drawing-order")
            .and_then(|order| order.parse::<u32>().ok())
    };
    let is_later = |other: Node<'_>| {
        let own = [node]
            .into_iter()
            .chain(node.ancestors())
            .find(|it| it.parent().is_some_and(|up| up.contains(other)));
        let theirs = own.and_then(|own| own.parent()?.children().find(|it| it.contains(other)));
        own.zip(theirs)
            .is_some_and(|(own, theirs)| (turn(theirs), theirs.id()) > (turn(own), own.id()))
    };
    // An old dump has no order, and lists a launcher's dock after the icons that stand on it.
    let is_backing =
        |it: Node<'_>| turn(it).is_none() && it.has_type("ImageView") && it.name().is_none();
    let is_in_a_bar = is_ios && node.ancestors().any(is_bar);
    let others = node
        .snapshot()
        .nodes()
        .filter(|it| it.is_visible() && !it.contains(node) && !node.contains(*it));
    others
        .filter(|it| match is_in_a_bar {
            true => it.is_control() && is_later(*it) && it.ancestors().any(is_bar),
            false => {
                (is_ios && is_bar(*it))
                    || is_system_bar(*it)
                    || (it.is_control() && is_later(*it) && !is_backing(*it))
            }
        })
        .collect()
}

#[test]
#[ignore = "needs other people's captures in ONELOOK_TEST_DATA"]
fn on_real_captures_each_tap_point_is_in_its_control_and_uncovered() {
    let (mut taps, mut moved, mut faults) = (0, 0, Vec::new());
    for (path, _) in all_captures() {
        let Ok(screen) = Snapshot::parse_bytes(&std::fs::read(&path).unwrap()) else {
            continue;
        };
        for control in screen
            .nodes()
            .filter(|node| node.is_control() && node.is_visible())
        {
            let (Some(point), Some(bounds)) = (control.tap_area().tap_point(), control.bounds())
            else {
                continue;
            };
            (taps, moved) = (taps + 1, moved + usize::from(point != bounds.centre()));
            let mut over = painted_above(control);
            over.retain(|other| {
                other
                    .visible_bounds()
                    .is_some_and(|area| area.contains(point))
            });
            if !control.visible_bounds().unwrap().contains(point) || !over.is_empty() {
                faults.push(format!(
                    "{}: {control} at {point:?}, under {over:?}",
                    path.display()
                ));
            }
        }
    }
    assert!(faults.is_empty(), "{}", faults.join("\n"));
    // Refusing every tap would pass the test above.
    assert!(
        taps > 400 && moved > 10,
        "{taps} taps, of which {moved} are off the middle"
    );
}

#[test]
fn the_visible_attribute_is_needed_only_where_views_overlap() {
    let whole = r#"x="0" y="0" width="400" height="800""#;
    let text = |y| format!(r#"<StaticText label="Paid" x="20" y="{y}" width="80" height="20"/>"#);
    let needs_attribute = |above: &str| {
        ios(&format!(
            "<Window {whole}><Other {whole}>{}</Other>{above}</Window>",
            text(100)
        ))
        .needs_visible_attribute()
    };
    assert!(
        !needs_attribute("")
            && !needs_attribute(&format!("</Window><Window {whole}><Other {whole}/>"))
    );
    assert!(
        needs_attribute(&format!("<Other {whole}/>"))
            && needs_attribute(&format!("<Other {whole}>{}</Other>", text(400)))
    );
}
