//! The columns that may hold the price, and the choice among them.

use super::amount::Amount;
use super::column_names::{is_other_quantity, is_price};
use super::counting::is_constant_or_counts;
use super::labels::LabelledRows;
use crate::import::error::{Column, ImportError};
use crate::import::text::conventions::Conventions;
use crate::import::text::names::key;
use crate::import::text::row::{Row, has_digit};
use crate::import::text::sheet::Sheet;
use crate::import::text::value::Notation;
use crate::words::printable;

/// These two keep a refusal readable.
const MOST_LISTED: usize = 40;
const LONGEST_LISTED: usize = 80;
/// These two bound the memory that the candidates' names take.
const MOST_CANDIDATES: usize = 50_000;
const LONGEST_NAME: usize = 300;

/// One series within a file.
#[derive(Clone)]
pub struct Candidate<'a> {
    pub name: String,
    pub sheet: &'a Sheet,
    pub column: &'a Column,
    pub rows: &'a [&'a Row],
    rank: Rank,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Rank {
    /// It is taken unasked, if no other is likely.
    Likely,
    Varying,
    /// It is constant, or it counts.
    Monotonous,
}

impl Candidate<'_> {
    /// How the file spells numbers, by the prices and all numbers beside them.
    pub fn notation(&self, conventions: &Conventions) -> Notation {
        let sheet = self.sheet;
        let mut conventions = conventions.clone();
        conventions.decimal = conventions.decimal.filter(|_| sheet.delimiter.is_some());
        let mut notation = Notation::new(&conventions, sheet.delimiter.unwrap_or(b','));
        for column in &sheet.columns {
            if sheet.holds(column, Amount::is_one) {
                for amount in sheet.figures(column).filter_map(Amount::of) {
                    notation.observe(amount.number);
                }
            }
        }
        notation
    }

    /// A cell without a digit, such as `-` or `n/e`, has no price.
    pub fn price(&self, row: &Row, notation: &Notation) -> Result<Option<f64>, ImportError> {
        let cell = row.cell(self.column);
        if !has_digit(cell.text) {
            return Ok(None);
        }
        cell.read(|text| Amount::read(text, notation)).map(Some)
    }
}

/// A candidate for each of the `series` in each column that holds numbers and not times. `prefix`
/// begins their names.
pub fn candidates<'a>(
    sheet: &'a Sheet,
    prefix: &str,
    series: &'a [LabelledRows<'a>],
    is_time: impl Fn(&Column) -> bool,
) -> Result<Vec<Candidate<'a>>, ImportError> {
    let mut columns: Vec<&Column> = sheet.columns.iter().collect();
    columns.retain(|column| !is_time(column) && has_amounts(sheet, column));
    if columns.len().saturating_mul(series.len()) > MOST_CANDIDATES {
        return Err(ImportError::new(format!(
            "the file has more than {MOST_CANDIDATES} series; keep only the rows of your area"
        )));
    }
    let mut candidates = Vec::new();
    for (column, rank) in columns.iter().zip(ranks(sheet, &columns, series)) {
        for one in series {
            let parts = [prefix, &column.name, &one.label];
            let name = parts.map(|part| printable(part, LONGEST_NAME)).join(" ");
            candidates.push(Candidate {
                name: name.trim().to_owned(),
                sheet,
                column,
                rows: &one.rows,
                rank,
            });
        }
    }
    Ok(candidates)
}

/// A price column of `41.5 x` counts, so that it is refused and not passed over for another.
fn has_amounts(sheet: &Sheet, column: &Column) -> bool {
    let may_be_amount = |text: &str| !text.starts_with(char::is_alphabetic);
    sheet.holds(column, Amount::is_one) || is_price(column) && sheet.holds(column, may_be_amount)
}

/// Likely are the varying columns that are named as prices, or else those not named as something
/// else. A monotonous column is likely only as a flat price: so named, with nothing that varies.
fn ranks(sheet: &Sheet, columns: &[&Column], series: &[LabelledRows]) -> Vec<Rank> {
    let varies = |column: &&Column| {
        let is_monotonous = |one: &LabelledRows| is_constant_or_counts(&one.rows, column);
        sheet.rows.len() == 1 || !series.iter().all(is_monotonous)
    };
    let varying: Vec<bool> = columns.iter().map(varies).collect();
    let some_varies = varying.contains(&true);
    let some_is_named = columns.iter().any(|column| is_price(column));
    let rank = |(column, varies): (&&Column, bool)| match varies {
        true if is_price(column) => Rank::Likely,
        true if !some_is_named && !is_other_quantity(column) => Rank::Likely,
        true => Rank::Varying,
        false if is_price(column) && !some_varies => Rank::Likely,
        false => Rank::Monotonous,
    };
    columns.iter().zip(varying).map(rank).collect()
}

