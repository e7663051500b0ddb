//! The rows of a tariff, each as a price and the times at which it holds.

use super::columns::{TariffColumns, split_days};
use super::spans::{
    Cycle, Days, MINUTES_A_DAY, MONTHS, Members, WEEKDAYS, end_minute, means_everything,
    minute_of_day, ranges,
};
use crate::import::error::{Column, ImportError};
use crate::import::formats::prices::choice::Candidate;
use crate::import::formats::prices::context::Context;
use crate::import::formats::prices::flags::Edge;
use crate::import::formats::prices::time_column::edge_in_name;
use crate::import::text::names::{has_word, key};
use crate::import::text::row::{Row, has_digit};
use crate::words::counted;

const TOTALS: [&str; 5] = ["total", "totals", "sum", "average", "mean"];
/// This allows a row for each hour of each weekday of each month, and bounds the work on them.
const MOST_ROWS: usize = 24 * 7 * 12;

pub struct Rule {
    pub line: usize,
    pub price: f64,
    pub days: Days,
    /// Whether it holds in each minute of those days.
    pub minutes: Vec<bool>,
}

/// What a row says of its time of day, in minutes since midnight.
enum Hours {
    Ranges(Vec<(u16, u16)>),
    /// The price holds up to the next row of the same days, or from the one before.
    OneEdge(u16),
}

/// The rules for the prices in the chosen column, which are only for `column_days` if given.
pub fn read(
    chosen: &Candidate,
    column_days: Option<Days>,
    columns: &TariffColumns,
    context: &Context,
    notes: &mut Vec<String>,
) -> Result<Vec<Rule>, ImportError> {
    if chosen.rows.len() > MOST_ROWS {
        return Err(ImportError::new(format!(
            "the rows have no dates, and a tariff may have at most {MOST_ROWS} rows"
        )));
    }
    let notation = chosen.notation(context.conventions);
    let mut rows: Vec<(Rule, Hours)> = Vec::new();
    for &row in chosen.rows {
        if row.cells.iter().any(|it| TOTALS.contains(&&*key(it))) {
            continue;
        }
        let Some(price) = chosen.price(row, &notation)? else {
            // Leaving out such a row would hand its hours to a wider one.
            if column_days.is_none()
                && row
                    .filled(columns.from)
                    .is_some_and(|it| has_digit(it.text))
            {
                return Err(row.cell(chosen.column).error("is not a price"));
            }
            continue;
        };
        let (weekdays_before_times, hours) = hours(row, columns)?;
        let days = Days {
            weekdays: members(row, columns.weekdays, &WEEKDAYS)? & weekdays_before_times,
            months: members(row, columns.months, &MONTHS)?,
        };
        let rule = Rule {
            line: row.line,
            price,
            days: days.shared_with(column_days.unwrap_or(days)),
            minutes: vec![false; usize::from(MINUTES_A_DAY)],
        };
        rows.push((rule, hours));
    }
    if rows.len() < chosen.rows.len() {
        let skipped = counted(chosen.rows.len() - rows.len(), "row");
        notes.push(format!(
            "skipped {skipped} of the tariff: totals, or no price"
        ));
    }
    let mut cells = chosen.rows.iter().flat_map(|row| &row.cells);
    if cells.any(|cell| has_word(cell, &["holiday", "holidays", "feiertag", "feiertage"])) {
        notes.push(
            "the dates of holidays are not known, so they have their weekday's prices".into(),
        );
    }
    let named_edge = columns.from.and_then(|from| edge_in_name(&from.name));
    Ok(with_minutes(rows, context.flags.price_times.or(named_edge)))
}

fn members(row: &Row, column: Option<&Column>, cycle: &Cycle) -> Result<Members, ImportError> {
    let Some(cell) = row.filled(column) else {
        return Ok(cycle.all());
    };
    let cause = || format!("is not understood; write it like {}", cycle.example);
    cell.read(|text| cycle.read(text).ok_or_else(cause))
}

/// The weekdays that stand before a row's times, and those times.
fn hours(row: &Row, columns: &TariffColumns) -> Result<(Members, Hours), ImportError> {
    const NO_TIME: &str = "is not a time of day such as 06:00, or a range such as 06:00-22:00";
    let all_day = Hours::Ranges(vec![(0, MINUTES_A_DAY)]);
    let Some(from) = columns.from.map(|column| row.cell(column)) else {
        return Ok((WEEKDAYS.all(), all_day));
    };
    let (days, times) = split_days(from.text);
    let until = row.filled(columns.until);
    let until = until.filter(|cell| !means_everything(cell.text));
    let hours = match (until, minute_of_day(times), ranges(times)) {
        (None, ..) if means_everything(times) => all_day,
        (None, _, Some(ranges)) => Hours::Ranges(ranges),
        (None, Some(minute), _) => Hours::OneEdge(minute),
        (Some(until), Some(start), _) => {
            let end = until.read(|text| end_minute(text).ok_or_else(|| NO_TIME.to_owned()))?;
            Hours::Ranges(vec![(start, end)])
        }
        _ => return Err(from.error(NO_TIME)),
    };
    Ok((WEEKDAYS.read(days).unwrap_or(WEEKDAYS.all()), hours))
}

/// Fills in each rule's minutes. A lone time is a start, unless `edge` or a row for 24:00 and none
/// for 00:00 says that it is an end.
fn with_minutes(rows: Vec<(Rule, Hours)>, edge: Option<Edge>) -> Vec<Rule> {
    let mut lone_times = Vec::new();
    for (rule, hours) in &rows {
        if let Hours::OneEdge(minute) = hours {
            lone_times.push((rule.days, *minute));
        }
    }
    let has_time = |wanted| lone_times.iter().any(|&(_, minute)| minute == wanted);
    let are_ends = edge.map_or(has_time(MINUTES_A_DAY) && !has_time(0), |it| {
        it == Edge::End
    });
    let mut rules = Vec::with_capacity(rows.len());
    for (mut rule, hours) in rows {
        let ranges = match hours {
            Hours::Ranges(ranges) => ranges,
            Hours::OneEdge(minute) => {
                let others = lone_times.iter().filter(|(days, _)| *days == rule.days);
                let others = others.map(|&(_, other)| other);
                if are_ends {
                    let before = others.min_by_key(|&other| length(other, minute));
                    vec![(before.unwrap_or(minute), minute)]
                } else {
                    let after = others.min_by_key(|&other| length(minute, other));
                    vec![(minute, after.unwrap_or(minute))]
                }
            }
        };
        for (start, end) in ranges {
            for minute in start..start + length(start, end) {
                rule.minutes[usize::from(minute % MINUTES_A_DAY)] = true;
            }
        }
        rules.push(rule);
    }
    rules
}

/// The minutes from `start` to `end`, past midnight if need be. Equal times are a day apart.
fn length(start: u16, end: u16) -> u16 {
    match (end + MINUTES_A_DAY - start) % MINUTES_A_DAY {
        0 => MINUTES_A_DAY,
        minutes => minutes,
    }
}

impl Rule {
    /// In how many minutes of a week in each month it holds.
    pub fn size(&self) -> usize {
        let days = self.days.months.count_ones() * self.days.weekdays.count_ones();
        days as usize * self.minutes.iter().filter(|&&holds| holds).count()
    }

    /// Whether `other` holds whenever this does, and at other times too.
    pub fn is_exception_to(&self, other: &Self) -> bool {
        let mut minutes = self.minutes.iter().zip(&other.minutes);
        self.days.shared_with(other.days) == self.days
            && minutes.all(|(&own, &other)| other || !own)
            && self.size() < other.size()
    }
}
