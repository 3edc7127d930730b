//! A real browser on a folder of pages that a test writes.

use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::{LazyLock, Mutex};

use onelook::{Config, Selection, Session, Target};
use tempfile::TempDir;
use tokio::runtime::Runtime;

// The config keys of each channel. These three use Chromium's headless shell, which takes a third of the work to start.
pub const DEVTOOLS: &str = "browser: chrome";

pub const BIDI: &str = "browser: chrome, devtools: false, headless_shell: true";

pub const WEBDRIVER: &str = "browser: chrome, devtools: false, bidi: false, headless_shell: true";

// The full browser, which is the default on these channels. It has its own downloads, profiles and windows.
pub const FULL_BIDI: &str = "browser: chrome, devtools: false";

pub const FULL_WEBDRIVER: &str = "browser: chrome, devtools: false, bidi: false";

// Headless Firefox draws its whole window in software, so a small one is less work.
pub const FIREFOX: &str = "browser: firefox, window: 800x600";

pub const PLAIN_FIREFOX: &str = "browser: firefox, window: 800x600, bidi: false";

/// A target with these keys, written as in a YAML flow mapping.
pub fn any_target(folder: &std::path::Path, keys: &str) -> Target {
    let config = Config::parse(
        &format!("timeout: 30s\ntargets:\n  it: {{{keys}}}"),
        folder.join("config.yml"),
    )
    .unwrap();
    config
        .resolve(&Selection::default().target("it").physical(false))
        .unwrap()
}

pub fn target(folder: &std::path::Path, keys: &str) -> Target {
    any_target(folder, &format!("backend: selenium, {keys}"))
}

pub struct Site {
    pub session: Session,
    pub folder: TempDir,
    pages: AtomicUsize,
}

impl std::ops::Deref for Site {
    type Target = Session;

    fn deref(&self) -> &Session {
        &self.session
    }
}

impl Site {
    pub async fn start(keys: &str) -> Self {
        // A shared site is never dropped, so its pages go where `cargo clean` finds them.
        let folder = TempDir::new_in(env!("CARGO_TARGET_TMPDIR")).unwrap();
        let session = Session::for_target(&target(folder.path(), &format!("serve: ., {keys}")))
            .await
            .unwrap();
        Self {
            session,
            folder,
            pages: AtomicUsize::new(0),
        }
    }

    /// Writes a page. `log(text)` adds to its `#log`, and `later(change)` runs after a moment.
    pub fn write(&self, name: &str, body: &str) {
        let helpers = "function log(text) { document.getElementById('log').append(text + ';') } \
                       function later(change) { setTimeout(change, 250) }";
        let page = format!(
            "<!doctype html><meta charset=utf-8><title>{name}</title><script>{helpers}</script><body>{body}<p id=log>log:</p>"
        );
        std::fs::write(self.folder.path().join(name), page).unwrap();
    }

    pub async fn show(&self, body: &str) {
        let name = format!("page-{}.html", self.pages.fetch_add(1, Ordering::Relaxed));
        self.write(&name, body);
        self.open(&name).await.unwrap();
    }

    /// Waits until the page has logged exactly this.
    pub async fn logged(&self, entries: &str) {
        self.find("id=log")
            .should_have_text(&format!("log:{entries}"))
            .await
            .unwrap();
    }

    pub fn briefly(&self) -> Session {
        self.with_timeout(super::SHORT_DEADLINE)
    }

    pub async fn end(self) {
        self.session.quit().await.unwrap();
    }
}

/// Lends a browser that earlier tests have used, after the reset that it gets between scenarios.
///
/// A test that fails keeps it, so that nothing it left behind can fail another.
pub fn with_shared_site(keys: &'static str, test: impl AsyncFnOnce(&Site)) {
    // A session lives on the runtime that started it.
    static RUNTIME: LazyLock<Runtime> = LazyLock::new(|| Runtime::new().unwrap());
    static IDLE: Mutex<Vec<(&str, Site)>> = Mutex::new(Vec::new());
    let idle = IDLE
        .lock()
        .unwrap()
        .extract_if(.., |(known, _)| *known == keys)
        .next();
    RUNTIME.block_on(async {
        let site = match idle {
            Some((_, site)) => site.reset().await.map(|()| site).unwrap(),
            None => Site::start(keys).await,
        };
        test(&site).await;
        IDLE.lock().unwrap().push((keys, site));
    });
}

/// Runs each function, which takes a `&Site`, in Chromium over each channel.
#[macro_export]
macro_rules! on_each_channel {
    ($($name:ident),* $(,)?) => {$(
        mod $name {
            use $crate::support::site::{BIDI, DEVTOOLS, WEBDRIVER, with_shared_site};

            #[test]
            fn devtools() {
                with_shared_site(DEVTOOLS, super::$name);
            }

            #[test]
            fn webdriver() {
                with_shared_site(WEBDRIVER, super::$name);
            }

            // Firefox runs the same function over BiDi, in `engines`.
            mod matrix {
                #[test]
                fn bidi() {
                    super::with_shared_site(super::BIDI, super::super::$name);
                }
            }
        }
    )*};
}

/// The key that has a WebDriver server start the headless shell, for tests that are about the server or the connection.
pub fn headless_shell_key() -> String {
    format!(
        "browser_path: '{}'",
        super::on_path("chromium-headless-shell").display()
    )
}