/// The only likely series, or the only one that `wanted` names.
pub fn choose<'a>(
    mut all: Vec<Candidate<'a>>,
    wanted: Option<&str>,
) -> Result<Candidate<'a>, ImportError> {
    if all.is_empty() {
        return Err(ImportError::new("no row has a price beside its time"));
    }
    all.sort_by_key(|candidate| candidate.rank);
    let wanted = wanted.map(|wanted| printable(wanted, LONGEST_NAME));
    let found = match &wanted {
        Some(wanted) => named(&all, wanted),
        None => all.iter().collect(),
    };
    // Of the series that a name fits, the best may stand out. Unasked, only a likely one does.
    let best_rank = match (&wanted, found.first()) {
        (Some(_), Some(best)) => best.rank,
        _ => Rank::Likely,
    };
    let mut likely = found.clone();
    likely.retain(|candidate| candidate.rank == best_rank);
    let message = match (&wanted, &found[..], &likely[..]) {
        (_, _, &[only]) => return Ok(only.clone()),
        (None, _, []) => {
            let names = list(&found, &all);
            format!("no column looks like a price; choose with --price-column: {names}")
        }
        (None, _, _) => {
            let names = list(&likely, &all);
            format!("several columns may be the price; choose with --price-column: {names}")
        }
        (Some(wanted), [], _) => {
            let names = list(&Vec::from_iter(&all), &all);
            format!("--price-column {wanted:?} is none of the columns with numbers: {names}")
        }
        (Some(wanted), _, _) => {
            let names = list(&found, &[]);
            format!("--price-column {wanted:?} fits several columns: {names}")
        }
    };
    Err(ImportError::new(message))
}

/// The candidates that fit `wanted` best: by their whole name, by whole words, or by parts.
fn named<'c, 'a>(all: &'c [Candidate<'a>], wanted: &str) -> Vec<&'c Candidate<'a>> {
    let wanted = wanted.to_lowercase();
    let has_word = |name: &str, word: &str| name.split([' ', '/']).any(|own| own == word);
    let ever_looser: [&dyn Fn(&str) -> bool; 5] = [
        &|name| name == wanted,
        &|name| key(name) == key(&wanted),
        &|name| wanted.split(' ').all(|word| has_word(name, word)),
        &|name| name.contains(&wanted),
        &|name| wanted.split(' ').all(|word| name.contains(word)),
    ];
    for fits in ever_looser {
        let found = all.iter().filter(|it| fits(&it.name.to_lowercase()));
        let found: Vec<&Candidate> = found.collect();
        if !found.is_empty() {
            return found;
        }
    }
    Vec::new()
}

/// The names of the candidates `offered`, and then of the columns of `all` that those leave out.
fn list(offered: &[&Candidate], all: &[Candidate]) -> String {
    let mut text = quoted(offered.iter().map(|candidate| candidate.name.as_str()));
    let shown = &offered[..offered.len().min(MOST_LISTED)];
    let mut others: Vec<&Column> = all.iter().map(|candidate| candidate.column).collect();
    others.dedup_by(|a, b| std::ptr::eq(*a, *b));
    others.retain(|column| !shown.iter().any(|it| std::ptr::eq(it.column, *column)));
    if !others.is_empty() {
        text += "; other columns with numbers: ";
        text += &quoted(others.iter().map(|column| column.name.as_str()));
    }
    text
}

fn quoted<'a>(names: impl ExactSizeIterator<Item = &'a str>) -> String {
    let more = if names.len() > MOST_LISTED {
        ", …"
    } else {
        ""
    };
    let names = names.take(MOST_LISTED);
    let names = names.map(|name| format!("\"{}\"", printable(name, LONGEST_LISTED)));
    names.collect::<Vec<_>>().join(", ") + more
}
