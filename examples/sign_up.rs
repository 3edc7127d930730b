//! A form whose action returns the next page.

use onelook::{Element, Page, Result, Session};

#[derive(Page)]
#[page(url = "/signup.html")]
struct SignUp {
    #[find(ready)]
    name: Element,
    email: Element,
    #[find("Create account")]
    submit: Element,
}

#[derive(Page)]
struct Receipt {
    #[find(ready)]
    welcome: Element,
}

impl SignUp {
    async fn join(&self, name: &str, email: &str) -> Result<Receipt> {
        self.name.type_text(name).await?;
        self.email.type_text(email).await?;
        self.submit.tap_to().await
    }
}

#[tokio::main]
async fn main() -> Result<()> {
    let session = Session::start("config.yml").await?;
    let receipt = session
        .visit::<SignUp>()
        .await?
        .join("Zoë", "zoe@example.com")
        .await?;
    println!("{}", receipt.welcome.text().await?);
    session.quit().await
}
