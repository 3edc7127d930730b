//! A program written against the first release. It must go on compiling, and `run` must go on passing.

use std::path::Path;
use std::time::Duration;

use onelook::driver::{
    self, Capabilities, Command, Driver, DriverFactory, Finding, Input, Obstacle, Outcome,
};
use onelook::source::{Dialect, NodeId, ParseErrorKind, ServerStrategy};
use onelook::{
    Backends, Config, Direction, Element, ErrorKind, Expect, List, Locator, Node, Order, Orientation,
};
use onelook::{
    Page, Pages, Platform, Rect, Result, ScriptValue, Selection, Session, Snapshot, Table, Target,
};
use onelook_cucumber::{Report, Suite, Summary};
use serde_json::Value;

#[derive(Page)]
#[page(name = "Login", url = "/index.html", route(to = "Home", steps = ["I tap \"submit\""]))]
struct LoginPage {
    #[find("tag=form", ready, timeout = "30s")]
    form: Form,
    #[find(web = ["id=gone", "css=button"], ios = "a11y=loginBtn", android = "id=login")]
    submit: Element,
    session: Session,
    #[find(skip)]
    visits: u8,
}

#[derive(Page)]
struct Form {
    #[find(root)]
    root: Element,
    user: Element,
    #[find(chain = ["tag=label", "css=[type=password]"], secret)]
    password: Element,
}

#[derive(Page)]
struct Home {
    #[find("tag=li", ready)]
    numbers: List<Element>,
}

pub async fn run(folder: &Path) -> Result<()> {
    let config: Config = Config::load(folder.join("config.yml"))?;
    let target: Target = config.resolve(&Selection::default().target("web").physical(false))?;
    let session = Session::with_backends(&target, &Backends::default()).await?;
    session.add_pages(&Pages::load(folder.join("features/pages"))?.with::<Home>());
    let login: LoginPage = session.visit().await?;
    assert_eq!((login.visits, login.session.platform()), (0, Platform::Web));
    assert_eq!(login.form.root.type_name().await?, "form");
    login.form.user.type_text("ada").await?;
    login.form.password.fill("open-up").await?;
    session.element("user name").should_have_value("ada").await?;
    let missing = session.find("Nothing").with_timeout(Duration::ZERO).tap().await;
    assert_eq!(missing.err().map(|error| error.kind()), Some(ErrorKind::NotFound));
    let home: Home = login.submit.tap_to().await?;
    assert_eq!(home.numbers.at(1).text().await?, "10");
    home.numbers.matches().should_be_sorted(Order::Ascending).await?;
    session.quit().await
}

#[expect(dead_code, reason = "it only has to compile")]
async fn the_rest_of_the_library(session: Session, it: Element, list: List) -> Result<()> {
    let (_, _) = (Session::start("config.yml").await?, Session::for_target(session.target()).await?);
    let _: [(); 13] = [
        it.double_tap().await?,
        it.long_press().await?,
        it.hover().await?,
        it.swipe(Direction::Left).await?,
        it.drag_to(&it).await?,
        it.scroll_to().await?,
        it.clear().await?,
        it.check().await?,
        it.uncheck().await?,
        it.select("a").await?,
        it.upload("a").await?,
        it.should(Expect::Attribute("a".into(), "b".into())).await?,
        it.should_have_count(1).await?,
    ];
    let _: [(); 4] = [
        it.should_be_visible().await?,
        it.should_not_be_visible().await?,
        it.should_have_text("a").await?,
        it.should_contain_text("a").await?,
    ];
    let _: [bool; 4] =
        [it.exists().await?, it.is_enabled().await?, it.is_checked().await?, it.is_focused().await?];
    let _: (Option<String>, Option<String>, Option<Rect>) =
        (it.value().await?, it.attribute("a").await?, it.bounds().await?);
    let _: (usize, Vec<String>, Vec<Element>, Option<Element>) =
        (it.count().await?, it.texts().await?, it.all().await?, it.optional().await?);
    let _: (Locator, &Session, bool) =
        (it.locator()?, it.session(), it.inspect(|node| node.is_visible()).await?);
    let table: Table = it.find("a").find_element(&it).with_text("a").at(0).items().table();
    let (rows, _): (Vec<Vec<String>>, [Element; 3]) =
        (table.read().await?, [table.rows().cell("a"), table.column("a"), list.with_text("a")]);
    let _: [(); 2] = [table.should_contain(&rows).await?, table.should_contain_exactly(&rows).await?];
    let _: Vec<Element> = list.all().await?;

    let _: [(); 16] = [
        session.open("a").await?,
        session.back().await?,
        session.reload().await?,
        session.press("Enter").await?,
        session.reset().await?,
        session.swipe(Direction::Up).await?,
        session.accept_alert().await?,
        session.answer_alert("a").await?,
        session.dismiss_alert().await?,
        session.alert_should_say("a").await?,
        session.switch_to_new_window().await?,
        session.switch_to_window(&session.windows().await?[0]).await?,
        session.close_window().await?,
        session.set_cookie("a", &session.cookies().await?[0].value).await?,
        session.clear_cookies().await?,
        session.should_show(&[(it.clone(), Expect::Visible(true))]).await?,
    ];
    let _: [(); 15] = [
        session.launch_app().await?,
        session.close_app().await?,
        session.restart_app().await?,
        session.reset_app().await?,
        session.background_app(Duration::ZERO).await?,
        session.rotate(Orientation::Portrait).await?,
        session.hide_keyboard().await?,
        session.switch_to_web_view().await?,
        session.switch_to_native_view().await?,
        session.set_location(1.0, 2.0).await?,
        session.grant_permission("a").await?,
        session.set_clipboard("a").await?,
        session.title_should_be("a").await?,
        session.url_should_contain("a").await?,
        session.should_be_on("a").await?,
    ];
    let _: [String; 3] = [session.title().await?, session.url().await?, session.alert_text().await?];
    let returned: ScriptValue = session.script("a", &[it.as_argument(), 1.into()]).await?;
    let _: (Option<&Value>, Vec<Element>, Value) =
        (returned.json(), returned.elements(), session.raw("GET", "a", None).await?);
    let _: (Vec<u8>, u64, u8) = (
        session.screenshot().await?,
        session.usage().await.requests,
        session.wait_until("a", |_| Some(1)).await?,
    );
    let _: Element = session.with_timeout(Duration::ZERO).element_for(session.snapshot().await?.root());
    let _: Vec<(&str, onelook::Error)> =
        onelook::contract::run(&session, &onelook::contract::Subject::default()).await;
    Ok(())
}

