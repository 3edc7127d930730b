//! `onelook init` and `onelook schema`.

use std::io::Write;
use std::path::Path;

use anyhow::{Context, Result, ensure};
use onelook::{Config, Pages};
use onelook_config::internal::files::display_path;
use onelook_report::print;

use crate::arguments::{CiService, GlobalOptions, SchemaKind, StarterPlatform};
use crate::output::print_json;

/// A starter project: its config, and its other files with their paths.
fn samples(starter: StarterPlatform) -> (&'static str, &'static [(&'static str, &'static str)]) {
    match starter {
        StarterPlatform::Web => (
            include_str!("starter/config.yml"),
            &[
                (
                    "features/greeting.feature",
                    include_str!("starter/greeting.feature"),
                ),
                ("features/pages/home.yml", include_str!("starter/home.yml")),
                (
                    "features/app/index.html",
                    include_str!("starter/index.html"),
                ),
            ],
        ),
        StarterPlatform::Ios => (
            include_str!("starter/ios/config.yml"),
            &[
                (
                    "features/settings.feature",
                    include_str!("starter/ios/settings.feature"),
                ),
                (
                    "features/pages/settings.yml",
                    include_str!("starter/ios/settings.yml"),
                ),
            ],
        ),
        StarterPlatform::Android => (
            include_str!("starter/android/config.yml"),
            &[
                (
                    "features/settings.feature",
                    include_str!("starter/android/settings.feature"),
                ),
                (
                    "features/pages/settings.yml",
                    include_str!("starter/android/settings.yml"),
                ),
            ],
        ),
    }
}

/// The JSON Schema of a kind of file.
pub fn schema(kind: SchemaKind) -> String {
    match kind {
        SchemaKind::Config => format!("{:#}\n", Config::schema()),
        SchemaKind::Page => format!("{:#}\n", Pages::schema()),
    }
}

/// Writes a file only where there is none, and says whether it did.
fn create(path: &Path, content: &str) -> Result<bool> {
    let made = path
        .parent()
        .map_or(Ok(()), std::fs::create_dir_all)
        .and_then(|()| std::fs::File::create_new(path));
    let is_new = match made {
        Err(_) if path.symlink_metadata().is_ok() => false,
        made => made
            .and_then(|mut file| file.write_all(content.as_bytes()))
            .map(|()| true)
            .with_context(|| format!("cannot write {}", display_path(path)))?,
    };
    Ok(is_new)
}

/// Writes a starter project and the schemas. It overwrites nothing.
pub fn init(global: &GlobalOptions, starter: StarterPlatform, ci: Option<CiService>) -> Result<()> {
    ensure!(
        ci.is_none() || matches!(starter, StarterPlatform::Web),
        "the workflow has no device to run on, so --ci goes only with the web"
    );
    let print_unless_json = |text: &str| print(if global.json { "" } else { text });
    let mut files = Vec::new();
    let mut create = |path: &Path, content: &str| {
        let is_new = create(path, content)?;
        print_unless_json(&format!(
            "{} {}\n",
            if is_new { "created" } else { "kept   " },
            display_path(path)
        ));
        files.push(serde_json::json!({"file": display_path(path), "created": is_new}));
        anyhow::Ok(is_new)
    };
    let default = if Path::new("config.yaml").exists() {
        "config.yaml"
    } else {
        "config.yml"
    };
    let config = global.config.as_deref().unwrap_or(Path::new(default));
    // The sample feature needs the sample config, and would fail in a project that has its own.
    let (sample_config, others) = samples(starter);
    if create(config, sample_config)? {
        for (name, content) in others {
            create(&config.with_file_name("").join(name), content)?;
        }
    } else if !matches!(starter, StarterPlatform::Web) {
        print_unless_json(
            "The suite for Settings needs a config of its own: run this in an empty folder.\n",
        );
    }
    for (name, kind) in [
        ("schemas/config.json", SchemaKind::Config),
        ("schemas/page.json", SchemaKind::Page),
    ] {
        create(&config.with_file_name("").join(name), &schema(kind))?;
    }
    if let Some(CiService::Github) = ci {
        create(
            &config
                .with_file_name("")
                .join(".github/workflows/onelook.yml"),
            include_str!("starter/github.yml"),
        )?;
    }
    print_unless_json("Next: onelook run\n");
    if global.json {
        print_json(&files)
    } else {
        Ok(())
    }
}
