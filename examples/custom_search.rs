//! A search of your own over one snapshot, and a click on what it finds.

use onelook::Session;

#[tokio::main]
async fn main() -> anyhow::Result<()> {
    let session = Session::start("config.yml").await?;
    session.open("/login.html").await?;
    let screen = session.snapshot().await?;
    let links = screen
        .nodes()
        .filter(|node| node.is_visible() && node.role() == Some("link"));
    let widest = links.max_by_key(|link| link.bounds().map(|bounds| bounds.width as u32));
    session
        .element_for(widest.ok_or_else(|| anyhow::anyhow!("the page has no link"))?)
        .tap()
        .await?;
    println!("{}", session.find("tag=h1").text().await?);
    Ok(session.quit().await?)
}
