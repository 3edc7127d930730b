//! `#[derive(Page)]`. Use it through the `onelook` crate, whose `Page` trait documents it.

mod attributes;
mod expand;

/// Derives `onelook::Page` for a struct with named fields.
#[proc_macro_derive(Page, attributes(page, find))]
pub fn derive_page(input: proc_macro::TokenStream) -> proc_macro::TokenStream {
    syn::parse(input)
        .and_then(|input| expand::page(&input))
        .unwrap_or_else(syn::Error::into_compile_error)
        .into()
}
