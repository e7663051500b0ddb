//! The unit of a price within a text, such as a column's name.

use super::currency::{self, money};
use crate::import::text::names::with_spaces_in_camel_case;

const ENERGIES: [&str; 3] = ["kWh", "MWh", "GWh"];
const GASES: [(&str, &[&str]); 2] = [
    ("CO2eq", &["co2eq", "co2e", "co2-eq", "co2 eq"]),
    ("CO2", &["co2"]),
];

/// The unit in `Price [€/MWh]`, `SEK_per_kWh`, `Price per kWh (ct)` or `gCO₂eq/kWh (direct)`.
pub fn named_in(text: &str) -> Option<String> {
    // Tools that make titles of names part `kWh` into `K Wh`.
    let text = &text.replace(" Wh", "Wh");
    let (before, energy) = split_at_energy(text)?;
    let before = with_spaces_in_camel_case(before).replace('₂', "2");
    let is_per = before.trim_end().ends_with('/') || without(&before, &["per", "pro"]).is_some();
    let mut before = without(&before, &["per", "pro"]).unwrap_or(trimmed(&before));
    let mut gas = "";
    for (name, spellings) in GASES {
        if let Some(rest) = without(before, spellings) {
            (before, gas) = (rest, name);
            break;
        }
    }
    let word = &before[before.trim_end_matches(currency::is_in_name).len()..];
    let paid = money(word)
        .or_else(|| currency::mass(word))
        .or_else(|| code_after_price(word))
        .or_else(|| money_in(text).filter(|_| is_per))?;
    Some(format!("{paid}{gas}/{energy}"))
}

/// The unit of energy that `text` names, and what stands before it.
fn split_at_energy(text: &str) -> Option<(&str, &'static str)> {
    let lower = text.to_ascii_lowercase();
    ENERGIES.into_iter().find_map(|energy| {
        let at = lower.rfind(&energy.to_ascii_lowercase())?;
        Some((&text[..at], energy))
    })
}

fn trimmed(text: &str) -> &str {
    text.trim_end_matches([' ', '/', '_', '-', '.'])
}

/// `text` without the first of `endings` that it has.
fn without<'a>(text: &'a str, endings: &[&str]) -> Option<&'a str> {
    let text = trimmed(text);
    let lower = text.to_ascii_lowercase();
    let ending = endings.iter().find(|ending| lower.ends_with(**ending))?;
    Some(trimmed(&text[..text.len() - ending.len()]))
}

/// The currency in a name whose words run together, such as `SPOTPRICEDKK`.
fn code_after_price(word: &str) -> Option<String> {
    let (name, code) = word.split_at_checked(word.len().checked_sub(3)?)?;
    let name = name.to_lowercase();
    money(code).filter(|_| name.ends_with("price") || name.ends_with("preis"))
}

/// The money that a word of `name` stands for. A lone letter is too often something else.
pub fn money_in(name: &str) -> Option<String> {
    let spaced = with_spaces_in_camel_case(name);
    let words = spaced.split(|c| !currency::is_in_name(c));
    let mut words = words.filter(|word| word.len() > 1 || *word == "$");
    words.find_map(|word| money(word).or_else(|| code_after_price(word)))
}

/// `/kWh`, if `text` names that unit of energy.
pub fn per(text: &str) -> String {
    split_at_energy(text).map_or_else(String::new, |(_, energy)| format!("/{energy}"))
}
