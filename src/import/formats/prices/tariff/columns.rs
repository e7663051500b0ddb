//! The columns that say when a tariff's rows hold.

use super::spans::{Cycle, MONTHS, WEEKDAYS, means_everything, minute_of_day, ranges};
use crate::import::error::Column;
use crate::import::formats::prices::amount::Amount;
use crate::import::formats::prices::column_names::is_price;
use crate::import::formats::prices::flags::{Edge, PriceFlags};
use crate::import::formats::prices::numbering::is_named_hour;
use crate::import::formats::prices::stamp::is_time;
use crate::import::formats::prices::time_column::edge_in_name;
use crate::import::text::names::{has_word, key};
use crate::import::text::sheet::Sheet;
use crate::import::text::value::Notation;

/// A tariff has a column of prices for each month at most, and a few others.
const MOST_COLUMNS: usize = 64;
const DAY_NAMES: [&str; 6] = ["day", "days", "weekday", "weekdays", "tage", "wochentag"];
const DAY_MENTIONS: [&str; 4] = ["weekday", "weekdays", "weekend", "weekends"];
const MONTH_NAMES: [&str; 5] = ["month", "months", "season", "monat", "monate"];
const MONTH_MENTIONS: [&str; 3] = ["summer", "sommer", "winter"];

pub struct TariffColumns<'a> {
    /// It holds starts, or ranges such as `06:00-22:00`, perhaps after their weekdays.
    pub from: Option<&'a Column>,
    pub until: Option<&'a Column>,
    pub weekdays: Option<&'a Column>,
    pub months: Option<&'a Column>,
}

/// Splits `Mon-Fri 07:00-19:00` into its days and its times. Either may be empty.
pub fn split_days(text: &str) -> (&str, &str) {
    let is_days = |days: &str| !means_everything(days) && WEEKDAYS.read(days).is_some();
    let spaces = text.rmatch_indices(' ').map(|(at, _)| at);
    // All weekdays in full, and "holidays", take less than 80 bytes.
    let ends = [text.len()].into_iter().chain(spaces).filter(|&at| at < 80);
    for end in ends {
        if is_days(&text[..end]) {
            return (&text[..end], text[end..].trim_start());
        }
    }
    ("", text)
}

impl<'a> TariffColumns<'a> {
    /// Gives `None` for a sheet that is no tariff.
    pub fn of(sheet: &'a Sheet, flags: &PriceFlags) -> Option<Self> {
        let find =
            |is_wanted: &dyn Fn(&Column) -> bool| sheet.columns.iter().find(|it| is_wanted(it));
        if sheet.columns.len() > MOST_COLUMNS || find(&|it| sheet.holds(it, is_time)).is_some() {
            return None;
        }
        let weekdays = of_cycle(sheet, &WEEKDAYS, &DAY_NAMES, &DAY_MENTIONS);
        let months = of_cycle(sheet, &MONTHS, &MONTH_NAMES, &MONTH_MENTIONS);
        let has_times = |column: &Column| {
            let is_taken = [weekdays, months]
                .iter()
                .flatten()
                .any(|it| it.index == column.index);
            if is_taken || !sheet.holds(column, is_time_of_day) {
                return false;
            }
            // Plain numbers under `from` are times on the jobs' own axis, unless something shows
            // that they are hours.
            let is_named = is_named_hour(column) && !has_word(&column.name, &["time"]);
            let is_by_clock =
                weekdays.is_some() || flags.price_zone.is_some() || flags.replay_prices;
            let are_hours = is_named || is_by_clock && edge_in_name(&column.name).is_some();
            are_hours && !is_price(column) || !sheet.holds(column, Notation::is_number)
        };
        let mut times = sheet.columns.iter().filter(|column| has_times(column));
        let (from, until) = match (times.next(), times.next()) {
            (Some(first), Some(second)) if edge_in_name(&first.name) == Some(Edge::End) => {
                (Some(second), Some(first))
            }
            in_order => in_order,
        };
        from.or(weekdays).or(months).map(|_| Self {
            from,
            until,
            weekdays,
            months,
        })
    }

    pub fn all(&self) -> impl Iterator<Item = &'a Column> {
        let columns = [self.from, self.until, self.weekdays, self.months];
        columns.into_iter().flatten()
    }
}

/// The column of weekdays or of months. One with such a name, or with a cell that mentions them,
/// counts even if it cannot be read: it is then refused, where ignoring it would change prices.
fn of_cycle<'a>(
    sheet: &'a Sheet,
    cycle: &Cycle,
    names: &[&str],
    mentions: &[&str],
) -> Option<&'a Column> {
    // A tariff by the hour names every weekday within this many rows.
    const SAMPLE: usize = 300;
    let texts = |column: &'a Column| {
        let rows = sheet.rows.iter().take(SAMPLE);
        rows.map(move |row| row.cell(column).text)
    };
    let has_members = |column: &&'a Column| {
        let members: Vec<_> = texts(column).filter_map(|text| cycle.read(text)).collect();
        2 * members.len() > texts(column).count() && members.iter().any(|&it| it != cycle.all())
    };
    let is_about_them = |column: &&'a Column| {
        names.contains(&key(&column.name).as_str())
            || texts(column).any(|text| has_word(text, mentions))
    };
    let has_times_or_prices = |column: &Column| {
        sheet.holds(column, |text| is_time_of_day(text) || Amount::is_one(text))
            && (!names.contains(&key(&column.name).as_str())
                || sheet.holds(column, |text| text.contains(['.', ',', ':'])))
    };
    let columns = || sheet.columns.iter().filter(|it| !has_times_or_prices(it));
    columns()
        .find(has_members)
        .or_else(|| columns().find(is_about_them))
}

/// Whether `text` is a time of day or ranges of them, perhaps after weekdays.
pub fn is_time_of_day(text: &str) -> bool {
    let times = split_days(text).1;
    ranges(times).is_some() || minute_of_day(times).is_some()
}
