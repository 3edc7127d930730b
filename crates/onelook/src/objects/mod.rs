//! Pages as Rust types.

mod field;
mod reaching;

use std::marker::PhantomData;
use std::sync::Arc;

use crate::pages::{ElementModel, PageModel};
use crate::{Element, Result, Session};
pub use field::{Field, Scope};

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
/// A field is an [`Element`], another `Page` as a component inside what the locator matches, a [`List`] of
/// either, or the [`Session`].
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
    fn bind_in(scope: &Scope) -> Self;
}

/// What a field of a [`Page`] can be: an [`Element`], a component, a [`List`] or the [`Session`].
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
        P::bind_in(&Scope {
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
                .redeclared(|it| it.name = name);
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

/// The visible matches of one locator, each as an [`Element`] or a component.
pub struct List<T = Element> {
    matches: Element,
    item: PhantomData<fn() -> T>,
}

impl<T: Part> Part for List<T> {
    fn bind(matches: Element) -> Self {
        Self {
            matches,
            item: PhantomData,
        }
    }

    fn describe(own: ElementModel) -> Vec<ElementModel> {
        vec![ElementModel { list: true, ..own }]
    }
}

impl<T: Part> List<T> {
    /// The entry at this place, counted from 0. Using it waits until there is one.
    pub fn at(&self, index: usize) -> T {
        T::bind(self.matches.at(index))
    }

    /// The entry that holds this text.
    pub fn with_text(&self, text: &str) -> T {
        T::bind(self.matches.with_text(text))
    }

    /// The entries that are visible now.
    pub async fn all(&self) -> Result<Vec<T>> {
        Ok(self.matches.all().await?.into_iter().map(T::bind).collect())
    }

    /// All the matches as one element, for counting them, reading their texts and checking their order.
    pub fn matches(&self) -> &Element {
        &self.matches
    }
}

impl<T> Clone for List<T> {
    fn clone(&self) -> Self {
        Self {
            matches: self.matches.clone(),
            item: PhantomData,
        }
    }
}

impl<T> std::fmt::Debug for List<T> {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(f, "List({})", self.matches.label())
    }
}
