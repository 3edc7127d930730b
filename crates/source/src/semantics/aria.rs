//! The roles of WAI-ARIA, which serve as the roles of every platform.

/// The ARIA roles, and `text` for static text in a native tree.
pub(crate) const ROLES: &str = "alert alertdialog application article banner blockquote button caption cell \
    checkbox code columnheader combobox complementary contentinfo definition deletion dialog document emphasis \
    feed figure form generic grid gridcell group heading img insertion link list listbox listitem log main mark \
    marquee math menu menubar menuitem menuitemcheckbox menuitemradio meter navigation none note option \
    paragraph progressbar radio radiogroup region row rowgroup rowheader scrollbar search searchbox separator \
    slider spinbutton status strong subscript superscript switch tab table tablist tabpanel term text textbox \
    time timer toolbar tooltip tree treegrid treeitem";

/// The role of that name or synonym.
pub(crate) fn known_role(name: &str) -> Option<&'static str> {
    match name.to_ascii_lowercase().as_str() {
        "image" => Some("img"),
        "presentation" => Some("none"),
        "directory" => Some("list"),
        name => ROLES.split(' ').find(|role| *role == name),
    }
}

/// Whether the role is that of something to operate.
pub(crate) fn is_control_role(role: &str) -> bool {
    matches!(
        role,
        "button" | "link" | "textbox" | "searchbox" | "combobox" | "listbox" | "option" | "slider"
    ) || matches!(role, "spinbutton" | "tab" | "treeitem" | "menuitem")
        || is_checkable_role(role)
}

pub(crate) fn is_checkable_role(role: &str) -> bool {
    matches!(
        role,
        "checkbox" | "radio" | "switch" | "menuitemcheckbox" | "menuitemradio"
    )
}
