//! A program written against the second release. It must go on compiling, and `run` must go on passing.
//!
//! Together with the first release's program, it names every documented item of the API.

use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex};
use std::time::Duration;

use onelook::contract::{CLAUSES, Subject};
use onelook::driver::{
    self, Capabilities, Command, Driver, DriverFactory, Finding, Foreground, Input, Key, Obstacle,
    Outcome, Secrets, async_trait,
};
use onelook::source::{self, Dialect, LocatorError, NodeId, ParseError, ParseErrorKind, ServerStrategy};
use onelook::{
    Backends, Config, Cookie, Direction, Element, Error, ErrorKind, Expect, List, Locator, Node, Order,
    Orientation, Page, Pages, Part, Platform, Rect, Result, ScriptValue, Selection, Session, Snapshot,
    Table, Target, Usage,
};
use onelook_cucumber::{NoWorld, Report, Suite, Summary, merge_reports, session};
use serde_json::Value;

const CONFIG: &str = "
settle: 1500ms
timeout: 20s
targets:
  kiosk: {backend: kiosk, platform: android}
";

/// Drives a backend of our own. It starts no browser.
pub async fn run(folder: &Path) -> Result<()> {
    let config = Config::parse(CONFIG, folder.join("kiosk.yml"))?;
    let target = config.resolve(&Selection::default().target("kiosk").physical(false))?;
    assert_eq!((target.settle(), target.position()), (Duration::from_millis(1500), 0));

    let state = Arc::new(Mutex::new(State::default()));
    let backends = Backends::default().with("kiosk", Kiosk(state.clone()));
    let session = Session::with_backends(&target, &backends).await?;
    let till: Till = session.page().await?;
    till.note.paste("Lamp oil").await?;
    till.note.should_have_value("Lamp oil").await?;
    till.note.set("Wicks").await?;
    session.type_text(" and matches").await?;
    till.note.should_have_value("Wicks and matches").await?;
    till.prices.matches().should_not_be_sorted(Order::Ascending).await?;
    session.orientation_should_be(Orientation::Portrait).await?;
    session.find("Sold out").should_not_appear(Duration::from_millis(10)).await?;
    session.find("Sold out").tap_if_visible().await?;
    till.pay.right_click().await?;
    till.pay.tap_if_visible().await?;
    session.tap_in_alert("Card").await?;
    session.settle().await?;
    assert_eq!(session.find("id=status").settled_text().await?, "Paid by Card");
    let refused = session.switch_to_first_window().await;
    assert_eq!(refused.err().map(|error| error.kind()), Some(ErrorKind::Unsupported));
    assert_eq!(state.lock().unwrap().clicks, ["right-click Pay", "tap Pay"]);

    state.lock().unwrap().has_crashed = true;
    session.hide_keyboard().await?;
    let gone = session.find("Sold out").should_not_be_visible().await;
    assert_eq!(gone.err().map(|error| error.kind()), Some(ErrorKind::AppGone));
    session.quit().await
}

#[derive(Page)]
struct Till {
    #[find("id=note", ready)]
    note: Element,
    #[find("Pay")]
    pay: Element,
    #[find("id=price")]
    prices: List,
}

#[derive(Default)]
struct State {
    note: String,
    status: String,
    clicks: Vec<String>,
    has_alert: bool,
    has_crashed: bool,
}

/// A backend with one screen, which it keeps in memory.
#[derive(Clone)]
struct Kiosk(Arc<Mutex<State>>);

#[async_trait]
impl DriverFactory for Kiosk {
    fn capabilities(&self, target: &Target) -> driver::Result<Capabilities> {
        Ok(target.capabilities())
    }

    async fn create(&self, _: &Target) -> driver::Result<Box<dyn Driver>> {
        Ok(Box::new(self.clone()))
    }

    async fn diagnose(&self, _: &Target) -> Vec<Finding> {
        vec![Finding::new("kiosk", Ok("it is switched on".into()))]
    }
}

#[async_trait]
impl Driver for Kiosk {
    fn platform(&self) -> Platform {
        Platform::Android
    }

    fn requests(&self) -> u64 {
        0
    }

