//! The controls, headings and pictures that a phrase's kind and words mean.

use super::search::{PhraseSearch, plain_words};
use crate::collections::row_of;
use crate::content::{
    are_side_by_side, has_own_words, has_words, heading_around, is_picture, is_title, neighbours,
    outermost, outermost_wrapper, outwards, parts, unwrapped,
};
use crate::controls::{Control, Kind, control_named_by, icon_of, visible_replacement};
use crate::layers::is_in_menu;
use crate::strings::{caseless, has_phrase};
use crate::text::fold;
use crate::tree::{Node, flag};

/// Sets of candidates, from the best fit down. The first that has a usable match is taken.
pub(super) type Tiers<'a> = Vec<Vec<Node<'a>>>;

fn is_plainly(control: Control<'_>, kind: Kind) -> bool {
    let is_drawn_as_a_button = control.kind() == Kind::Link && control.has_a_box();
    control.kind() == kind || (kind == Kind::Button && is_drawn_as_a_button)
}

/// Whether something with no role stands where one of this kind does: in an open menu, or in a line of tabs.
fn is_placed_as(node: Node<'_>, kind: Kind) -> bool {
    match kind {
        Kind::MenuItem | Kind::Option => is_in_menu(node),
        Kind::Tab => neighbours(node).any(|it| are_side_by_side(node, it) && has_words(it)),
        _ => false,
    }
}

/// Whether the words are in the name of an icon's file, class or id, as `trash` is in `icon-trash.svg`.
fn is_called(icon: Node<'_>, words: &str) -> bool {
    let spaced = |text: &str| {
        let mut plain = String::new();
        for letter in text.chars() {
            plain.extend((letter.is_uppercase() || !letter.is_alphanumeric()).then_some(' '));
            plain.extend(letter.is_alphanumeric().then_some(letter));
        }
        caseless(&fold(&plain))
    };
    let own = || [icon].into_iter().chain(icon.descendants());
    let in_attributes = own().flat_map(|it| {
        let named = ["class", "src", "href", "xlink:href", "data-icon"].map(|name| {
            it.attribute(name)
                .filter(|_| name != "href" || it.tag() == "use")
        });
        named
            .into_iter()
            .chain([it.identifier(), it.test_id()])
            .flatten()
            .map(str::to_owned)
            .chain(it.text())
    });
    let mut names = in_attributes.filter(|it| !it.starts_with("data:"));
    names.any(|it| has_phrase(&spaced(&it), &spaced(words)))
}

