//! A link that must be absent. Asking costs no wait and raises no error.

use onelook::{Result, Session};

#[tokio::main]
async fn main() -> Result<()> {
    let session = Session::start("config.yml").await?;
    session.open("/login.html").await?;
    session
        .find("link=My orders")
        .should_not_be_visible()
        .await?;
    println!(
        "help: {}, admin: {}",
        session.find("link=Help").exists().await?,
        session.find("link=Admin").exists().await?
    );
    session.quit().await
}
