//! Finds files that look like features or page files, but are not read because of their extension or their folder.

use std::path::Path;

use onelook_config::internal::files::{self, display_path, folder_named};

/// Extensions that an editor adds (`cart.feature.txt`), that are a likely slip, or that a misplaced page file has.
const EXTENSIONS: [&str; 9] = [
    "txt", "rtf", "doc", "docx", "md", "features", "gherkin", "yml", "yaml",
];

fn is_page_file(path: &Path) -> bool {
    files::read_text(path).is_ok_and(|text| {
        text.lines().any(|it| it.starts_with("page:"))
            && text.lines().any(|it| it.starts_with("elements:"))
    })
}

/// A message for each file of the project that was probably meant to be read, with how to fix it.
pub fn misplaced_files(config_folder: &Path) -> Vec<String> {
    let features = folder_named(config_folder, "features");
    let pages = folder_named(&features, "pages");
    // If `features/pages` exists, a `pages` folder beside the config is taken to be the app's own.
    let beside_config = (!pages.exists()).then(|| folder_named(config_folder, "pages"));
    let folders: Vec<_> = [features].into_iter().chain(beside_config).collect();
    let found = folders
        .iter()
        .flat_map(|folder| files::find(folder, &EXTENSIONS).unwrap_or_default());
    let messages = found.filter_map(|path| {
        let name = path.file_name()?.to_string_lossy().to_lowercase();
        let (stem, extension) = name.rsplit_once('.')?;
        let is_yaml = |text: &str| text.ends_with("yml") || text.ends_with("yaml");
        let fix = match path.starts_with(&pages) {
            _ if (stem.ends_with(".feature") && !is_yaml(extension))
                || ["features", "gherkin"].contains(&extension) =>
            {
                "a feature's name must end in `.feature`".into()
            }
            true if is_yaml(stem) && !is_yaml(extension) => {
                "a page file's name must end in `.yml`".into()
            }
            false if is_yaml(extension) && is_page_file(&path) => {
                format!("page files belong in {}", display_path(&pages))
            }
            _ => return None,
        };
        Some(format!("{} is not read: {fix}", display_path(&path)))
    });
    messages.collect()
}
