//! Judges how likely it is that a node on a recorded screen is the one that a dead locator meant.

use onelook::{Node, Platform};
use onelook_source::internal::controls::Control;
use onelook_source::internal::{NodeExt, TargetName};
use onelook_steps::StepInteraction;

use super::names::{ElementKind, NormalizedName};

/// A node with more descendants than this is a container, and its text is not its name.
const MAX_TEXT_DESCENDANTS: usize = 3;
/// How sure a candidate is, from the least.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Confidence {
    /// It has the name, but is of another kind, or of a kind that nothing confirms. This is never enough for a fix.
    Doubtful,
    /// It has the name in another form and is of the right kind, as a button "Save" is for `id=save-btn`.
    Equivalent,
    /// It has the same id or text spelt another way, as `userName` is for `user_name`, and nothing says that it is of
    /// another kind.
    Respelt,
}

/// A node that may be the missing element.
pub(super) struct RepairCandidate<'a> {
    pub node: Node<'a>,
    pub confidence: Confidence,
    /// The evidence, in words for the user.
    pub reason: String,
}

/// What is known of the element that a dead locator meant.
pub(super) struct MissingElement {
    /// The id or text that the dead part of the locator asks for.
    target: TargetName,
    old_name: NormalizedName,
    /// Its name in the page file, normalised and as written, if that may count as evidence.
    declared_name: Option<(NormalizedName, String)>,
    /// The kinds that it can be, if anything says.
    kinds: Option<Vec<ElementKind>>,
}

fn kind_of(node: Node<'_>) -> ElementKind {
    match node.role() {
        _ if node.checked().is_some() => ElementKind::Toggle,
        Some("combobox" | "listbox" | "slider" | "spinbutton") => ElementKind::Field,
        _ if node.is_editable() => ElementKind::Field,
        _ if node.is_control() => ElementKind::Button,
        _ => ElementKind::Text,
    }
}

/// The texts by which a person knows the node. A label, or the text inside a button, counts for its control and not for
/// itself, and of nested nodes with the same text only the innermost counts.
fn texts_of(node: Node<'_>) -> Vec<String> {
    if !node.is_laid_out() {
        return Vec::new();
    }
    if node.is_control() {
        return node
            .name()
            .into_iter()
            .chain(node.placeholder().map(Into::into))
            .collect();
    }
    let owns_its_text = node.descendants().nth(MAX_TEXT_DESCENDANTS).is_none()
        && node.labelled_control().is_none()
        && !Control::around(node).is_some_and(|it| it.node().is_control())
        && node.children().all(|child| child.text() != node.text());
    owns_its_text
        .then(|| node.text().or_else(|| node.name()))
        .flatten()
        .into_iter()
        .collect()
}

/// The node's id, its test id, and the `name` under which a form submits it.
fn ids_of(node: Node<'_>) -> impl Iterator<Item = &str> {
    // On iOS a name that equals the label is only a copy of it.
    let id = node
        .identifier()
        .filter(|id| node.attribute("label") != Some(id));
    let field_name = node
        .attribute("name")
        .filter(|_| matches!(node.tag(), "input" | "select" | "textarea" | "button"));
    [id, node.test_id(), field_name].into_iter().flatten()
}

impl MissingElement {
    /// `element` is its name in the page file and what steps do with it. It is `None` if the dead part of the locator
    /// is for a container of the element, of which those say nothing.
    pub fn new(
        target: TargetName,
        element: Option<(&str, Option<StepInteraction>)>,
        platform: Platform,
    ) -> Self {
        use ElementKind::{Button, Field, Toggle};

        let old_name = if target.is_id {
            NormalizedName::from_id(&target.text)
        } else {
            NormalizedName::from_text(&target.text)
        };
        let declared = element.map(|(name, _)| (NormalizedName::from_id(name), name.to_owned()));

        // Each source of evidence allows some kinds, and the element must be of one that all of them allow.
        let interaction = element.and_then(|(_, interaction)| interaction);
        let by_steps = interaction.map(|interaction| match interaction {
            StepInteraction::Tap => vec![Button, Toggle, Field],
            StepInteraction::Fill => vec![Field, Toggle],
            StepInteraction::Type => vec![Field],
            StepInteraction::Check => vec![Toggle],
        });
        let by_label =
            (target.is_label && platform == Platform::Web).then(|| vec![Field, Toggle, Button]);
        let declared_kind = declared.as_ref().and_then(|(name, _)| name.kind);
        let by_names = [old_name.kind, declared_kind].map(|kind| Some(vec![kind?]));
        let kinds = [by_steps, by_label]
            .into_iter()
            .chain(by_names)
            .flatten()
            .reduce(|known, more| known.into_iter().filter(|it| more.contains(it)).collect());

        // The declared name is no evidence if the locator was more specific: `email` with `id=billing-email` must not
        // become another email field. If the two share no word, it counts only for an id, which may be meaningless.
        let declared_name = declared.filter(|(name, _)| match old_name.overlap(name) {
            (0, _) => target.is_id,
            (_, lacking) => lacking == 0,
        });
        Self {
            target,
            old_name,
            declared_name,
            kinds,
        }
    }

    /// The node as a candidate, by the best of its ids and texts. Gives `None` if none of them has the name.
    pub fn candidate<'a>(&self, node: Node<'a>) -> Option<RepairCandidate<'a>> {
        let by_role = self.target.role.map(|role| node.role() == Some(role));
        let by_kind = || self.kinds.as_ref().map(|it| it.contains(&kind_of(node)));
        let is_right_kind = by_role.or_else(by_kind);
        let ids = ids_of(node).map(|id| (true, NormalizedName::from_id(id), id.to_owned()));
        let texts = texts_of(node)
            .into_iter()
            .map(|text| (false, NormalizedName::from_text(&text), text));
        let candidates = ids.chain(texts).filter_map(|(is_id, name, text)| {
            let is_respelt = is_id == self.target.is_id && name.is_respelling_of(&self.old_name);
            let relation = if is_respelt {
                format!("{:?} spelt another way", self.target.text)
            } else if name.is_equivalent_to(&self.old_name) {
                format!("{:?} in another form", self.target.text)
            } else {
                let declared = self.declared_name.as_ref();
                let (_, written) = declared.filter(|(it, _)| name.is_equivalent_to(it))?;
                format!("what the page file calls it: {written:?}")
            };
            let confidence = match is_right_kind {
                Some(true) | None if is_respelt => Confidence::Respelt,
                Some(true) => Confidence::Equivalent,
                _ => Confidence::Doubtful,
            };
            let reason = format!(
                "{} {text:?}, which is {relation}",
                if is_id { "its id is" } else { "it reads" }
            );
            Some(RepairCandidate {
                node,
                confidence,
                reason,
            })
        });
        candidates.max_by_key(|candidate| candidate.confidence)
    }
}
