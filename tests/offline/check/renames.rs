//! Seeded renames of ids and labels. `--fix` may leave a locator dead, but must never pick another element.

use std::collections::BTreeMap;
use std::path::Path;
use std::sync::Arc;

use onelook::internal::{PagesExt, RecordedScreen};
use onelook::source::NodeId;
use onelook::source::internal::LocatorExt;
use onelook::{Pages, Snapshot};

use crate::support::project::Project;
use crate::support::{SeededRandom, find_files};

/// A new name, and the kind of rename.
fn renamed(old: &str, is_id: bool, random: &mut SeededRandom) -> (String, &'static str) {
    let humps: String = old
        .chars()
        .flat_map(|it| it.is_uppercase().then_some(' ').into_iter().chain([it]))
        .collect();
    let words: Vec<&str> = humps
        .split([' ', '-', '_'])
        .filter(|it| !it.is_empty())
        .collect();
    match (is_id, random.below(5)) {
        (true, 0) => (words.join("_").to_uppercase(), "id respelt"),
        (true, 1) => (
            format!("{old}-{}", ["btn", "input", "label"][random.below(3)]),
            "id with a suffix",
        ),
        (true, 2) => (format!("main_{old}2"), "id with other words"),
        (true, 3) => (String::new(), "id dropped"),
        (true, _) => (format!("part{}", random.below(90)), "id unrelated"),
        (false, 0) => (old.replace(' ', "-") + "!", "words respelt"),
        (false, 1) => (old.replace(' ', "").to_uppercase() + "…", "words respelt"),
        (false, 2) => (format!("{old} now"), "words added"),
        (false, _) => (format!("Lorem {}", random.below(90)), "words unrelated"),
    }
}

fn rewritten(screen: &Snapshot, rename: &dyn Fn(&str) -> String) -> Snapshot {
    let mut saved = serde_json::to_value(screen).unwrap();
    for row in saved["nodes"].as_array_mut().unwrap() {
        for (key, field) in row
            .as_object_mut()
            .unwrap()
            .iter_mut()
            .filter(|it| ["text", "attributes"].contains(&it.0.as_str()))
        {
            let texts = if key == "text" {
                vec![field]
            } else {
                field.as_object_mut().unwrap().values_mut().collect()
            };
            texts
                .into_iter()
                .for_each(|text| *text = rename(text.as_str().unwrap()).into());
        }
    }
    serde_json::from_value(saved).unwrap()
}

