//! Runs the driver contract on any target, such as a real phone.
//!
//! ```sh
//! cargo run --example contract -- --config my/config.yml --target ios --physical \
//!     --field Search --toggle 'Airplane Mode' --button General --result About --far Developer
//! ```

use clap::Parser;
use onelook::contract::{self, Subject};
use onelook::{Config, Selection, Session};

/// The locators name controls on one screen of the app.
#[derive(Parser)]
struct Arguments {
    #[arg(long, default_value = "config.yml")]
    config: String,
    #[arg(long)]
    target: String,
    #[arg(long)]
    physical: bool,
    /// The screen's address or deep link, unless the app starts on it
    #[arg(long)]
    address: Option<String>,
    /// A text field that starts empty
    #[arg(long)]
    field: String,
    /// A checkbox or switch
    #[arg(long)]
    toggle: String,
    /// A button
    #[arg(long)]
    button: String,
    /// What that button makes visible
    #[arg(long)]
    result: String,
    /// Something that takes scrolling to reach
    #[arg(long)]
    far: String,
}

#[tokio::main]
async fn main() -> anyhow::Result<()> {
    let Arguments {
        config,
        target,
        physical,
        address,
        field,
        toggle,
        button,
        result,
        far,
    } = Arguments::parse();
    let target =
        Config::load(config)?.resolve(&Selection::default().target(target).physical(physical))?;
    let mut subject = Subject::default();
    (subject.address, subject.field, subject.toggle) = (address, field, toggle);
    (subject.button, subject.result, subject.far) = (button, result, far);
    let lacks: &[&str] = match (
        target.is_device(),
        target.platform() == onelook::Platform::Web,
    ) {
        (true, false) => &["hover", "reload"],
        (true, true) => &["hover"],
        (false, _) => &["rotate"],
    };
    subject.lacks = lacks.iter().map(|name| name.to_string()).collect();

    let session = Session::for_target(&target).await?;
    let failures = contract::run(&session, &subject).await;
    session.quit().await?;
    failures
        .iter()
        .for_each(|(clause, error)| println!("{clause}: {error}"));
    println!(
        "{} of {} clauses hold",
        contract::CLAUSES.len() - failures.len(),
        contract::CLAUSES.len()
    );
    anyhow::ensure!(failures.is_empty(), "the contract is broken");
    Ok(())
}
