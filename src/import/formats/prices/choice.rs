//! The columns that may hold the price, and the choice among them.

use std::collections::HashSet;

use super::times::Times;
use super::unit;
use crate::import::error::{Column, ImportError};
use crate::import::text::names::{has_word, key};
use crate::import::text::row::Row;
use crate::import::text::sheet::Sheet;
use crate::import::text::value::Notation;
use crate::words::printable;

/// Parts of the names of prices.
const PRICES: [&str; 11] = [
    "price",
    "preis",
    "prix",
    "precio",
    "prezzo",
    "prijs",
    "pris",
    "intensity",
    "tariff",
    "cost",
    "lmp",
];
/// Words in the names of numbers that are no prices, unless a price's name or unit is there too.
const OTHERS: [&str; 9] = [
    "id",
    "index",
    "period",
    "sequence",
    "version",
    "hour",
    "volume",
    "percentage",
    "percent",
];
const MOST_LISTED: usize = 20;
const MOST_LABELS: usize = 500;
const MOST_CANDIDATES: usize = 20_000;
const LONGEST_NAME: usize = 300;

/// One series within a file.
#[derive(Clone)]
pub struct Candidate<'a> {
    pub name: String,
    pub sheet: &'a Sheet,
    pub times: &'a Times<'a>,
    pub column: &'a Column,
    /// Where the rows of several areas or auctions share the column: which are this series'.
    label: Option<(&'a Column, &'a str)>,
    /// Whether it is taken, or offered, without being asked for.
    is_likely: bool,
}

impl<'a> Candidate<'a> {
    pub fn rows(&self) -> impl Iterator<Item = &'a Row> {
        let (label, rows) = (self.label, self.sheet.rows.iter());
        rows.filter(move |row| label.is_none_or(|(column, text)| row.cell(column).text == text))
    }
}

/// The only likely series, or the only one that `wanted` names.
pub fn choose<'a>(
    sheets: &'a [(&'a Sheet, Times<'a>)],
    wanted: Option<&str>,
) -> Result<Candidate<'a>, ImportError> {
    let of_sheet = |(sheet, times): &'a (&Sheet, Times)| candidates(sheet, times, sheets.len() > 1);
    let all: Vec<Candidate> = sheets.iter().flat_map(of_sheet).collect();
    let those = |test: &dyn Fn(&Candidate) -> bool| -> Vec<&Candidate> {
        all.iter().filter(|&candidate| test(candidate)).collect()
    };
    let wanted = wanted.map(|wanted| printable(wanted, LONGEST_NAME));
    let wanted = wanted.as_deref();
    let found = match wanted {
        None => those(&|candidate| candidate.is_likely),
        Some(wanted) => {
            let has = |candidate: &Candidate, part: &str| {
                candidate.name.to_lowercase().contains(&part.to_lowercase())
            };
            let ever_looser = [
                those(&|candidate| key(&candidate.name) == key(wanted)),
                those(&|candidate| has(candidate, wanted)),
                those(&|candidate| wanted.split(' ').all(|part| has(candidate, part))),
            ];
            (ever_looser.into_iter().find(|found| !found.is_empty())).unwrap_or_default()
        }
    };
    let list = |candidates: &[&Candidate]| {
        let names = candidates.iter().take(MOST_LISTED);
        let names: Vec<_> = names
            .map(|found| format!("\"{}\"", printable(&found.name, 80)))
            .collect();
        names.join(", ")
            + if candidates.len() > MOST_LISTED {
                ", …"
            } else {
                ""
            }
    };
    let (found_names, all_names) = (list(&found), list(&those(&|_| true)));
    Err(ImportError::new(match (&found[..], wanted) {
        (&[only], _) => return Ok(only.clone()),
        _ if all.is_empty() => "no row has a price beside its time".to_owned(),
        ([], None) => {
            format!("no column looks like a price; choose with --price-column: {all_names}")
        }
        (_, None) => {
            format!("several columns may be the price; choose with --price-column: {found_names}")
        }
        ([], Some(wanted)) => {
            format!("--price-column {wanted:?} is none of the columns with numbers: {all_names}")
        }
        (_, Some(wanted)) => {
            format!("--price-column {wanted:?} fits several columns: {found_names}")
        }
    }))
}

