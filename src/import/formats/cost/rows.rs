//! The rows of a power file that are not of a machine at work.

use super::columns::{Columns, Phase};
use crate::import::text::names::{has_word, key, split_unit};
use crate::import::text::row::{Row, has_digit};
use crate::import::text::value::{Notation, split_amount};

const MISSING: [&str; 6] = ["na", "nan", "null", "none", "notsupported", "unknownerror"];
const TOTALS: [&str; 5] = ["total", "totals", "sum", "average", "mean"];

/// What the rows `off`, `shutdown` and `boot` say. Times are in seconds.
#[derive(Debug, Clone, Copy, Default)]
pub struct SleepFigures {
    pub off_power: Option<f64>,
    pub shutdown_power: Option<f64>,
    pub shutdown_time: Option<f64>,
    pub boot_power: Option<f64>,
    pub boot_time: Option<f64>,
}

impl Columns<'_> {
    /// The phase of a sleep that a row is about. Beside a setting, an "off" is that of some switch,
    /// such as turbo.
    pub fn phase(&self, row: &Row) -> Option<Phase> {
        let setting = self
            .setting
            .as_ref()
            .map(|(_, named)| row.cell(named.column));
        match setting {
            Some(setting) if !has_digit(setting.text) => Phase::in_row(row),
            _ => Phase::named(self.state(row)),
        }
    }

    /// The text that says which state of the machine a row is about.
    fn state<'r>(&'r self, row: &'r Row) -> &'r str {
        let setting = self.setting.as_ref().map(|(_, named)| named.column);
        let measure = self.measure.as_ref().map(|(_, named)| named.column);
        let columns = [setting, self.label, self.load, measure];
        let mut cells = columns.into_iter().filter_map(|column| row.filled(column));
        cells.next().map_or("", |cell| cell.text)
    }

    pub fn is_idle(&self, row: &Row) -> bool {
        let says_so = |cell: &str| ["idle", "activeidle"].contains(&key(cell).as_str());
        let state = self.state(row);
        // Without a setting, as in "C1 (idle),-,10", any mention will do.
        let mentions = |cell: &str| !has_digit(state) && has_word(cell, &["idle"]);
        (row.cells.iter()).any(|cell| says_so(cell) || mentions(cell)) || has_word(state, &["idle"])
    }

    pub fn reason_to_skip(&self, row: &Row, wants_sleep: bool) -> Option<&'static str> {
        let (state, draw) = (self.state(row), row.cell(self.draw.column).text);
        let is_in = |text, words: &[&str]| words.contains(&key(text).as_str());
        let is_missing = |text| is_in(text, &MISSING) || matches!(text, "-" | "–" | "—");
        // The header's line of units may be repeated too.
        let (name, unit) = split_unit(&self.draw.column.name);
        if [Some(self.draw.column.name.as_str()), Some(name), unit].contains(&Some(draw)) {
            Some("repeated header")
        } else if row.filled(self.part).is_some_and(|it| has_digit(it.text)) {
            Some("part of a machine whose total has a row")
        } else if is_missing(draw) || draw.is_empty() && !Notation::is_number(split_amount(state).0)
        {
            Some("no measurement")
        } else if self.is_idle(row) {
            None
        } else if self.phase(row).is_some() {
            (!wants_sleep).then_some("machines are never switched off without --sleep")
        } else if is_missing(state) {
            Some("no measurement")
        } else {
            let is_total = || row.cells.iter().any(|cell| is_in(cell, &TOTALS));
            (!has_digit(state) && is_total()).then_some("totals")
        }
    }
}
