//! The Rust half of the benchmark: onelook as a library, and plain thirtyfour. `main.mjs` gives the orders.

use std::hint::black_box;
use std::time::Instant;

use anyhow::{Result, bail, ensure};
use onelook::{Config, Expect, Locator, Selection, Session, Snapshot};
use serde::Deserialize;
use serde_json::json;
use thirtyfour::prelude::{By, ElementQueryable, ElementWaitable, WebDriver};

#[derive(Default, Deserialize)]
#[serde(default)]
struct Orders {
    tool: String,
    work: String,
    rounds: usize,
    site: String,
    server: String,
    config: String,
    file: String,
    other_file: String,
    locator: String,
    rows: usize,
    scenarios: usize,
    checks: Vec<String>,
    capabilities: serde_json::Map<String, serde_json::Value>,
}

impl Orders {
    fn page(&self) -> String {
        let name = if self.work == "clicks" {
            "counter.html".to_owned()
        } else {
            format!("cells.html?rows={}", self.rows.max(200))
        };
        format!("{}/{name}", self.site)
    }
}

fn milliseconds(started: Instant) -> f64 {
    started.elapsed().as_secs_f64() * 1000.0
}

fn offline(orders: &Orders) -> Result<serde_json::Value> {
    let (source, mut samples) = (std::fs::read(&orders.file)?, Vec::new());
    let (warm, locator) = (
        Snapshot::parse_bytes(&source)?,
        Locator::parse(&orders.locator)?,
    );
    ensure!(
        warm.find_all(&locator)?.len() == 1,
        "{locator} must match one node"
    );
    for _ in 0..orders.rounds {
        let started = Instant::now();
        if orders.work == "parse" {
            let _kept_until_timed = black_box(Snapshot::parse_bytes(&source)?);
            samples.push(milliseconds(started));
        } else {
            for _ in 0..1000 {
                black_box(warm.find_all(&Locator::parse(black_box(&orders.locator))?)?);
            }
            samples.push(milliseconds(started) / 1000.0);
        }
    }
    Ok(json!({"samples": samples}))
}

fn pictures(orders: &Orders) -> Result<serde_json::Value> {
    let (expected, actual) = (
        std::fs::read(&orders.file)?,
        std::fs::read(&orders.other_file)?,
    );
    let mut samples = Vec::new();
    for _ in 0..orders.rounds {
        let started = Instant::now();
        let found = onelook::internal::baseline::compare_screenshots(&expected, &actual)?;
        samples.push(milliseconds(started));
        ensure!(found.is_empty() == (expected == actual), "{found:?}");
    }
    Ok(json!({"samples": samples}))
}

async fn onelook_round(session: &Session, orders: &Orders) -> Result<()> {
    match orders.work.as_str() {
        "cells" => {
            for n in 0..200 {
                let cell = session.find(&format!("id=c{n}"));
                cell.should_have_text(&format!("Cell {n}")).await?;
                cell.should(Expect::Attribute("data-n".into(), n.to_string()))
                    .await?;
                cell.should(Expect::Type("td".into())).await?;
                cell.should_be_visible().await?;
            }
        }
        "clicks" => {
            for n in 1..=20 {
                session.find("id=add").tap().await?;
                session
                    .find("id=count")
                    .should_have_text(&n.to_string())
                    .await?;
            }
        }
        "native" => {
            for _ in 0..5 {
                for label in &orders.checks {
                    session
                        .find(&format!("a11y={label}"))
                        .should(Expect::Attribute("label".into(), label.clone()))
                        .await?;
                }
                session.find("a11y=Total").tap().await?;
            }
        }
        "snapshot" => session.find("Cell 7").should_be_visible().await?,
        other => bail!("no work `{other}`"),
    }
    Ok(())
}

async fn onelook(orders: &Orders) -> Result<serde_json::Value> {
    let session = Session::for_target(
        &Config::parse(&orders.config, "config.yml")?.resolve(&Selection::default())?,
    )
    .await?;
    let (mut samples, mut requests) = (Vec::new(), 0);
    for round in 0..orders.rounds {
        // The address differs each time, so that no round gets the last one's tree as unchanged.
        if orders.work != "native" {
            session
                .open(&format!(
                    "{}{}round={round}",
                    orders.page(),
                    if orders.work == "clicks" { '?' } else { '&' }
                ))
                .await?;
        }
        let (before, started) = (session.usage().await.requests, Instant::now());
        onelook_round(&session, orders).await?;
        samples.push(milliseconds(started));
        requests = session.usage().await.requests - before;
    }
    session.quit().await?;
    Ok(json!({"samples": samples, "requests": requests}))
}

async fn thirtyfour_clicks(driver: &WebDriver, count: usize) -> Result<()> {
    for n in 1..=count {
        driver.query(By::Id("add")).first().await?.click().await?;
        driver
            .query(By::Id("count"))
            .first()
            .await?
            .wait_until()
            .has_text(n.to_string())
            .await?;
    }
    Ok(())
}

async fn thirtyfour(orders: &Orders) -> Result<serde_json::Value> {
    let start = || WebDriver::new(&orders.server, orders.capabilities.clone());
    for _ in 0..if orders.work == "suite" {
        orders.scenarios
    } else {
        0
    } {
        let driver = start().await?;
        driver.goto(format!("{}/login.html", orders.site)).await?;
        driver.find(By::Id("user")).await?.send_keys("ada").await?;
        driver
            .find(By::Id("password"))
            .await?
            .send_keys("glow-worm")
            .await?;
        driver.find(By::Id("submit")).await?.click().await?;
        driver
            .query(By::Id("greeting"))
            .first()
            .await?
            .wait_until()
            .has_text("Hello, ada")
            .await?;
        thirtyfour_clicks(&driver, 5).await?;
        driver.quit().await?;
    }
    if orders.work == "suite" {
        return Ok(json!({}));
    }
    let (driver, mut samples) = (start().await?, Vec::new());
    for _ in 0..orders.rounds {
        driver.goto(orders.page()).await?;
        let started = Instant::now();
        thirtyfour_clicks(&driver, if orders.work == "clicks" { 20 } else { 0 }).await?;
        for n in 0..if orders.work == "cells" { 200 } else { 0 } {
            let cell = driver.find(By::Id(format!("c{n}"))).await?;
            let read = (
                cell.text().await?,
                cell.attr("data-n").await?,
                cell.tag_name().await?,
                cell.is_displayed().await?,
            );
            ensure!(read == (format!("Cell {n}"), Some(n.to_string()), "td".into(), true));
        }
        samples.push(milliseconds(started));
    }
    driver.quit().await?;
    Ok(json!({"samples": samples}))
}

#[tokio::main]
async fn main() -> Result<()> {
    let Some(orders) = std::env::args()
        .nth(1)
        .filter(|orders| orders.starts_with('{'))
    else {
        bail!("run scripts/bench")
    };
    let orders: Orders = serde_json::from_str(&orders)?;
    let result = match orders.work.as_str() {
        "parse" | "query" => offline(&orders)?,
        "pictures" => pictures(&orders)?,
        _ if orders.tool == "thirtyfour" => thirtyfour(&orders).await?,
        _ => onelook(&orders).await?,
    };
    println!("{result}");
    Ok(())
}
