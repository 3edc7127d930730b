//! How tables and lists are read, on trees that were captured in a browser.

use onelook::{Order, Session};

use crate::support::{assert_fails, saved_tree};

async fn tables() -> Session {
    saved_tree("tables").session("").await
}

/// Reads `a|b;c|d` as two rows.
fn rows(text: &str) -> Vec<Vec<String>> {
    let cells = |row: &str| row.split('|').map(String::from).collect();
    text.split(';').map(cells).collect()
}

#[tokio::test(start_paused = true)]
async fn grouped_headers_and_cells_that_span_rows_keep_their_columns() {
    let scores = tables().await.find("id=scores").table();
    let expected = rows("Team|Away;Reds|2;Reds|4");
    scores.should_contain_exactly(&expected).await.unwrap();
    let shifted = rows("Team|Away;Reds|3");
    assert_fails(
        scores.should_contain(&shifted).await,
        "missing: | Reds | 3 |",
    );
}

#[tokio::test(start_paused = true)]
async fn a_caption_that_is_a_link_names_its_table() {
    let app = saved_tree("tables");
    let orders = app.session("").await.find("Orders").table();
    orders.should_contain(&rows("Item;Lamp")).await.unwrap();
    let (items, lamp) = (orders.column("Item"), orders.rows().with_text("Lamp"));
    items.should_be_sorted(Order::Ascending).await.unwrap();
    items.should_not_be_sorted(Order::Descending).await.unwrap();
    lamp.find("Edit").tap().await.unwrap();
    assert_eq!(app.inputs(), ["tap #edit-lamp"]);
}

#[tokio::test(start_paused = true)]
async fn each_expected_row_needs_a_row_of_its_own() {
    let orders = tables().await.find("Orders").table();
    let twice = rows("Item;Lamp;Lamp");
    assert_fails(orders.should_contain(&twice).await, "1 is missing");
    let too_few = rows("Item;Lamp");
    assert_fails(
        orders.should_contain_exactly(&too_few).await,
        "it has 1 more",
    );
}

#[tokio::test(start_paused = true)]
async fn a_list_is_in_the_order_in_which_it_is_drawn() {
    let list = tables().await.find("id=reversed");
    list.should_be_sorted(Order::Descending).await.unwrap();
    list.should_not_be_sorted(Order::Ascending).await.unwrap();
    assert_fails(
        list.should_not_be_sorted(Order::Descending).await,
        "it is, from \"c\" to \"a\"",
    );
}

#[tokio::test(start_paused = true)]
async fn a_wrong_column_lists_the_right_ones() {
    let years = tables().await.find("id=people").table().column("Years");
    assert_fails(
        years.should_be_sorted(Order::Ascending).await,
        "columns: | Name | Age |",
    );
}

#[tokio::test(start_paused = true)]
async fn a_row_of_filters_is_no_row_of_data() {
    let session = tables().await;
    for (table, expected) in [
        ("id=people", "Name|Age;Bo|30;Cy|4"),
        ("id=grid", "Name;Bo;Al"),
    ] {
        let (table, expected) = (session.find(table).table(), rows(expected));
        table.should_contain_exactly(&expected).await.unwrap();
    }
}

#[tokio::test(start_paused = true)]
async fn numbers_are_sorted_as_numbers() {
    let ages = tables().await.find("id=people").table().column("Age");
    ages.should_be_sorted(Order::Descending).await.unwrap();
    assert_fails(
        ages.should_be_sorted(Order::Ascending).await,
        "\"30\" comes before \"4\"",
    );
}
