//! The unit of a price, from wherever its file names it.

use std::collections::BTreeSet;

use crate::import::error::{Column, ImportError};
use crate::import::text::names::{has_word, key};
use crate::import::text::row::Row;
use crate::import::text::sheet::Sheet;

const ENERGIES: [&str; 3] = ["kWh", "MWh", "GWh"];
/// How what is paid is written, and its spelling in `units`.
const PAID: [(&[&str], &str); 10] = [
    (&["€", "eur", "euro", "euros"], "EUR"),
    (&["£", "gbp"], "GBP"),
    (&["$"], "$"),
    (&["p", "pence"], "p"),
    (&["c", "ct", "cent", "cents", "snt", "¢"], "ct"),
    (&["øre", "öre", "ore"], "øre"),
    (&["g", "grams"], "g"),
    (&["kg"], "kg"),
    (&["t", "tonnes"], "t"),
    (&["lb", "lbs"], "lb"),
];
const CURRENCIES: [&str; 19] = [
    "AUD", "BGN", "BRL", "CAD", "CHF", "CNY", "CZK", "DKK", "HUF", "INR", "JPY", "NOK", "NZD",
    "PLN", "RON", "SEK", "TRY", "UAH", "USD",
];
/// Carbon intensities are published in this unit, often without a word.
pub const USUAL_FOR_INTENSITY: &str = "gCO2eq/kWh";

/// The unit in `Price [€/MWh]`, `SEK_per_kWh` or `gCO₂eq/kWh (direct)`.
pub fn named_in(text: &str) -> Option<String> {
    let text = text.to_lowercase().replace('₂', "2");
    let (before, energy) = ENERGIES
        .iter()
        .find_map(|energy| Some((text.rsplit_once(&energy.to_lowercase())?.0, energy)))?;
    let trimmed = |text| str::trim_end_matches(text, [' ', '/', '_', '-', '.']);
    let without = |text, endings: &[&str]| {
        let mut shorter = endings
            .iter()
            .filter_map(|ending| trimmed(text).strip_suffix(ending));
        shorter.next().map(trimmed)
    };
    let before = without(before, &["per", "pro"]).unwrap_or(trimmed(before));
    let gases = [
        ("CO2eq", ["co2eq", "co2e", "co2-eq", "co2 eq"].as_slice()),
        ("CO2", &["co2"]),
    ];
    let gas = (gases.iter()).find_map(|(gas, spellings)| Some((without(before, spellings)?, *gas)));
    let (before, gas) = gas.unwrap_or((before, ""));
    let word = before
        .rsplit([' ', '_', '-', '.', '(', '[', ',', ';', ':', '"'])
        .next()?;
    let known = PAID.iter().find(|(spellings, _)| spellings.contains(&word));
    let code = || {
        CURRENCIES
            .into_iter()
            .find(|code| word.ends_with(&code.to_lowercase()))
    };
    let paid = known
        .map(|(_, paid)| *paid)
        .or_else(code)
        .or(word.ends_with("eur").then_some("EUR"))?;
    Some(format!("{paid}{gas}/{energy}"))
}

/// The unit in the column's name, or else in a column of units, or else in the file's remarks.
pub fn of(sheet: &Sheet, column: &Column, rows: &[&Row]) -> Result<Option<String>, ImportError> {
    let beside = |words: &[&str]| -> Result<Option<&str>, ImportError> {
        let mut columns = sheet
            .columns
            .iter()
            .filter(|other| other.index != column.index);
        let Some(other) = columns.find(|other| has_word(&other.name, words)) else {
            return Ok(None);
        };
        let mut cells = rows.iter().filter_map(|row| row.filled(Some(other)));
        let first = cells.next().map(|cell| cell.text);
        match cells.find(|cell| Some(key(cell.text)) != first.map(key)) {
            Some(cell) => Err(cell.error("is not the unit of the rows before it")),
            None => Ok(first),
        }
    };
    if let Some(unit) = named_in(&column.name) {
        return Ok(Some(unit));
    }
    let currency = beside(&["currency"])?.unwrap_or_default();
    let in_name = named_in(&column.name.to_lowercase().replace("currency", currency));
    let in_column = beside(&["unit", "units", "einheit"])?.and_then(named_in);
    let remarked = sheet
        .remarks
        .iter()
        .chain([&sheet.name])
        .filter_map(|text| named_in(text));
    let mut remarked: BTreeSet<String> = remarked.collect();
    Ok(in_name
        .or(in_column)
        .or(remarked.pop_first().filter(|_| remarked.is_empty())))
}
