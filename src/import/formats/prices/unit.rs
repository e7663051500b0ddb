//! The unit of a price, from wherever its file names it.

use std::collections::BTreeSet;

use super::amount::Amount;
use super::column_names::has_price_word;
use super::currency::{may_agree, money};
use super::unit_names::{money_in, named_in, per};
use crate::import::error::{Column, ImportError};
use crate::import::text::names::{has_word, key, words};
use crate::import::text::row::{Cell, Row};
use crate::import::text::sheet::Sheet;

const UNIT_WORDS: [&str; 3] = ["unit", "units", "einheit"];
/// Carbon intensities are published in this unit, often without a word.
pub const USUAL_FOR_INTENSITY: &str = "gCO2eq/kWh";

/// The unit that the cells or the name of `column` give. Failing that, it is the one in a column
/// of units or in the file's remarks, unless what the column does say contradicts it.
pub fn of(sheet: &Sheet, column: &Column, rows: &[&Row]) -> Result<Option<String>, ImportError> {
    let prices = rows.iter().filter_map(|row| row.filled(Some(column)));
    let marked = same_in_all(prices, |text| {
        Some(Amount::of(text)?.mark).filter(|mark| !mark.is_empty())
    })?;
    let (cell, mark) = marked.unwrap_or_default();
    if let Some(unit) = named_in(mark).or_else(|| named_in(&format!("{mark} {}", per(cell)))) {
        return Ok(Some(unit));
    }
    let beside = |is_wanted: &dyn Fn(&Column) -> bool| -> Result<&str, ImportError> {
        let is_text = |other: &&Column| !sheet.holds(other, Amount::is_one);
        let mut others = sheet.columns.iter().filter(|other| is_wanted(other));
        let other = others.find(is_text);
        let cells = rows.iter().filter_map(|row| row.filled(other));
        Ok(same_in_all(cells, Some)?.unwrap_or_default().0)
    };
    let mut unit = named_in(&column.name);
    if unit.is_none() {
        let currency = match beside(&|other| has_word(&other.name, &["currency"]))? {
            "" => mark,
            currency => currency,
        };
        unit = named_in(&format!("{currency} {}", per(&column.name)));
    }
    if unit.is_none() {
        let stated = named_in(beside(&|other| gives_unit_of(other, column))?);
        unit = stated.or_else(|| only_remarked(sheet));
        unit = unit.filter(|unit| fits_name(unit, &column.name));
    }
    Ok(unit.filter(|unit| fits_money(unit, money(mark))))
}

/// The first cell in which `part` finds something, and what it finds. All others must agree.
fn same_in_all<'a>(
    cells: impl Iterator<Item = Cell<'a>>,
    part: impl Fn(&'a str) -> Option<&'a str>,
) -> Result<Option<(&'a str, &'a str)>, ImportError> {
    let spelling = |part: &str| money(part).or_else(|| named_in(part)).unwrap_or(key(part));
    let mut first = None;
    for cell in cells {
        let Some(own) = part(cell.text) else {
            continue;
        };
        let (_, expected) = *first.get_or_insert((cell.text, own));
        if own != expected && spelling(own) != spelling(expected) {
            return Err(cell.error("is not in the unit of the rows before it"));
        }
    }
    Ok(first)
}

/// `unit` and `price unit` speak for any price, and `volume unit` only for a volume.
fn gives_unit_of(other: &Column, column: &Column) -> bool {
    let own_words = words(&column.name);
    let is_about_it = |word: &String| {
        UNIT_WORDS.contains(&word.as_str())
            || ["of", "measure", "measurement", "name"].contains(&word.as_str())
            || own_words.contains(word)
    };
    has_word(&other.name, &UNIT_WORDS)
        && (has_price_word(&other.name) || words(&other.name).iter().all(is_about_it))
}

fn only_remarked(sheet: &Sheet) -> Option<String> {
    let remarks = sheet.remarks.iter().chain([&sheet.name]);
    let mut units: BTreeSet<String> = remarks.filter_map(|text| named_in(text)).collect();
    units.pop_first().filter(|_| units.is_empty())
}

fn fits_name(unit: &str, name: &str) -> bool {
    unit.ends_with(&per(name)) && fits_money(unit, money_in(name))
}

fn fits_money(unit: &str, money: Option<String>) -> bool {
    let paid = unit.split('/').next().unwrap_or_default();
    money.is_none_or(|money| may_agree(&money, paid))
}
