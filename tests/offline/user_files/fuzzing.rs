//! Seeded damage to every kind of file that users keep. A check must end in a verdict, and never in a panic.

use onelook_cucumber::Suite;
use onelook_cucumber::internal::SuiteExt;

use crate::support::SeededRandom;
use crate::support::project::Project;

const PIECES: [&str; 16] = [
    "*", "\\", "\"", "“", "'", "|", "<", ">", "#", "${", ":", "\n", "\t", "é", "\0", "  - ",
];

fn damaged(mut bytes: Vec<u8>, random: &mut SeededRandom) -> Vec<u8> {
    for _ in 0..=random.below(4) {
        let at = random.below(bytes.len() + 1);
        let end = bytes.len().min(at + random.below(12));
        let new = match random.below(5) {
            0 => Vec::new(),
            1 => vec![random.below(256) as u8],
            2 => bytes[at..end].repeat(3),
            _ => [
                PIECES[random.below(PIECES.len())].as_bytes(),
                &bytes[at..end],
            ]
            .concat(),
        };
        bytes.splice(at..end, new);
    }
    bytes
}

#[test]
fn no_damage_to_a_users_file_makes_a_check_panic() {
    let outline = "Feature: F\n Prose.\n Scenario Outline: A\n  * I sign in as \"<user>\" with \"${PIN}\"\n  Examples:\n  | user |\n  | ada |\n";
    let project = Project::copy_of(&["tests/compatibility/v2/."])
        .with(
            ".env",
            "# Keys.\nexport PIN=\"12\\n34\"\nNAME='a b' # Why.\nBOTH=${PIN}-x\n",
        )
        .with("features/outline.feature", outline)
        .with(
            "features/pages/login.yml",
            std::fs::read(crate::support::root().join("features/pages/login.yml")).unwrap(),
        );
    let names = [
        ".env",
        "config.yml",
        "features/outline.feature",
        "features/pages/login.yml",
        "features/baselines/orders/list.txt",
        "features/baselines/flag.web-chrome-linux.png",
    ];
    let rounds: u64 = std::env::var("ONELOOK_TEST_REPEATS").map_or(20, |it| it.parse().unwrap());
    for name in names {
        let (sound, mut noticed) = (std::fs::read(project.path(name)).unwrap(), 0);
        let mistakes = || {
            Suite::new()
                .config(project.path("config.yml"))
                .check(None)
                .map(|it| it.mistakes)
                .ok()
        };
        let usual = mistakes();
        for seed in 0..rounds {
            project.write(name, damaged(sound.clone(), &mut SeededRandom(seed)));
            let found = std::panic::catch_unwind(mistakes)
                .unwrap_or_else(|_| panic!("{name} with the seed {seed}"));
            noticed += usize::from(found != usual);
        }
        assert!(noticed > 0, "{name} was never read");
        project.write(name, sound);
    }
}