    async fn snapshot(&mut self) -> driver::Result<Snapshot> {
        let state = self.0.lock().unwrap();
        let views = [
            ("EditText", "note", &*state.note),
            ("TextView", "price", "12"),
            ("TextView", "price", "3"),
            ("TextView", "status", &*state.status),
            ("Button", "pay", "Pay"),
        ];
        let mut xml = String::from(r#"<hierarchy class="hierarchy" rotation="0" width="400" height="800">"#);
        xml += r#"<android.widget.FrameLayout class="android.widget.FrameLayout" bounds="[0,0][400,800]" displayed="true">"#;
        for (row, (class, id, text)) in views.into_iter().enumerate() {
            let (top, is_control) = (100 * (row + 1), class != "TextView");
            xml += &format!(
                r#"<android.widget.{class} class="android.widget.{class}" resource-id="kiosk:id/{id}" text="{text}"
                enabled="true" clickable="{is_control}" focused="{}" displayed="true" bounds="[0,{top}][400,{}]"/>"#,
                id == "note",
                top + 80,
            );
        }
        xml += "</android.widget.FrameLayout></hierarchy>";
        Snapshot::parse(&xml).map_err(|error| driver::Error::new(driver::ErrorKind::Capture, error.to_string()))
    }

    async fn find(&mut self, _: ServerStrategy, _: &str) -> driver::Result<(Snapshot, Vec<NodeId>)> {
        Err(driver::Error::unsupported("answer server locators"))
    }

    async fn perform(&mut self, input: Input<'_>) -> driver::Result<Outcome> {
        let mut state = self.0.lock().unwrap();
        let name = |node: Node<'_>| node.name().unwrap_or_default();
        match input {
            Input::Tap(node) => {
                state.clicks.push(format!("tap {}", name(node)));
                state.has_alert = true;
            }
            Input::RightClick(node) => state.clicks.push(format!("right-click {}", name(node))),
            Input::Type(_, text) | Input::Paste(_, text) => state.note = text.into(),
            Input::Keys(text) => state.note += text,
            Input::ScrollTo(_) | Input::Leave(_) => {}
            _ => return Err(driver::Error::unsupported("take this input")),
        }
        Ok(Outcome::Done(None))
    }

    async fn command(&mut self, command: Command<'_>) -> driver::Result<Value> {
        let mut state = self.0.lock().unwrap();
        match command {
            Command::AlertText => Ok(state.has_alert.then_some("How will you pay?").into()),
            Command::AlertButton(button) => {
                (state.status, state.has_alert) = (format!("Paid by {button}"), false);
                Ok(true.into())
            }
            Command::HideKeyboard => Ok(Value::Null),
            other => Err(driver::Error::unsupported(other.describe())),
        }
    }

    async fn screenshot(&mut self) -> driver::Result<Vec<u8>> {
        Err(driver::Error::unsupported("take a screenshot"))
    }

    async fn wait_for_change(&mut self, limit: Duration) {
        tokio::time::sleep(limit).await;
    }

    fn hint(&self) -> Option<String> {
        None
    }

    fn foreground(&self) -> Foreground {
        match self.0.lock().unwrap().has_crashed {
            true => Foreground::Failed("the kiosk has crashed".into()),
            false => Foreground::App,
        }
    }

    async fn record_verdict(&mut self, _scenario: &str, _failure: Option<&str>) {}

    async fn reset(&mut self) -> driver::Result<()> {
        Ok(())
    }

    async fn quit(&mut self) -> driver::Result<()> {
        Ok(())
    }
}

#[expect(dead_code, reason = "it only has to compile")]
fn all_that_a_backend_is_asked<'a>(node: Node<'a>, screen: &'a Snapshot, key: &'a Key, json: &'a [Value]) {
    let path = Path::new("a");
    let _: [Input<'_>; 16] = [
        Input::Tap(node), Input::DoubleTap(node), Input::RightClick(node), Input::LongPress(node),
        Input::Hover(node), Input::Drag(node, node), Input::Swipe(Direction::Down, screen, Some(node)),
        Input::ScrollTo(node), Input::Type(node, "a"), Input::Slide(node, 0.5_f64), Input::Paste(node, "a"),
        Input::Leave(node), Input::Keys("a"), Input::Press(key), Input::Choose(node, node),
        Input::Upload(node, path),
    ];
    let _: [Command<'_>; 38] = [
        Command::Open("a"), Command::Back, Command::Reload, Command::AlertText, Command::AcceptAlert(Some("a")),
        Command::DismissAlert, Command::AlertButton("a"), Command::SwitchToNewWindow, Command::SwitchToFirstWindow,
        Command::SwitchToWindow("a"), Command::Windows, Command::CloseWindow, Command::Script("a", json),
        Command::ElementReference(node), Command::ElementLocator(&json[0]), Command::FullValue(node),
        Command::HasFocus(node), Command::Raw("GET", "a", json.first()), Command::ScrollPage(Direction::Right, node),
        Command::ScrollClear(node), Command::Explore(Some(node), true), Command::Resolve("a"),
        Command::CookiesFor("a"), Command::StoreCookies("a", json), Command::Remember, Command::Resume(&json[0]),
        Command::CollectDownloads(path), Command::LaunchApp, Command::CloseApp, Command::ResetApp,
        Command::Background(Duration::ZERO), Command::Rotate(Orientation::Landscape), Command::HideKeyboard,
        Command::SwitchToWebView, Command::SwitchToNative, Command::SetLocation(1.0_f64, 2.0_f64),
        Command::GrantPermission("a"), Command::SetClipboard("a"),
    ];
    let _: [Outcome; 8] = [
        Obstacle::Gone, Obstacle::Hidden, Obstacle::Disabled, Obstacle::ReadOnly, Obstacle::Moving(Some(String::new())),
        Obstacle::Covered(String::new()), Obstacle::OutOfView, Obstacle::Unfocusable,
    ]
    .map(Outcome::Blocked);
    let _: [Foreground; 3] = [Foreground::default(), Foreground::Other(String::new()), Foreground::Away(String::new())];
    let _: driver::Result<Key> = "ControlOrMeta+A".parse();
}

