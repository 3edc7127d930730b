//! Maps native types to ARIA roles.

use super::attributes::{
    PlatformFamily, any_true, family, has_trait, has_type, is_scroll_container, short_type,
    type_name,
};
use super::react_native;
use crate::tree::Node;

/// The node's role. `parent` is the role of its parent.
pub(crate) fn of(node: Node<'_>, parent: Option<&str>) -> Option<&'static str> {
    let kind = short_type(type_name(node));
    match family(node.arena()) {
        PlatformFamily::Apple => apple(node, kind),
        PlatformFamily::Android => android(node, kind, parent),
        PlatformFamily::Windows | PlatformFamily::Other => desktop(kind),
    }
}

/// iOS gives a scroll bar no type, and labels it in the device's language. So it is recognised by its shape: a child of
/// a scroll view that is 30 points thick and whose value is a percentage.
fn is_scroll_bar(node: Node<'_>) -> bool {
    let is_thin = |side| {
        node.attribute(side)
            .is_some_and(|length| matches!(length, "30" | "31"))
    };
    node.attribute("value")
        .is_some_and(|value| value.contains('%'))
        && (is_thin("width") || is_thin("height"))
        && node.attribute("accessible") != Some("true")
        && node.parent().is_some_and(|parent| {
            is_scroll_container(parent.arena(), parent.index) || has_type(parent, "TextView")
        })
}

fn apple(node: Node<'_>, kind: &str) -> Option<&'static str> {
    if let Some(role) = matches!(kind, "Other" | "Button")
        .then(|| react_native::role_in_value(node))
        .flatten()
    {
        return Some(role);
    }
    Some(match kind {
        "Other" if is_scroll_bar(node) => "scrollbar",
        "StaticText" | "Other" if has_trait(node, "Header") => "heading",
        "StaticText" | "Other" if has_trait(node, "Button") => "button",
        "StaticText" | "Other" if has_trait(node, "Link") => "link",
        "StaticText" => "text",
        "Key" | "MenuButton" | "ToolbarButton" => "button",
        "TextField" | "SecureTextField" | "TextView" => "textbox",
        "SearchField" | "SearchBar" => "searchbox",
        "Switch" | "Toggle" => "switch",
        "Link" => "link",
        "Icon" => "img",
        "Table" | "TableView" | "CollectionView" => "list",
        "Cell" | "TableCell" | "TableViewCell" | "CollectionCell" => "listitem",
        "TableRow" => "row",
        "Alert" => "alertdialog",
        "Sheet" | "Dialog" | "Popover" | "ActionSheet" => "dialog",
        "NavigationBar" => "navigation",
        "TabBar" | "TabGroup" => "tablist",
        "Tab" => "tab",
        "Toolbar" => "toolbar",
        "PickerWheel" | "PopUpButton" => "combobox",
        "Stepper" => "spinbutton",
        "ProgressIndicator" | "ActivityIndicator" => "progressbar",
        "WebView" => "document",
        "Application" => "application",
        _ => return desktop(kind),
    })
}

fn android(node: Node<'_>, kind: &str, parent: Option<&str>) -> Option<&'static str> {
    // Apps subclass widgets under names such as `AppCompatEditText`, so the ending decides.
    const ENDINGS: [(&str, &str); 20] = [
        ("SearchAutoComplete", "searchbox"),
        ("EditText", "textbox"),
        ("AutoCompleteTextView", "textbox"),
        ("CheckBox", "checkbox"),
        ("RadioButton", "radio"),
        ("RadioGroup", "radiogroup"),
        ("Switch", "switch"),
        ("SwitchCompat", "switch"),
        ("SwitchMaterial", "switch"),
        ("ToggleButton", "switch"),
        ("Button", "button"),
        ("Spinner", "combobox"),
        ("NumberPicker", "spinbutton"),
        ("SeekBar", "slider"),
        ("ProgressBar", "progressbar"),
        ("RecyclerView", "list"),
        ("ListView", "list"),
        ("GridView", "list"),
        ("WebView", "document"),
        ("Toolbar", "toolbar"),
    ];
    let by_ending = ENDINGS
        .iter()
        .find(|(ending, _)| kind.ends_with(ending))
        .map(|(_, role)| *role);
    by_ending.or(match kind {
        "TableLayout" => Some("table"),
        "TableRow" => Some("row"),
        "TabWidget" | "TabLayout" => Some("tablist"),
        "Tab" | "ActionBar$Tab" => Some("tab"),
        _ if any_true(node, &["heading"]) => Some("heading"),
        _ if any_true(node, &["checkable"]) => Some("checkbox"),
        _ if parent == Some("list") => Some("listitem"),
        _ if any_true(node, &["clickable"]) => Some("button"),
        _ if kind.ends_with("TextView") => Some("text"),
        _ if kind.ends_with("ImageView") || kind == "Image" => Some("img"),
        _ => None,
    })
}

/// The roles of Windows and macOS types, which also serve any other XML.
fn desktop(kind: &str) -> Option<&'static str> {
    Some(match kind {
        "Button" | "SplitButton" => "button",
        "CheckBox" => "checkbox",
        "RadioButton" => "radio",
        "ComboBox" => "combobox",
        "Edit" => "textbox",
        "Text" => "text",
        "Hyperlink" => "link",
        "Image" => "img",
        "List" => "list",
        "ListItem" => "listitem",
        "Menu" => "menu",
        "MenuBar" => "menubar",
        "MenuItem" => "menuitem",
        "ProgressBar" => "progressbar",
        "ScrollBar" => "scrollbar",
        "Slider" => "slider",
        "Tab" => "tablist",
        "TabItem" => "tab",
        "ToolBar" => "toolbar",
        "Tree" => "tree",
        "TreeItem" => "treeitem",
        "Group" => "group",
        _ => return None,
    })
}
