//! Finds the control that some words name though they are not on it: by a label, by order, or by position.

use super::control::Control;
use super::native_row::switch_in_row;
use super::replacement::{is_usable, visible_replacement};
use crate::content::{
    common_ancestor, extent, groups_around, has_own_words, heading_around, is_title, outermost,
    outwards, parts, parts_after, parts_before, share_a_column, share_a_line, with_wrappers,
};
use crate::layers::layer_of;
use crate::semantics::native;
use crate::semantics::web::labels::by_id;
use crate::thresholds::{MAX_CAPTION_GAP, MAX_TITLE_GAP};
use crate::tree::{Node, Rect};

/// Says which controls a step can use.
type Suits<'s, 'a> = &'s dyn Fn(Node<'a>) -> bool;

/// Words that may name a control, with the element that marks them as a title if there is one.
#[derive(Clone, Copy)]
struct Caption<'a> {
    node: Node<'a>,
    strength: Strength,
}

/// How far a caption's claim reaches.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Strength {
    /// Plain text names only a nameless control right after it.
    Plain,
    /// A label or bold text may have a hint between itself and its control.
    Label,
    /// A heading also names the one control of its section that has a label of its own.
    Heading,
}

fn label_around(words: Node<'_>) -> Option<Node<'_>> {
    outwards(words).find(|it| matches!(it.tag(), "label" | "dt" | "th"))
}

impl<'a> Caption<'a> {
    fn of(words: Node<'a>) -> Self {
        let (node, strength) = match (label_around(words), heading_around(words)) {
            (Some(label), _) => (label, Strength::Label),
            (_, Some(heading)) => (heading, Strength::Heading),
            _ if is_title(words) => (words, Strength::Label),
            _ => (words, Strength::Plain),
        };
        Self { node, strength }
    }

    /// Whether this later part starts another caption's reach, and so ends this one's.
    fn ends_at(self, part: Node<'_>) -> bool {
        let is_prose = has_own_words(part) && Control::around(part).is_none();
        is_prose && Caption::of(part).strength >= self.strength
    }

    /// Whether the control stands where a person looks for it: on the same line, or a little way under the caption.
    fn is_near(self, control: Node<'_>) -> bool {
        let Some((words, control)) = extent(self.node).zip(extent(control)) else {
            return true;
        };
        let most = match self.strength {
            Strength::Plain => MAX_CAPTION_GAP,
            _ => MAX_TITLE_GAP,
        };
        control.bottom() > words.y && control.y - words.bottom() <= most * words.height
    }
}

/// The elements outside a control that its `aria-labelledby` names. A dropdown may refer only to the choice that it
/// shows, which is not a name.
fn referred_labels(control: Node<'_>) -> impl Iterator<Item = Node<'_>> {
    let ids = control.attribute("aria-labelledby").unwrap_or_default();
    ids.split_whitespace()
        .filter_map(move |id| by_id(control, id))
        .filter(move |it| !control.contains(*it))
}

/// Whether a label that a person can read names it.
fn has_drawn_label(control: Node<'_>) -> bool {
    if !control.is_web() {
        return native::label(control).is_some();
    }
    let mut labels = control.labels().into_iter().chain(referred_labels(control));
    labels.any(|it| it.is_visible() && crate::content::has_words(it))
}

/// The outermost usable controls in a group that take a value, or that the step can use.
fn fields_in<'a>(group: Node<'a>, suits: Suits<'_, 'a>) -> Vec<Node<'a>> {
    let is_field = |it: Node<'a>| suits(it) || Control::of(it).is_some_and(Control::takes_a_value);
    outermost(
        group
            .descendants()
            .filter(|it| is_usable(*it) && is_field(*it)),
    )
}

/// The control that the markup ties to these words: by `<label>`, `aria-labelledby` or `<legend>`.
///
/// A label of a hidden copy of the value ties nothing, and names what is drawn after it.
fn by_markup<'a>(words: Node<'a>, suits: Suits<'_, 'a>) -> Option<Node<'a>> {
    let is_operable = |it: &Node<'a>| !it.is_editable() || is_usable(visible_replacement(*it));
    let by_reference = || {
        let mut referring = words.snapshot().nodes();
        referring.find(|it| {
            referred_labels(*it).any(|label| label.contains(words)) && suits(*it) && is_usable(*it)
        })
    };
    let by_legend = || {
        let legend = heading_around(words).filter(|it| it.tag() == "legend")?;
        legend
            .ancestors()
            .find(|it| it.tag() == "fieldset")
            .filter(|it| suits(*it))
    };
    let labelled = words.labelled_control().filter(|it| suits(*it));
    labelled
        .filter(is_operable)
        .or_else(by_reference)
        .or_else(by_legend)
}