#[expect(dead_code, reason = "it only has to compile")]
fn the_config(finding: &Finding, backends: &driver::Backends) -> driver::Result<()> {
    let config: driver::Config = Config::discover()?;
    let _: (Value, Value, &Path, Vec<&str>) =
        (Config::schema(), Pages::schema(), config.folder(), config.target_names().collect());
    let target: driver::Target = config.resolve(&driver::Selection::default())?.headed();
    let _: (&str, bool, bool, Vec<Target>, Option<&str>) =
        (target.backend(), target.is_device(), target.use_physical(), target.devices(), target.server_url());
    let _: ([Duration; 3], &Path, PathBuf, Platform) =
        ([target.timeout(), target.settle(), target.snapshot_max_age()], target.folder(), target.output(), target.platform());
    let secrets: &Secrets = target.secrets();
    secrets.add("a");
    let _: (String, &dyn DriverFactory) = (secrets.mask("a"), backends.factory(&target)?);
    let _: (&str, std::result::Result<&str, &str>) = (finding.subject(), finding.outcome());
    let _: (driver::Direction, driver::Orientation) = (Direction::Up, Orientation::Portrait);
    let _: [driver::ErrorKind; 9] = {
        use driver::ErrorKind::*;
        [Config, Start, SessionLost, Capture, Dialog, Refused, Unsupported, InvalidInput, AppGone]
    };
    let error = driver::Error::in_file(Path::new("a"), 1, "a");
    let _: (driver::ErrorKind, Option<&str>) = (error.kind(), error.code());
    Err(error)
}

