//! `onelook init` and `onelook schema`.

use std::io::Write;
use std::path::Path;

use anyhow::{Context, Result, ensure};
use onelook::driver::files::shown;
use onelook::{Config, Pages};
use onelook_cucumber::internal::print;

use crate::arguments::{Common, FileKind, Service, Starter};

/// The config, and the other files by name.
fn samples(starter: Starter) -> (&'static str, &'static [(&'static str, &'static str)]) {
    match starter {
        Starter::Web => (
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
        Starter::Ios => (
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
        Starter::Android => (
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

pub fn schema(kind: FileKind) -> String {
    match kind {
        FileKind::Config => format!("{:#}\n", Config::schema()),
        FileKind::Page => format!("{:#}\n", Pages::schema()),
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
            .with_context(|| format!("cannot write {}", shown(path)))?,
    };
    Ok(is_new)
}

pub fn init(common: &Common, starter: Starter, ci: Option<Service>) -> Result<()> {
    ensure!(
        ci.is_none() || matches!(starter, Starter::Web),
        "the workflow has no device to run on, so --ci goes only with the web"
    );
    let say = |text: &str| print(if common.json { "" } else { text });
    let mut files = Vec::new();
    let mut create = |path: &Path, content: &str| {
        let is_new = create(path, content)?;
        say(&format!(
            "{} {}\n",
            if is_new { "created" } else { "kept   " },
            shown(path)
        ));
        files.push(serde_json::json!({"file": shown(path), "created": is_new}));
        anyhow::Ok(is_new)
    };
    let default = if Path::new("config.yaml").exists() {
        "config.yaml"
    } else {
        "config.yml"
    };
    let config = common.config.as_deref().unwrap_or(Path::new(default));
    // The sample feature needs the sample config, and would fail in a project that has its own.
    let (sample_config, others) = samples(starter);
    if create(config, sample_config)? {
        for (name, content) in others {
            create(&config.with_file_name("").join(name), content)?;
        }
    } else if !matches!(starter, Starter::Web) {
        say("The suite for Settings needs a config of its own: run this in an empty folder.\n");
    }
    for (name, kind) in [
        ("schemas/config.json", FileKind::Config),
        ("schemas/page.json", FileKind::Page),
    ] {
        create(&config.with_file_name("").join(name), &schema(kind))?;
    }
    if let Some(Service::Github) = ci {
        create(
            &config
                .with_file_name("")
                .join(".github/workflows/onelook.yml"),
            include_str!("starter/github.yml"),
        )?;
    }
    say("Next: onelook run\n");
    if common.json {
        crate::print_json(&files)
    } else {
        Ok(())
    }
}
