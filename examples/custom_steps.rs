//! Steps and hooks of your own beside the built-in ones, with a `World` and derived pages.
//!
//! In your project this is `tests/ui.rs`, with `#[tokio::test]` in place of `#[tokio::main]`.

use cucumber::{World, then, when};
use onelook::{Element, List, Page};
use onelook_cucumber::{Error, Suite, session};

#[derive(Page)]
#[page(name = "Order list")]
struct Orders {
    #[find("css=td.amount", ready)]
    amounts: List,
    #[find("testid=greeting")]
    salutation: Element,
}

#[derive(Debug, Default, World)]
struct Shopper {
    spent: f64,
}

#[when("I add up my orders")]
async fn add_up(shopper: &mut Shopper) -> anyhow::Result<()> {
    let orders: Orders = session()?.page().await?;
    orders.salutation.should_be_visible().await?;
    for amount in orders.amounts.matches().texts().await? {
        shopper.spent += amount.replace(['$', ','], "").parse::<f64>()?;
    }
    Ok(())
}

#[then(expr = "I have spent {float} dollars")]
fn has_spent(shopper: &mut Shopper, expected: f64) {
    assert!(
        (shopper.spent - expected).abs() < 0.005,
        "I have spent {:.2}",
        shopper.spent
    );
}

#[tokio::main]
async fn main() -> Result<(), Error> {
    let suite = Suite::with_world::<Shopper>()
        .page::<Orders>()
        .path("examples/spending.feature");
    let suite = suite.before(async |_| Ok(session()?.open("/login.html").await?));
    suite.run().await.map(drop)
}