impl<'a> PhraseSearch<'a, '_> {
    /// What the words match exactly, and then leniently, each turned into the element of the wanted kind.
    fn by_words(&self, words: &str, to_kind: impl Fn(Node<'a>) -> Option<Node<'a>>) -> Tiers<'a> {
        let both = [self.whole_matches(words), self.lenient_matches(words)];
        both.map(|all| self.keep(all.into_iter().filter_map(&to_kind)))
            .into()
    }

    /// The control that these words are on, or name from beside it.
    fn control_for(
        words: Node<'a>,
        kind: Kind,
        suits: &dyn Fn(Control<'a>) -> bool,
    ) -> Option<Node<'a>> {
        let is_suitable = |it: Node<'a>| Control::of(it).is_some_and(suits);
        let on_it = outwards(words).find(|it| is_suitable(*it)).filter(|it| {
            Control::around(words)
                .is_some_and(|nearest| nearest.node() == *it || !nearest.node().is_control())
        });
        if !kind.takes_a_value() {
            return on_it;
        }
        let the_only_in = |outer: Node<'a>| {
            let inside = outer
                .descendants()
                .filter(|it| it.is_laid_out() && is_suitable(*it));
            Some(outermost(inside))
                .filter(|all| all.len() == 1)
                .map(|all| all[0])
        };
        let in_row = || {
            let row = row_of(words);
            (kind.is_toggle() && words.labelled_control().is_none())
                .then(|| the_only_in(row.node))?
        };
        let named = on_it
            .or_else(|| the_only_in(words))
            .or_else(|| control_named_by(words, &is_suitable))
            .or_else(in_row)?;
        Some(if kind.is_toggle() {
            named
        } else {
            visible_replacement(named)
        })
    }

    pub(super) fn controls(&self, kind: Kind, words: Option<&str>) -> Tiers<'a> {
        let plainly = |it: Control<'a>| is_plainly(it, kind);
        let by_look = |it: Control<'a>| it.passes_for(kind);
        let Some(words) = words else {
            let all = |suits: &dyn Fn(Control<'a>) -> bool| {
                let is_suitable =
                    |it: &Node<'a>| it.is_laid_out() && Control::of(*it).is_some_and(suits);
                // A box that only has the hand is no control of its own around one that has a role.
                let is_its_own =
                    |it: &Node<'a>| it.is_control() || !it.descendants().any(Node::is_control);
                self.keep(outermost(
                    self.screen().nodes().filter(is_suitable).filter(is_its_own),
                ))
            };
            let is_an_entry = matches!(kind, Kind::Tab | Kind::MenuItem | Kind::Option);
            let by_place =
                all(&|it| by_look(it) && (!is_an_entry || is_placed_as(it.node(), kind)));
            let lines = parts(self.screen())
                .filter(|it| has_own_words(*it) && kind != Kind::Tab && is_placed_as(*it, kind));
            return vec![all(&plainly), by_place, self.keep(lines)];
        };
        let mut tiers = self.by_words(words, |it| Self::control_for(it, kind, &plainly));
        if kind == Kind::Dropdown {
            // A button under a label opens a list, though nothing may say so.
            let is_button =
                |it: Node<'a>| Control::of(it).is_some_and(|it| it.kind() == Kind::Button);
            tiers.extend(self.by_words(words, |it| control_named_by(it, &is_button)));
        }
        tiers.extend(self.by_words(words, |it| Self::control_for(it, kind, &by_look)));
        tiers.extend(self.by_words(words, |it| is_placed_as(it, kind).then_some(it)));
        tiers
    }

    pub(super) fn headings(&self, words: Option<&str>) -> Tiers<'a> {
        let by_role = |it: Node<'a>| outwards(it).find(|it| it.role() == Some("heading"));
        let by_look = |it: Node<'a>| {
            let has_its_line =
                outermost_wrapper(it).has(flag::BLOCK) || heading_around(it).is_some();
            // A phone does not say which text is bold, so any text outside a control may be a title.
            let is_set_off = if it.is_web() {
                is_title(it) && has_its_line
            } else {
                words.is_some()
            };
            (is_set_off && Control::around(it).is_none()).then_some(it)
        };
        match words {
            Some(words) => [self.by_words(words, by_role), self.by_words(words, by_look)].concat(),
            None => {
                let texts = || parts(self.screen()).filter(|it| has_own_words(*it));
                vec![
                    self.keep(texts().filter_map(by_role)),
                    self.keep(texts().filter_map(by_look)),
                ]
            }
        }
    }

    pub(super) fn pictures(&self, kind: Kind, words: Option<&str>) -> Tiers<'a> {
        let screen = self.screen();
        let mut tiers = match kind {
            Kind::Icon => {
                // Each row may have a button that shows only on hover.
                let is_transparent = |it: &Node<'_>| {
                    it.is_control()
                        && it.is_laid_out()
                        && !it.is_visible()
                        && it.text().is_none()
                        && it.checked().is_none()
                        && !it.is_editable()
                };
                vec![
                    self.keep(parts(screen).filter_map(icon_of)),
                    self.keep(screen.nodes().filter(is_transparent)),
                ]
            }
            _ => vec![
                self.keep(outermost(
                    screen
                        .nodes()
                        .filter(|it| is_picture(*it) && it.is_visible()),
                )),
            ],
        };
        let Some(words) = words else { return tiers };
        let (named, plain) = (self.lenient_matches(words), plain_words(words));
        let has_the_name = |it: &Node<'a>| {
            named
                .iter()
                .any(|other| it.contains(*other) || unwrapped(*other) == unwrapped(*it))
        };
        let has_it_in_its_name = |it: &Node<'a>| {
            let names = it
                .name()
                .into_iter()
                .chain(it.attribute("title").map(Into::into));
            plain.as_ref().is_some_and(|words| {
                names
                    .into_iter()
                    .any(|name| has_phrase(&caseless(&fold(&name)), &caseless(words)))
            })
        };
        let has_it_in_its_markup =
            |it: &Node<'a>| plain.as_ref().is_some_and(|words| is_called(*it, words));
        let tests: [&dyn Fn(&Node<'a>) -> bool; 3] =
            [&has_the_name, &has_it_in_its_name, &has_it_in_its_markup];
        let all = std::mem::take(&mut tiers).concat();
        tests
            .map(|test| all.iter().copied().filter(test).collect())
            .into()
    }
}