fn candidates<'a>(sheet: &'a Sheet, times: &'a Times, name_sheet: bool) -> Vec<Candidate<'a>> {
    let others = sheet
        .columns
        .iter()
        .filter(|column| !times.includes(column));
    let (numbers, texts): (Vec<_>, Vec<_>) = others.partition(|column| has_amounts(sheet, column));
    let some_price = numbers.iter().any(|column| is_price(column));
    let labels = texts
        .iter()
        .filter_map(|column| labels(sheet, times, column));
    let labels = labels.filter(|labels| labels.len() * numbers.len() <= MOST_CANDIDATES);
    let labels = labels.min_by_key(Vec::len).unwrap_or_else(|| vec![None]);
    let pairs = numbers.iter().flat_map(|column| {
        let is_likely = is_price(column) || !(some_price || is_other(column));
        labels.iter().map(move |label| (*column, *label, is_likely))
    });
    let candidates = pairs.map(|(column, label, is_likely)| {
        let sheet_name = if name_sheet { &sheet.name } else { "" };
        let name = [sheet_name, &column.name, label.map_or("", |(_, text)| text)];
        Candidate {
            name: name
                .map(|part| printable(part, LONGEST_NAME))
                .join(" ")
                .trim()
                .to_owned(),
            sheet,
            times,
            column,
            label,
            is_likely,
        }
    });
    candidates.collect()
}

/// A price column of `41.5 €` counts, so that it is refused and not passed over for another.
fn has_amounts(sheet: &Sheet, column: &Column) -> bool {
    let is_amount = |text: &str| !text.starts_with(char::is_alphabetic);
    sheet.holds(column, Notation::is_number) || is_price(column) && sheet.holds(column, is_amount)
}

fn is_price(column: &Column) -> bool {
    let name = key(&column.name);
    unit::named_in(&column.name).is_some() || PRICES.iter().any(|part| name.contains(part))
}

fn is_other(column: &Column) -> bool {
    let name = column.name.to_lowercase();
    has_word(&name, &["kw", "mw", "gw", "kwh", "mwh", "gwh"])
        || name.contains('%')
        || has_word(&column.name, &OTHERS)
}

/// The texts under `column`, if they tell apart series that run side by side in time.
fn labels<'a>(
    sheet: &'a Sheet,
    times: &Times,
    column: &'a Column,
) -> Option<Vec<Option<(&'a Column, &'a str)>>> {
    let mut counts: Vec<(&str, usize)> = Vec::new();
    for row in &sheet.rows {
        let label = row.cell(column).text;
        match counts.iter().position(|(known, _)| *known == label) {
            Some(position) => counts[position].1 += 1,
            None if counts.len() < MOST_LABELS => counts.push((label, 1)),
            None => return None,
        }
    }
    let smallest = counts
        .iter()
        .map(|&(_, rows)| rows)
        .min()
        .filter(|_| counts.len() > 1)?;
    let labelled = (sheet.rows.iter()).map(|row| (times.main.texts(row), row.cell(column).text));
    let labelled: HashSet<_> = labelled.collect();
    let moments: HashSet<_> = labelled.iter().map(|(time, _)| time).collect();
    // The repeated autumn hour alone may also differ in some text, but explains few of the rows.
    let told_apart = labelled.len() - moments.len();
    let is_side_by_side = told_apart >= smallest.max(2) / 2 && 10 * told_apart >= moments.len();
    is_side_by_side.then(|| {
        counts
            .iter()
            .map(|&(label, _)| Some((column, label)))
            .collect()
    })
}
