//! Generates the implementation of `Page` for a struct.

use proc_macro2::{Ident, Span, TokenStream};
use quote::{ToTokens, quote, quote_spanned};
use syn::ext::IdentExt;
use syn::spanned::Spanned;
use syn::{Data, DataStruct, DeriveInput, Error, Fields, Result};

use crate::attributes::{FindOptions, PageOptions};

fn optional(value: Option<impl ToTokens>) -> TokenStream {
    value.map_or_else(
        || quote!(::core::option::Option::None),
        |value| quote!(::core::option::Option::Some(#value)),
    )
}

/// An expression for the file and line of `span`, which failures cite.
fn location(span: Span) -> TokenStream {
    quote_spanned!(span=> ::onelook::internal::SourceLocation { file: ::core::file!().into(), line: ::core::line!() as usize })
}

/// A `PageField` expression. A field with no locator is found by its own name, as `id=` and then as `name=`.
fn describe_field(page: &str, field: &Ident, mut options: FindOptions) -> TokenStream {
    let id = field.unraw().to_string();
    if options.locators.is_empty() {
        options.locators = vec![(None, format!("id={id}")), (None, format!("name={id}"))];
    }
    let locators = options.locators.iter().map(|(platform, locator)| {
        let variant =
            platform.map(|platform| Ident::new(&format!("{platform:?}"), Span::call_site()));
        let platform = optional(variant.map(|variant| quote!(::onelook::Platform::#variant)));
        quote!((#platform, #locator))
    });
    let milliseconds = options.timeout.map(|timeout| timeout.as_millis() as u64);
    let timeout =
        optional(milliseconds.map(|count| quote!(::core::time::Duration::from_millis(#count))));
    let (name, ready, secret, location) = (
        id.replace('_', " "),
        options.ready,
        options.secret,
        location(field.span()),
    );
    quote!(::onelook::internal::PageField {
        page: #page, name: #name, locators: &[#(#locators),*], ready: #ready, secret: #secret, timeout: #timeout, location: #location,
    })
}

pub(crate) fn page(input: &DeriveInput) -> Result<TokenStream> {
    let Data::Struct(DataStruct {
        fields: Fields::Named(fields),
        ..
    }) = &input.data
    else {
        return Err(Error::new(
            input.ident.span(),
            "a page is a struct with named fields",
        ));
    };
    let page = PageOptions::read(&input.attrs)?;
    let name = page
        .name
        .map_or_else(|| input.ident.unraw().to_string(), |name| name.value());
    let (mut values, mut elements) = (Vec::new(), Vec::new());
    for (field, kind, attributes) in fields
        .named
        .iter()
        .filter_map(|it| Some((it.ident.as_ref()?, &it.ty, &it.attrs)))
    {
        let options = FindOptions::read(attributes)?;
        if (options.root || options.skip) && (options.ready || !options.locators.is_empty()) {
            return Err(Error::new(
                field.span(),
                "a `root` or `skip` field takes no locator, and cannot be `ready`",
            ));
        }
        values.push(if options.skip {
            quote!(#field: ::core::default::Default::default())
        } else if options.root {
            quote!(#field: scope.root())
        } else {
            let described = describe_field(&name, field, options);
            elements.push(quote_spanned!(kind.span()=> #described.describe::<#kind>()));
            quote!(#field: scope.bind(&#described))
        });
    }
    let routes = page.routes.iter().map(|(to, steps)| {
        let (locations, location) = (steps.iter().map(|step| location(step.span())), location(to.span()));
        quote!(::onelook::internal::Flow {
            heading: #to.into(),
            steps: ::std::vec![#(::onelook::internal::FlowStep { text: #steps.into(), table: ::core::option::Option::None, doc_string: ::core::option::Option::None, location: #locations }),*],
            location: #location,
        })
    });
    let (url, location, ident) = (
        optional(page.url.map(|url| quote!(#url.into()))),
        location(input.ident.span()),
        &input.ident,
    );
    let (generics, arguments, bounds) = input.generics.split_for_impl();
    Ok(quote! {
        impl #generics ::onelook::Page for #ident #arguments #bounds {
            fn model() -> ::onelook::internal::PageModel {
                ::onelook::internal::PageModel {
                    name: #name.into(),
                    url: #url,
                    elements: ::core::iter::empty()#(.chain(#elements))*.collect(),
                    routes: ::std::vec![#(#routes),*],
                    location: #location,
                    ..::core::default::Default::default()
                }
            }

            fn bind_in(scope: &::onelook::internal::PageScope) -> Self {
                Self { #(#values),* }
            }
        }
    })
}

#[cfg(test)]
mod tests {
    /// The message, and the source text that it points at.
    fn refusal(source: &str) -> (String, String) {
        let error = super::page(&syn::parse_str(source).unwrap()).unwrap_err();
        (error.to_string(), error.span().source_text().unwrap())
    }

    #[test]
    fn each_mistake_is_an_error_at_its_own_span() {
        let cases = [
            (
                r#"#[find("id=a", "css=input[")]"#,
                "a bracket is never closed",
                r#""css=input[""#,
            ),
            (
                r#"#[find(ios = ["a11y=a", "lable=b"])]"#,
                "did you mean `label=`?",
                r#""lable=b""#,
            ),
            (
                r#"#[find(chain = ["id=a", "nth=0"])]"#,
                "1 is the first",
                r#""nth=0""#,
            ),
            (
                r#"#[find(andriod = "id=a")]"#,
                "did you mean `android`?",
                "andriod",
            ),
            (
                r#"#[find(timeout = "soon")]"#,
                "must be a time",
                r#""soon""#,
            ),
            (r#"#[find("id=a", skip)]"#, "takes no locator", "user"),
        ];
        for (attribute, message, culprit) in cases {
            let (said, pointed_at) =
                refusal(&format!("struct Login {{ {attribute} user: Element }}"));
            assert!(said.contains(message), "{said}");
            assert_eq!(pointed_at, culprit);
        }
        assert_eq!(refusal("enum Login {}").1, "Login");
        assert_eq!(
            refusal(r#"#[page(route(to = "A"))] struct Login {}"#).0,
            "a route needs `to` and `steps`"
        );
    }
}
