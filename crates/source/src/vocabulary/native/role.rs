//! ARIA roles for native types.

use super::{Family, any_true, family, has_trait, short_type, spoken, type_name};
use crate::Node;

/// `parent` is the role of the node's parent.
pub(crate) fn of(node: Node<'_>, parent: Option<&str>) -> Option<&'static str> {
    let kind = short_type(type_name(node));
    match family(node.arena()) {
        Family::Apple => apple(node, kind),
        Family::Android => android(node, kind, parent),
        Family::Windows | Family::Other => desktop(kind),
    }
}

/// iOS gives a scroll bar no type, and names it in the device's language. It is 30 points thick, and holds a percentage.
fn is_scroll_bar(node: Node<'_>) -> bool {
    let is_thin = |side| {
        node.attribute(side)
            .is_some_and(|length| matches!(length, "30" | "31"))
    };
    node.attribute("value")
        .is_some_and(|value| value.contains('%'))
        && (is_thin("width") || is_thin("height"))
        && node.attribute("accessible") != Some("true")
        && node
            .parent()
            .is_some_and(|parent| parent.is_scrollable() || parent.has_type("TextView"))
}

fn apple(node: Node<'_>, kind: &str) -> Option<&'static str> {
    if let Some(role) = matches!(kind, "Other" | "Button")
        .then(|| spoken::role_in_value(node))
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