/// The checkbox that stands just before these words, where its line starts with a box and not with words.
fn toggle_before<'a>(caption: Caption<'a>, fields: &[Node<'a>]) -> Option<Node<'a>> {
    let is_toggle = |it: &Node<'_>| it.checked().is_some() && !has_drawn_label(*it);
    let before = parts_before(caption.node).find(|it| has_own_words(*it) || it.checked().is_some());
    let toggle = before.filter(|it| is_toggle(it) && fields.contains(it))?;
    let group = common_ancestor(toggle, caption.node);
    let is_level = |it: Node<'_>| {
        let boxes = extent(it).zip(extent(caption.node));
        boxes.is_none_or(|(a, b)| share_a_line(a, b))
    };
    let on_the_line =
        parts_before(caption.node).take_while(|it| group.contains(*it) && is_level(*it));
    let first = on_the_line
        .filter(|it| has_own_words(*it) || it.checked().is_some())
        .last()?;
    first.checked().is_some().then_some(toggle)
}

/// The only suitable control between a caption and the next one, in the nearest group that has any field.
///
/// For example, "Email" names the input in `<div><span>Email</span><input></div>`. A heading over two fields names
/// neither.
fn by_order<'a>(caption: Caption<'a>, suits: Suits<'_, 'a>) -> Option<Node<'a>> {
    let title = caption.node;
    let in_one_layer =
        |it: &Node<'a>| layer_of(*it).map(|it| it.0) == layer_of(title).map(|it| it.0);
    // A code editor's field is not drawn, so the group that holds it may have no other part.
    let (group, mut fields) = outwards(title)
        .map(|it| (it, fields_in(it, suits)))
        .find(|(_, all)| !all.is_empty())?;
    fields.retain(in_one_layer);
    if let Some(toggle) = toggle_before(caption, &fields) {
        return Some(toggle).filter(|it| suits(*it));
    }
    fields.retain(|it| it.id() > title.id());
    let first = *fields.first()?;
    // A dropdown draws its choice and its placeholder beside its field, and those are no captions.
    let widget = super::dropdown::outer_box(first);
    let end = parts_after(title)
        .take_while(|it| group.contains(*it))
        .filter(|it| !widget.contains(*it) || widget.contains(title))
        .find(|it| {
            caption.ends_at(*it)
                || (it.id() > first.id()
                    && caption.strength == Strength::Label
                    && has_own_words(*it)
                    && Control::around(*it).is_none())
        });
    fields.retain(|it| end.is_none_or(|end| it.id() < end.id()));
    if fields.iter().any(|it| !has_drawn_label(*it)) || caption.strength < Strength::Heading {
        fields.retain(|it| !has_drawn_label(*it));
    }
    // A slider with a number field beside it is one control, and the number field takes the value.
    if let [a, b] = fields[..]
        && [a, b].iter().any(|it| it.role() == Some("slider"))
    {
        fields.retain(|it| it.role() == Some("spinbutton"));
    }
    fields.retain(|it| suits(*it));
    // Words between a title and a field that has a name of its own are that field's caption.
    let is_named_otherwise = |field: Node<'a>| {
        let mut between = parts_after(title).take_while(|it| it.id() < field.id());
        field.name().is_some_and(|name| {
            between.any(|it| it.text().is_some_and(|words| words.trim() == name))
        })
    };
    match fields[..] {
        [only] if caption.is_near(only) && !is_named_otherwise(only) => Some(only),
        _ => None,
    }
}

fn is_left_of(words: Rect, field: Rect) -> bool {
    share_a_line(words, field) && words.x < field.x && words.centre().0 < field.right()
}

fn is_above(words: Rect, field: Rect) -> bool {
    let is_near = field.y - words.bottom() <= MAX_CAPTION_GAP * words.height;
    words.centre().1 < field.y && is_near && share_a_column(words, field)
}

