//! The traits behind `#[derive(Page)]`, and the types that its generated code uses to bind a struct's fields.

use std::sync::Arc;
use std::time::Duration;

use crate::find::{Declaration, LocatorSet, Query, SourceLocation};
use crate::pages::{ElementModel, PageModel};
use crate::{Element, Locator, Platform, Session};

/// A page or a component of one. Derive it.
///
/// ```
/// use onelook::{Element, List, Page, Result};
///
/// #[derive(Page)]
/// #[page(url = "/login.html")]
/// struct Login {
///     #[find("label=User name", ready)]
///     user: Element,
///     #[find("label=Password", secret)]
///     password: Element,
///     #[find(web = "css=button[type=submit]", ios = "a11y=loginBtn", android = "id=login")]
///     submit: Element,
/// }
///
/// #[derive(Page)]
/// struct Orders {
///     #[find("testid=greeting", ready, timeout = "30s")]
///     greeting: Element,
///     #[find("css=tbody tr", "role=listitem")]
///     rows: List<Row>,
/// }
///
/// #[derive(Page)]
/// struct Row {
///     #[find("Cancel")]
///     cancel: Element,
/// }
///
/// impl Login {
///     async fn sign_in(&self, user: &str, password: &str) -> Result<Orders> {
///         self.user.type_text(user).await?;
///         self.password.type_text(password).await?;
///         self.submit.tap_to().await
///     }
/// }
/// ```
///
/// A field is an [`Element`], another `Page` as a component inside what the locator matches, a
/// [`List`](crate::List) of either, or the [`Session`].
///
/// | In `#[find(...)]` | Meaning |
/// |---|---|
/// | `"a"`, or `"a", "b"` | The locator, or alternatives of which the first that matches wins |
/// | `web = "a"`, `ios = ["a", "b"]`, `android = "a"` | The same, for one platform |
/// | `chain = ["a", "b"]` | `b` inside `a`, which is also written `"a >> b"` |
/// | No locator | The field's name as `id=`, and then as `name=` |
/// | `ready` | The page is showing only when this is visible |
/// | `secret` | What is typed here is masked |
/// | `timeout = "5s"` | Its own deadline |
/// | `root` | The element that a component lies in |
/// | `skip` | Not an element: the field gets its `Default` |
///
/// `#[page(...)]` takes `name`, `url` and any number of `route(to = "Page", steps = ["…"])`. In steps, the
/// field `user_name` is the element `user name`, and a component's elements follow its own name.
///
/// A malformed locator does not compile:
///
/// ```compile_fail
/// #[derive(onelook::Page)]
/// struct Login {
///     #[find("css=input[")]
///     user: onelook::Element,
/// }
/// ```
///
/// Nor does an unknown option, or a field that is no part of a page:
///
/// ```compile_fail
/// #[derive(onelook::Page)]
/// struct Login {
///     #[find(andriod = "id=user")]
///     user: onelook::Element,
/// }
/// ```
///
/// ```compile_fail
/// #[derive(onelook::Page)]
/// struct Login {
///     #[find("id=user")]
///     user: String,
/// }
/// ```
pub trait Page: Sized {
    #[doc(hidden)]
    fn model() -> PageModel;

    #[doc(hidden)]
    fn bind_in(scope: &PageScope) -> Self;
}

/// What a field of a [`Page`] can be: an [`Element`], a component, a [`List`](crate::List) or the [`Session`].
#[diagnostic::on_unimplemented(
    message = "a page's field must be an `Element`, a `List`, a `Session` or another `Page`"
)]
pub trait Part: Sized {
    #[doc(hidden)]
    fn bind(element: Element) -> Self;

    /// The elements that the field adds to its page's model.
    #[doc(hidden)]
    fn describe(own: ElementModel) -> Vec<ElementModel> {
        vec![own]
    }
}

impl Part for Element {
    fn bind(element: Element) -> Self {
        element
    }
}

impl Part for Session {
    fn bind(element: Element) -> Self {
        element.session().clone()
    }

    fn describe(_: ElementModel) -> Vec<ElementModel> {
        Vec::new()
    }
}

impl<P: Page> Part for P {
    fn bind(element: Element) -> Self {
        P::bind_in(&PageScope {
            session: element.session().clone(),
            root: Some(element),
        })
    }

    fn describe(own: ElementModel) -> Vec<ElementModel> {
        let inner = P::model().elements.into_iter().map(|element| {
            let name = format!("{} {}", own.name(), element.name());
            let query = element
                .query
                .rooted(&own.query)
                .map_declaration(|it| it.name = name);
            ElementModel {
                query: Arc::new(query),
                ready: own.ready && element.ready,
                list: element.list,
                timeout: element.timeout.or(own.timeout),
            }
        });
        [own.clone()].into_iter().chain(inner).collect()
    }
}

/// A field as the macro describes it.
pub struct PageField {
    /// The name of its page.
    pub page: &'static str,
    /// Its name in steps.
    pub name: &'static str,
    /// Each locator and its platform. The macro has checked them.
    pub locators: &'static [(Option<Platform>, &'static str)],
    /// Whether the page's readiness depends on it.
    pub ready: bool,
    /// Whether what is typed into it is masked.
    pub secret: bool,
    /// Its own deadline.
    pub timeout: Option<Duration>,
    /// Its file and line.
    pub location: SourceLocation,
}

impl PageField {
    fn query(&self) -> Query {
        let parsed = |(platform, text): &(_, &str)| Some((*platform, Locator::parse(text).ok()?));
        Query::declared(Declaration {
            name: self.name.into(),
            page: Some(self.page.into()),
            location: self.location.clone(),
            locators: LocatorSet {
                entries: self.locators.iter().filter_map(parsed).collect(),
            },
            is_secret: self.secret,
        })
    }

    /// The elements that it adds to its page's model.
    pub fn describe<T: Part>(&self) -> Vec<ElementModel> {
        T::describe(ElementModel {
            query: Arc::new(self.query()),
            ready: self.ready,
            list: false,
            timeout: self.timeout,
        })
    }
}

/// Where a page's fields are looked for.
pub struct PageScope {
    pub(crate) session: Session,
    pub(crate) root: Option<Element>,
}

impl PageScope {
    /// The value of a field.
    pub fn bind<T: Part>(&self, field: &PageField) -> T {
        let element = match &self.root {
            // A component's fields belong to the page that holds the component.
            Some(root) => root.child(root.query().map(|outer| {
                field
                    .query()
                    .map_declaration(|it| it.page = outer.page().map(Into::into))
            })),
            None => Element::new(self.session.clone(), Ok(field.query())),
        };
        T::bind(
            field
                .timeout
                .map_or_else(|| element.clone(), |timeout| element.with_timeout(timeout)),
        )
    }

    /// The element that a component lies in or, for a page, the screen's root element.
    pub fn root(&self) -> Element {
        self.root
            .clone()
            .unwrap_or_else(|| self.session.find("xpath=/*"))
    }
}