/// For each kind of rename, how many locators died and how many were mended.
#[derive(Default)]
pub struct Tally(BTreeMap<&'static str, [usize; 2]>);

/// The first locator and the matches on each screen, by page, element and platform.
type Survey = BTreeMap<(String, String, onelook::Platform), (onelook::Locator, Vec<Vec<NodeId>>)>;

fn survey(project: &Project, screens: &[Snapshot]) -> Survey {
    let (pages, mut survey) = (
        Arc::new(Pages::load(project.path("features/pages")).unwrap()),
        Survey::new(),
    );
    for screen in screens
        .iter()
        .filter_map(|it| RecordedScreen::new(it.clone(), &pages))
    {
        let page = screen.snapshot().page().and_then(|it| pages.get(it).ok());
        for (page, element) in page
            .iter()
            .flat_map(|page| page.elements.iter().map(move |it| (page, it)))
        {
            let Some(&locator) = element.locators(screen.platform()).first() else {
                continue;
            };
            let key = (
                page.name.clone(),
                element.name().to_owned(),
                screen.platform(),
            );
            let matches = screen.matches(element).iter().map(|it| it.id()).collect();
            survey
                .entry(key)
                .or_insert((locator.clone(), Vec::new()))
                .1
                .push(matches);
        }
    }
    survey
}

impl Tally {
    pub fn try_renames(&mut self, project: &Project, rounds: u64) {
        let read = |folder: &str, extension| {
            let paths = find_files(&project.path(folder), &[extension]).into_iter();
            paths
                .map(|it| (std::fs::read(&it).unwrap(), it))
                .collect::<Vec<_>>()
        };
        let (stored, page_files) = (read("screens", "json"), read("features/pages", "yml"));
        let screens: Vec<Snapshot> = stored
            .iter()
            .map(|it| Snapshot::parse_bytes(&it.0).unwrap())
            .collect();
        let truth = survey(project, &screens);
        for seed in 0..rounds {
            let (mut random, mut renames) = (SeededRandom(seed), BTreeMap::new());
            for name in truth
                .values()
                .flat_map(|it| it.0.prefixes())
                .filter_map(|it| it.1.target_name())
            {
                if random.below(4) == 0 {
                    renames.insert(
                        name.text.clone(),
                        renamed(&name.text, name.is_id, &mut random),
                    );
                }
            }
            let rename = |text: &str| {
                let (package, own) = text.split_at(text.find(":id/").map_or(0, |at| at + 4));
                renames.get(own.trim()).map_or(text.to_owned(), |(new, _)| {
                    if new.is_empty() {
                        new.clone()
                    } else {
                        format!("{package}{new}")
                    }
                })
            };
            let changed: Vec<Snapshot> = screens.iter().map(|it| rewritten(it, &rename)).collect();
            changed
                .iter()
                .zip(&stored)
                .for_each(|(screen, (_, path))| std::fs::write(path, screen.to_json()).unwrap());
            let broken = survey(project, &changed);
            let output = project.run(&["check", "--screens", "screens", "--fix"]);
            assert!(output.status < 2, "{}", output.text());
            for (key, (locator, matches)) in survey(project, &changed) {
                let (old, meant) = &truth[&key];
                let is_mended = locator != *old;
                assert!(
                    !is_mended || matches == *meant,
                    "seed {seed}: {key:?} was `{old}`, and is `{locator}`\n{}",
                    output.text()
                );
                let kind = old
                    .prefixes()
                    .find_map(|it| renames.get(&it.1.target_name()?.text));
                if let Some((_, kind)) = kind.filter(|_| broken[&key].1.concat().is_empty()) {
                    let counts = self.0.entry(kind).or_default();
                    *counts = [counts[0] + 1, counts[1] + usize::from(is_mended)];
                }
            }
            page_files
                .iter()
                .for_each(|(content, path)| std::fs::write(path, content).unwrap());
        }
    }

    pub fn try_capture(&mut self, capture: &Path, rounds: u64) {
        let project = Project::empty().with("config.yml", "targets: {it: {backend: selenium}}");
        let written = project.run(&[
            "inspect",
            "--source",
            capture.to_str().unwrap(),
            "--page",
            "Screen",
        ]);
        let screen = Snapshot::parse_bytes(&std::fs::read(capture).unwrap());
        if let Some(screen) = screen.ok().filter(|it| it.dialect().platform().is_some()) {
            project.write("features/pages/screen.yml", written.exits(0).stdout);
            project.write(
                "screens/screen.json",
                screen
                    .redacted(Some("Screen"), &str::to_owned)
                    .unwrap()
                    .to_json(),
            );
            self.try_renames(&project, rounds);
        }
    }

    /// Most of what is only respelt must be mended, or the test would pass on a tool that does nothing.
    pub fn conclude(self) {
        println!("died and mended: {:?}", self.0);
        for kind in ["id respelt", "words respelt"] {
            let [died, mended] = self.0[kind];
            assert!(2 * mended > died, "{kind}: {mended} of {died}");
        }
    }
}

#[test]
#[ignore = "needs other people's captures, in ONELOOK_TEST_DATA"]
fn no_rename_in_a_real_capture_leads_to_a_wrong_element() {
    let folder = Path::new(&std::env::var("ONELOOK_TEST_DATA").unwrap()).join("page-sources");
    let mut tally = Tally::default();
    for capture in find_files(&folder, &["xml", "json"]) {
        tally.try_capture(&capture, 6);
    }
    tally.conclude();
}
