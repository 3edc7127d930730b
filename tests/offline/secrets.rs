//! Masking secrets in text and in page sources.

use onelook::driver::Secrets;

use crate::support::assert_lacks;
use crate::support::project::Project;

#[test]
fn a_secret_that_is_a_word_is_masked_only_as_one() {
    let secrets = Secrets::default();
    ["admin", "2468", "s3cr3t"]
        .iter()
        .for_each(|it| secrets.add(it));
    let cases = [
        (
            "Django administration, sysadmin",
            "Django administration, sysadmin",
        ),
        (
            "admin, admin1, adminKey, a%3dadmin, \\nadmin, 密码admin",
            "***, ***1, ***Key, a%3d***, \\n***, 密码***",
        ),
        ("124680 and pin2468", "124680 and pin***"),
        ("xs3cr3ty", "x***y"),
    ];
    for (text, masked) in cases {
        assert_eq!(secrets.mask(text), masked);
    }
}

#[test]
fn a_page_sources_passwords_and_tokens_are_not_printed() {
    let page = "<form><input type=password value=hush-1><input type=hidden name=csrf_token value=hush-2><meta name=csrf-token content=hush-3><input name=step value=two></form>";
    let project = Project::empty().with("a.html", page);
    for words in [
        &["inspect", "--json"][..],
        &["query", "css=input, meta", "--json"],
        &["inspect", "--all"],
    ] {
        assert_lacks(
            &project
                .run(&[words, &["--source", "a.html"]].concat())
                .exits(0)
                .says("two")
                .text(),
            "hush",
        );
    }
}