/// The words that a person reads as a control's caption: the nearest on its left or above it. If there are both, the one
/// that is grouped more closely with it.
pub(crate) fn caption_of(field: Node<'_>) -> Option<Node<'_>> {
    let place = field.bounds()?;
    let texts = || {
        // Text with no letter, such as `€` or a slider's reading, is not a caption.
        let is_text = |it: &Node<'_>| {
            crate::content::own_text(*it).contains(char::is_alphabetic)
                && (it.role() == Some("text") || (it.is_web() && Control::around(*it).is_none()))
        };
        let all = parts(field.snapshot()).filter(|it| !field.contains(*it) && !it.contains(field));
        all.filter_map(|it| Some((it, it.bounds()?)))
            .filter(|(_, it)| is_left_of(*it, place) || is_above(*it, place))
            .filter(move |(it, _)| {
                is_text(it) && layer_of(*it).map(|it| it.0) == layer_of(field).map(|it| it.0)
            })
    };
    let left = texts()
        .filter(|(_, it)| is_left_of(*it, place))
        .max_by(|a, b| a.1.x.total_cmp(&b.1.x));
    let above = texts()
        .filter(|(_, it)| is_above(*it, place))
        .min_by(|a, b| b.1.y.total_cmp(&a.1.y));
    let closeness = |words: &Node<'_>| common_ancestor(field, *words).id();
    [above, left]
        .into_iter()
        .flatten()
        .map(|it| it.0)
        .max_by_key(closeness)
}

/// The field, slider or dropdown whose caption these words are by position alone, if there is exactly one.
fn by_position<'a>(words: Node<'a>, suits: Suits<'_, 'a>) -> Option<Node<'a>> {
    let line = words.bounds()?;
    let is_near = |it: &Node<'_>| {
        it.bounds()
            .is_some_and(|it| is_left_of(line, it) || is_above(line, it))
    };
    let fields = words.snapshot().nodes().filter(is_near).filter(|it| {
        Control::of(*it).is_some_and(|it| it.takes_a_value() && !it.kind().is_toggle())
            && it.is_visible()
            && !has_drawn_label(*it)
            && caption_of(*it).is_some_and(|caption| words.contains(caption))
    });
    // The field in the caption's own group beats one that merely stands under it.
    let mut fields: Vec<_> = fields.collect();
    let closeness = |it: &Node<'a>| common_ancestor(words, *it).id();
    let closest = fields.iter().map(closeness).max();
    fields.retain(|it| Some(closeness(it)) == closest);
    match fields[..] {
        [only] if suits(only) => Some(only),
        _ => None,
    }
}

/// The control that these words name, among those that `suits` accepts.
pub fn control_named_by<'a>(words: Node<'a>, suits: Suits<'_, 'a>) -> Option<Node<'a>> {
    if !words.is_web() {
        let in_row = switch_in_row(words).filter(|it| suits(*it));
        return in_row.or_else(|| by_position(words, suits));
    }
    by_markup(words, suits).or_else(|| {
        let is_tied = words
            .labelled_control()
            .is_some_and(|it| is_usable(it) || it.checked().is_some());
        let is_a_column_title = outwards(words).any(|it| it.role() == Some("columnheader"));
        let is_on_a_control = outwards(words).any(Node::is_control);
        let caption =
            (!is_tied && !is_on_a_control && !is_a_column_title).then(|| Caption::of(words))?;
        by_order(caption, suits).or_else(|| by_position(words, suits))
    })
}

/// The element that holds this text and then two or more radio buttons, where no role marks it as a group. It must hold
/// no other field, and no other text between them but the buttons' labels.
pub fn radios_named_by(words: Node<'_>) -> Option<Node<'_>> {
    if !words.is_web() || words.labelled_control().is_some() {
        return None;
    }
    let (group, fields) = with_wrappers(words)
        .chain(groups_around(words))
        .map(|it| (it, fields_in(it, &|_| false)))
        .find(|(_, all)| !all.is_empty())?;
    let [_, .., last] = fields[..] else {
        return None;
    };
    let mut between = parts_after(words).take_while(|it| it.id() < last.id());
    let are_radios = fields
        .iter()
        .all(|it| it.role() == Some("radio") && it.id() > words.id());
    (are_radios && !between.any(|it| has_own_words(it) && it.labelled_control().is_none()))
        .then_some(group)
}
