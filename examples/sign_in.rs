//! Signs in and reads the greeting, with no page objects and no Cucumber.

use onelook::{Result, Session};

#[tokio::main]
async fn main() -> Result<()> {
    let session = Session::start("config.yml").await?;
    session.open("/login.html").await?;
    session.find("User name").type_text("ada").await?;
    session.find("Password").type_text("glow-worm").await?;
    session.find("Sign in").tap().await?;
    println!("{}", session.find("testid=greeting").text().await?);
    session.quit().await
}