#[expect(dead_code, reason = "it only has to compile")]
fn the_tree(text: &str) -> Option<()> {
    let snapshot = Snapshot::parse(text).or_else(|_| Snapshot::parse_bytes(text.as_bytes()));
    let snapshot = snapshot.map_err(|error| (error.kind() == ParseErrorKind::Junk, error.position())).ok()?;
    let locator = Locator::parse(&Locator::quote(text)).ok()?.then("nth=1").ok()?;
    let _: (Dialect, String, Option<(ServerStrategy, &str)>) =
        (snapshot.dialect(), snapshot.to_json(), locator.as_server());
    let _: ([Option<&str>; 3], Option<Rect>) =
        ([snapshot.url(), snapshot.title(), snapshot.page()], snapshot.viewport());
    let node: Node<'_> = snapshot
        .find_all(&locator)
        .ok()?
        .into_iter()
        .chain(snapshot.find_phrase(text))
        .chain(snapshot.nodes())
        .next()?;
    let (id, _): (NodeId, Vec<Node<'_>>) = (
        node.id(),
        node.children().chain(node.ancestors()).chain(node.descendants()).chain(node.parent()).collect(),
    );
    let _: (bool, Vec<(&str, &str)>, Vec<String>) =
        (node.contains(snapshot.node(id)?), node.attributes().collect(), node.locators().collect());
    let _: [&str; 7] = [
        node.tag(),
        node.type_name(),
        node.role()?,
        node.value()?,
        node.placeholder()?,
        node.identifier()?,
        node.attribute("a")?,
    ];
    let _: [String; 4] = [node.name()?, node.text()?, node.xpath(), node.locator()];
    let _: [bool; 8] = [
        node.is_enabled(),
        node.checked()?,
        node.is_selected(),
        node.is_focused(),
        node.is_control(),
        node.is_editable(),
        node.is_password(),
        node.has_type("a"),
    ];
    let _: (f64, (f64, f64)) = (node.bounds()?.width, node.visible_bounds()?.centre());
    Some(())
}

#[expect(dead_code, reason = "it only has to compile")]
async fn a_suite() -> Result<Summary, u8> {
    #[derive(Debug, Default, cucumber::World)]
    struct Mine;

    let suite = Suite::with_world::<Mine>()
        .config("a")
        .selection(Selection::default())
        .backends(Backends::default().with("mine", Backend));
    let suite = suite
        .page::<Home>()
        .path("a")
        .tags("@a")
        .name("a")
        .shard(1, 2)
        .jobs(2)
        .retry(1)
        .fail_fast(true)
        .headed(false);
    let suite = suite
        .report(Report::Html, "a")
        .record("a")
        .before(async |_| Ok(onelook_cucumber::session()?.reload().await?))
        .after(async |_| Ok(()));
    let summary = suite.run().await.map_err(|error| error.exit_status())?;
    let _: ([usize; 4], u64) =
        ([summary.passed(), summary.flaky(), summary.failed(), summary.skipped()], summary.usage().queries);
    Suite::new().run().await.map_err(|error| error.exit_status())
}

struct Backend;

#[driver::async_trait]
impl DriverFactory for Backend {
    fn capabilities(&self, target: &Target) -> driver::Result<Capabilities> {
        Ok(target.capabilities())
    }

    async fn create(&self, _: &Target) -> driver::Result<Box<dyn Driver>> {
        Ok(Box::new(Backend))
    }

    async fn diagnose(&self, target: &Target) -> Vec<Finding> {
        vec![Finding::new(target.name(), Ok(target.device_name().into()))]
    }
}

#[driver::async_trait]
impl Driver for Backend {
    fn platform(&self) -> Platform {
        Platform::Android
    }

    fn requests(&self) -> u64 {
        0
    }

    async fn snapshot(&mut self) -> driver::Result<Snapshot> {
        Err(driver::Error::new(driver::ErrorKind::Capture, "none"))
    }

    async fn perform(&mut self, input: Input<'_>) -> driver::Result<Outcome> {
        Ok(if let Input::Tap(_) = input { Outcome::Done(None) } else { Outcome::Blocked(Obstacle::Hidden) })
    }

    async fn command(&mut self, command: Command<'_>) -> driver::Result<Value> {
        Err(driver::Error::unsupported(command.describe()))
    }

    async fn screenshot(&mut self) -> driver::Result<Vec<u8>> {
        Ok(Vec::new())
    }

    async fn reset(&mut self) -> driver::Result<()> {
        Ok(())
    }

    async fn quit(&mut self) -> driver::Result<()> {
        Ok(())
    }
}
