//! Picks one entry from a list of components.

use onelook::{Element, List, Page, Result, Session};

#[derive(Page)]
#[page(url = "/orders.html")]
struct Orders {
    #[find("css=tbody tr", ready)]
    rows: List<Order>,
}

#[derive(Page)]
struct Order {
    #[find("class=amount")]
    total: Element,
}

#[tokio::main]
async fn main() -> Result<()> {
    let session = Session::start("config.yml").await?;
    session.open("/login.html").await?;
    session.script("sessionStorage.user = 'Ada'", &[]).await?;
    let orders: Orders = session.visit().await?;
    println!(
        "{}",
        orders.rows.with_text("Chandelier").total.text().await?
    );
    session.quit().await
}
