//! What the name of a column of numbers says about whether they are prices.

use super::unit_names;
use crate::import::error::Column;
use crate::import::text::names::{has_word, key, words};

/// These count within a word, as in `Strompreis`.
const PRICE_STEMS: &str = "price preis prix precio preço prezzo prijs pris プライス 価格 intensity \
                           tariff cost lmp lbmp";
/// These count only as whole words.
const PRICE_WORDS: [&str; 2] = ["rrp", "hoep"];
/// A name that ends in one of these is about a price at most, as `Price Version` is.
const LAST_WORDS_OF_CODES: [&str; 8] = [
    "id", "ptid", "version", "revision", "sequence", "code", "status", "flag",
];
/// These mark other quantities, unless the name has a price's word or unit too.
const OTHER_WORDS: &str = "id index period sequence version hour volume demand load percentage \
                           percent kw mw gw kwh mwh gwh";

pub fn has_price_word(name: &str) -> bool {
    let key = key(name);
    PRICE_STEMS.split(' ').any(|stem| key.contains(stem)) || has_word(name, &PRICE_WORDS)
}

pub fn is_price(column: &Column) -> bool {
    let name = column.name.to_lowercase();
    let is_per_energy = name.contains("/kwh") || name.contains("/mwh");
    let has_unit = is_per_energy || unit_names::named_in(&column.name).is_some();
    has_unit || has_price_word(&column.name) && !is_code(column)
}

/// Whether its numbers name something, such as an area or a revision.
pub fn is_code(column: &Column) -> bool {
    let last = words(&column.name).pop().unwrap_or_default();
    LAST_WORDS_OF_CODES.contains(&last.as_str())
}

pub fn is_other_quantity(column: &Column) -> bool {
    let others: Vec<&str> = OTHER_WORDS.split(' ').collect();
    // In lower case, `kWh` is one word.
    has_word(&column.name, &others)
        || has_word(&column.name.to_lowercase(), &others)
        || column.name.contains('%')
        || is_code(column)
}