#[expect(dead_code, reason = "it only has to compile")]
fn the_tree(snapshot: &source::Snapshot, node: source::Node<'_>, rect: source::Rect) {
    use source::limits::{ATTRIBUTES, DEPTH, JSON_DEPTH, LOCATOR_BYTES, LOCATOR_NESTING, SOURCE_BYTES, XPATH_OPERATORS};

    let _: [usize; 7] = [ATTRIBUTES, DEPTH, JSON_DEPTH, LOCATOR_BYTES, LOCATOR_NESTING, SOURCE_BYTES, XPATH_OPERATORS];
    let _: std::result::Result<Snapshot, ParseError> = snapshot.redacted(Some("a"), &source::text::fold);
    let locator: std::result::Result<source::Locator, LocatorError> = Locator::parse("a");
    let _: Option<&str> = locator.as_ref().ok().map(Locator::as_str);
    let _: (bool, Vec<Node<'_>>, Option<Node<'_>>) = (node.is_scrollable(), node.labels(), node.labelled_control());
    let _: [f64; 6] = [rect.x, rect.y, rect.width, rect.height, rect.right(), rect.bottom()];
    let _: ([bool; 2], [Option<Rect>; 2]) =
        ([rect.is_empty(), rect.contains((0.0, 0.0))], [rect.intersection(rect), Rect::new(0.0, 0.0, 1.0, 1.0)]);
    let _: (Option<source::Platform>, source::Order) = (Platform::from_name(Platform::Ios.as_str()), Order::Descending);
    let _: [Dialect; 10] = {
        use Dialect::*;
        [XcuiTest, WdaJson, UiAutomation, UiAutomator2, UiAutomatorDump, Espresso, Mac2, Windows, Xml, Web]
    };
    let _: [ServerStrategy; 5] = {
        use ServerStrategy::*;
        [IosPredicate, IosClassChain, AndroidUiAutomator, Id, XPath]
    };
    let _ = [ParseErrorKind::Malformed, ParseErrorKind::TooLarge, ParseErrorKind::NewerFormat];
}

#[expect(dead_code, reason = "it only has to compile")]
fn the_rest_of_the_library(error: &Error, cookie: Cookie, usage: Usage, value: ScriptValue, _: Table) {
    fn is_a_field<T: Part>() {}

    let _ = [is_a_field::<Element>, is_a_field::<Session>, is_a_field::<Till>, is_a_field::<List<Till>>];
    let _: (Option<&Snapshot>, Option<Node<'_>>) = (error.snapshot(), error.node());
    let _: [ErrorKind; 13] = {
        use ErrorKind::*;
        [
            NotFound, Ambiguous, NotReady, Assertion, WrongPage, InvalidInput, Config, Start, SessionLost, Dialog,
            Refused, Unsupported, AppGone,
        ]
    };
    let _: [fn(String) -> Expect; 7] = {
        use Expect::*;
        [Text, ContainsText, Value, Type, Role, Name, Placeholder]
    };
    let _: [fn(bool) -> Expect; 4] = [Expect::Enabled, Expect::Checked, Expect::Selected, Expect::Focused];
    let _: fn(usize) -> Expect = Expect::Count;
    let _: ([String; 4], [u64; 2]) =
        ([cookie.name, cookie.value, cookie.domain, cookie.path], [usage.queries, usage.requests]);
    let _ = matches!(value, ScriptValue::Json(_) | ScriptValue::Element(_) | ScriptValue::List(_));
    let Subject { address, field, toggle, button, result, far, lacks, .. } = Subject::default();
    let _: (Option<String>, [String; 5], Vec<String>, &[&str]) =
        (address, [field, toggle, button, result, far], lacks, CLAUSES);
}

#[expect(dead_code, reason = "it only has to compile")]
async fn a_suite() -> Result<Summary, String> {
    #[derive(Debug, Default, onelook_cucumber::cucumber::World)]
    struct Mine;

    let _: Suite<Mine> = Suite::with_world::<Mine>();
    let suite: Suite<NoWorld> = Suite::new().balance("a").repeat(2).last_failed(true).prune(true).update_baselines(true);
    let suite = suite.report(Report::Blob, "a").after(async |_| Ok(session()?.settle().await?));
    let _: std::result::Result<Summary, onelook_cucumber::Error> =
        merge_reports(&[PathBuf::new()], &[(Report::Junit, PathBuf::new()), (Report::Json, PathBuf::new())]);
    match suite.run().await {
        Ok(summary) | Err(onelook_cucumber::Error::Interrupted(summary)) => Ok(summary),
        Err(onelook_cucumber::Error::Failed(summary)) => Err(summary.failed().to_string()),
        Err(onelook_cucumber::Error::CannotRun(cause)) => Err(cause),
        Err(other) => Err(other.to_string()),
    }
}
