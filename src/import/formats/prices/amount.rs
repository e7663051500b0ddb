//! A price as a cell has it: `88.50`, `$88.50`, `($4.40)`, `88,50 €` or `18.5 ct/kWh`.

use super::{currency, unit_names};
use crate::import::text::value::Notation;

pub struct Amount<'a> {
    pub number: &'a str,
    /// Whether brackets, or a minus before the currency, change the number's sign.
    is_negated: bool,
    /// The currency or unit beside the number. It is empty if there is none.
    pub mark: &'a str,
}

impl<'a> Amount<'a> {
    pub fn of(text: &'a str) -> Option<Self> {
        if Notation::is_number(text) {
            return Some(Self {
                number: text,
                is_negated: false,
                mark: "",
            });
        }
        let in_brackets = |text: &'a str| text.strip_prefix('(')?.strip_suffix(')');
        let outer = in_brackets(text).or_else(|| text.strip_prefix(['-', '−']));
        let (rest, mark) = split_mark(outer.unwrap_or(text).trim())?;
        // A spreadsheet's accounting format has the currency outside the brackets.
        let inner = in_brackets(rest);
        let number = inner.unwrap_or(rest).trim();
        let signs = [
            outer.is_some(),
            inner.is_some(),
            number.starts_with(['-', '−']),
        ];
        let has_one_sign = signs.iter().filter(|&&is_there| is_there).count() <= 1;
        (has_one_sign && Notation::is_number(number)).then_some(Self {
            number,
            is_negated: outer.is_some() || inner.is_some(),
            mark,
        })
    }

    pub fn is_one(text: &str) -> bool {
        Amount::of(text).is_some()
    }

    /// The error is a cause that continues a sentence beginning with `text`.
    pub fn read(text: &str, notation: &Notation) -> Result<f64, String> {
        let amount = Amount::of(text).ok_or("is not a number")?;
        let size = notation.number(amount.number)?;
        Ok(if amount.is_negated { 0.0 - size } else { size })
    }
}

/// Splits off the currency before a number, or the currency or unit after it.
fn split_mark(text: &str) -> Option<(&str, &str)> {
    let rest = text.trim_start_matches(currency::is_in_name);
    let before = &text[..text.len() - rest.len()];
    let end = rest.find(|c| currency::is_in_name(c) || c == '/');
    let (rest, after) = rest.split_at(end.unwrap_or(rest.len()));
    let is_money = |word| currency::money(word).is_some();
    let mark = match (before, after) {
        ("", "") => "",
        (_, "") if is_money(before) => before,
        ("", _) if is_money(after) || unit_names::named_in(after).is_some() => after,
        // `$0.12/kWh` has half of its unit on each side.
        _ if is_money(before) && unit_names::named_in(&format!("{before} {after}")).is_some() => {
            before
        }
        _ => return None,
    };
    Some((rest.trim(), mark))
}
