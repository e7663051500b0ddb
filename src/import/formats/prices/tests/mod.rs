//! Series in the layouts of real services, with invented prices, against times worked out by hand.

mod cover;
mod layouts;
mod markets;
mod tariffs;
mod time;

use clap::Parser;

use super::*;
use crate::import::text::Conventions;

const HOUR: f64 = 3600.0;
/// 2025-10-26 00:00 UTC. An hour later, Europe's clocks go back.
const AUTUMN: f64 = 1_761_436_800.0;
/// 2025-03-30 00:00 UTC. An hour later, they go forward.
const SPRING: f64 = 1_743_292_800.0;

#[derive(Parser)]
struct Flags {
    #[command(flatten)]
    prices: PriceFlags,
    #[command(flatten)]
    conventions: Conventions,
}

fn read(text: &str, column: &str) -> Result<(Series, String), String> {
    let mut flags = Flags::parse_from([""]);
    flags.prices.price_column = Some(column.to_owned()).filter(|name| !name.is_empty());
    read_by(text, &flags)
}

fn read_with(text: &str, flags: &str) -> Result<(Series, String), String> {
    let words = ["", "--prices=file"]
        .into_iter()
        .chain(flags.split_whitespace());
    read_by(text, &Flags::parse_from(words))
}

fn read_by(text: &str, flags: &Flags) -> Result<(Series, String), String> {
    let mut notes = Vec::new();
    match read_prices(text, &flags.prices, &flags.conventions, None, &mut notes) {
        Ok(series) => Ok((series, notes.join("\n"))),
        Err(error) => Err(error.to_string()),
    }
}

#[track_caller]
fn series(text: &str) -> Series {
    read(text, "")
        .unwrap_or_else(|error| panic!("{error}\n{text}"))
        .0
}

/// Start and end in hours after `origin`, and price.
fn hours(steps: &[crate::problem::Step], origin: f64) -> Vec<[f64; 3]> {
    let since = |time: f64| (time - origin) / HOUR;
    (steps
        .iter()
        .map(|step| [since(step.start), since(step.end), step.value]))
    .collect()
}

#[track_caller]
fn refused(text: &str, column: &str, words: &str) {
    let error = read(text, column)
        .err()
        .unwrap_or_else(|| panic!("read: {text}"));
    assert!(error.contains(words), "no {words:?} in: {error}");
}
