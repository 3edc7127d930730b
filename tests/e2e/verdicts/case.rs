//! Reads the cases of `tests/fixtures/verdicts`, whose README has the format.

use std::collections::HashMap;
use std::io::Write;
use std::process::{Command, Stdio};

use crate::support::{find_files, installed, root};

#[derive(Clone, Default)]
pub struct Case {
    /// Its file and its title, as in `sight.cases: Gaps part words`.
    pub name: String,
    pub steps: Vec<String>,
    /// Words of the explanation with which its last step must fail.
    pub fails: Option<String>,
    /// Words of a note that it must get.
    pub notes: Option<String>,
    pub files: HashMap<String, String>,
}

#[derive(Default)]
struct Script {
    imports: String,
    hooks: String,
    /// The statements, or else the JSX.
    rest: String,
    is_react: bool,
}

impl Script {
    fn bundled(&self) -> String {
        let Self {
            imports,
            hooks,
            rest,
            is_react,
        } = self;
        let code = match is_react {
            false => format!("{imports}{rest}"),
            true => format!(
                "import {{useState}} from 'react'; import {{createRoot}} from 'react-dom/client';\n{imports}\
                 function App() {{ {hooks}; return ({rest}) }}\ncreateRoot(document.getElementById('root')).render(<App/>)"
            ),
        };
        let mut esbuild = Command::new(installed("tools/web/node_modules/.bin/esbuild"))
            .args([
                "--bundle",
                "--minify",
                "--loader=jsx",
                "--jsx=automatic",
                "--log-level=error",
            ])
            .current_dir(root().join("tools/web"))
            .stdin(Stdio::piped())
            .stdout(Stdio::piped())
            .spawn()
            .unwrap();
        esbuild
            .stdin
            .take()
            .unwrap()
            .write_all(code.as_bytes())
            .unwrap();
        let output = esbuild.wait_with_output().unwrap();
        assert!(output.status.success(), "cannot bundle:\n{code}");
        String::from_utf8(output.stdout).unwrap()
    }
}

fn parse(text: &str) -> Case {
    let (name, text) = text.split_once('\n').unwrap();
    let (mut case, mut script, mut page) = (Case::default(), Script::default(), String::new());
    for line in text.lines().filter(|line| !line.is_empty()) {
        match line.split_once(' ').unwrap_or((line, "")) {
            ("*", _) => case.steps.push(line.into()),
            ("fails:", words) => case.fails = Some(words.into()),
            ("notes:", words) => case.notes = Some(words.into()),
            ("file", rest) => case.files.extend(
                rest.split_once(": ")
                    .map(|(name, content)| (name.into(), content.into())),
            ),
            ("import", _) => script.imports += &format!("{line}\n"),
            ("hooks:", code) => script.hooks = code.into(),
            (kind @ ("script:" | "react:"), code) => {
                (script.rest, script.is_react) = (code.into(), kind == "react:")
            }
            _ => {
                let unfinished = case
                    .steps
                    .last_mut()
                    .or(Some(&mut script.rest).filter(|it| !it.is_empty()));
                *unfinished.unwrap_or(&mut page) += &format!("\n{line}");
            }
        }
    }
    if !script.rest.is_empty() {
        page +=
            "<div id=root style='width:600px;margin:30px'></div><script src=bundle.js></script>";
        case.files.insert("bundle.js".into(), script.bundled());
    }
    let say =
        "<script>function say(text) { document.getElementById('said').append(text) }</script>";
    case.files.insert(
        "page.html".into(),
        format!("<!doctype html><meta charset=utf-8>{say}<body>{page}<p id=said></p>"),
    );
    Case {
        name: name.into(),
        ..case
    }
}

/// The cases of every `.cases` file. `ONELOOK_TEST_CASES` keeps only those whose file or title contains its words.
pub fn all() -> Vec<Case> {
    let wanted = std::env::var("ONELOOK_TEST_CASES").unwrap_or_default();
    let mut cases = Vec::new();
    for path in find_files(&root().join("tests/fixtures/verdicts"), &["cases"]) {
        let file = path.file_name().unwrap().to_str().unwrap();
        let text = format!("\n{}", std::fs::read_to_string(&path).unwrap());
        let titled = text
            .split("\n== ")
            .skip(1)
            .map(|it| format!("{file}: {it}"));
        let chosen = titled.filter(|it| it.lines().next().unwrap().contains(&wanted));
        cases.extend(chosen.map(|it| parse(&it)));
    }
    assert!(!cases.is_empty(), "no case has `{wanted}` in its title");
    cases
}
