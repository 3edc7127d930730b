//! Files that look like features or pages, and are not read for their name or their place.

use std::path::Path;

use onelook::driver::files::{self, folder_named, shown};

/// What editors add to a name, and slips in an ending.
const ENDINGS: [&str; 9] = [
    "txt", "rtf", "doc", "docx", "md", "features", "gherkin", "yml", "yaml",
];

fn is_a_page(path: &Path) -> bool {
    files::read_text(path).is_ok_and(|text| {
        text.lines().any(|it| it.starts_with("page:"))
            && text.lines().any(|it| it.starts_with("elements:"))
    })
}

/// `project` is the config's folder.
pub(crate) fn files(project: &Path) -> Vec<String> {
    let features = folder_named(project, "features");
    let pages = folder_named(&features, "pages");
    // Where the folder is in use, one beside the config belongs to the app.
    let beside = (!pages.exists()).then(|| folder_named(project, "pages"));
    let folders: Vec<_> = [features].into_iter().chain(beside).collect();
    let found = folders
        .iter()
        .flat_map(|it| files::find(it, &ENDINGS).unwrap_or_default());
    let causes = found.filter_map(|path| {
        let name = path.file_name()?.to_string_lossy().to_lowercase();
        let (stem, ending) = name.rsplit_once('.')?;
        let is_yaml = |ending: &str| ending.ends_with("yml") || ending.ends_with("yaml");
        let cure = match path.starts_with(&pages) {
            _ if (stem.ends_with(".feature") && !is_yaml(ending))
                || ["features", "gherkin"].contains(&ending) =>
            {
                "a feature's name must end in `.feature`".into()
            }
            true if is_yaml(stem) && !is_yaml(ending) => {
                "a page file's name must end in `.yml`".into()
            }
            false if is_yaml(ending) && is_a_page(&path) => {
                format!("page files belong in {}", shown(&pages))
            }
            _ => return None,
        };
        Some(format!("{} is not read: {cure}", shown(&path)))
    });
    causes.collect()
}
