//! A tariff's prices for each kind of day, and its steps over given dates.

use std::cmp::Reverse;
use std::collections::HashSet;

use jiff::civil::Time;
use jiff::tz::TimeZone;
use jiff::{Timestamp, ToSpan};

use super::rules::Rule;
use super::spans::{MINUTES_A_DAY, MONTHS, WEEKDAYS};
use crate::import::error::{Column, ImportError};
use crate::import::formats::prices::flags::{LONGEST_REPLAY, MOST_YEARS};
use crate::problem::Step;

/// Each price of a day, with the minute at which it ends.
type DayPrices = Vec<(u16, f64)>;

pub struct Tariff {
    /// By month, and then by weekday from Monday.
    days: Vec<Vec<DayPrices>>,
}

impl Tariff {
    /// Every minute needs a price. Where rules overlap, one must be an exception to the other.
    /// `column` is that of the prices.
    pub fn of(
        mut rules: Vec<Rule>,
        column: &Column,
        notes: &mut Vec<String>,
    ) -> Result<Self, ImportError> {
        rules.sort_by_cached_key(|rule| Reverse(rule.size()));
        let mut layers = Layers {
            rules: &rules,
            column,
            exceptions: HashSet::new(),
        };
        let mut days = Vec::new();
        for month in 0..12 {
            let week = (0..7).map(|weekday| layers.day(month, weekday));
            days.push(week.collect::<Result<_, _>>()?);
        }
        if let Some(&(narrow, wide)) = layers.exceptions.iter().min() {
            let [narrow, wide] = [narrow, wide].map(|rule| column.row(rules[rule].line));
            notes.push(format!(
                "where the tariff's rows overlap, the narrower holds, as {narrow} within {wide}"
            ));
        }
        Ok(Self { days })
    }

    pub fn prices_and_lengths(&self) -> impl Iterator<Item = (f64, f64)> {
        self.days.iter().flatten().flat_map(|day| {
            let starts = [0].into_iter().chain(day.iter().map(|&(end, _)| end));
            let steps = starts.zip(day);
            steps.map(|(start, &(end, price))| (price, f64::from(end - start)))
        })
    }

    /// The steps that meet `horizon`, by the clocks of `zone`.
    pub fn steps(
        &self,
        horizon: (f64, f64),
        zone: &TimeZone,
        most_steps: usize,
    ) -> Result<Vec<Step>, ImportError> {
        let too_far = || {
            ImportError::new(format!(
                "a tariff reaches over at most {MOST_YEARS} years of Unix time"
            ))
        };
        if horizon.1 - horizon.0 > LONGEST_REPLAY {
            return Err(too_far());
        }
        let first = Timestamp::from_second(horizon.0.floor() as i64).map_err(|_| too_far())?;
        let mut date = zone.to_datetime(first).date();
        let mut steps: Vec<Step> = Vec::new();
        let mut time = horizon.0;
        while time < horizon.1 {
            let weekday = date.weekday().to_monday_zero_offset();
            for &(minute, price) in &self.days[date.month() as usize - 1][weekday as usize] {
                let midnight = date.to_datetime(Time::midnight());
                let end = midnight.checked_add(i64::from(minute).minutes());
                let end = end.and_then(|end| zone.to_timestamp(end));
                let end = horizon
                    .1
                    .min(end.map_err(|_| too_far())?.as_second() as f64);
                // This step may be over before the horizon, or lie in an hour that the clocks skip.
                if end <= time {
                    continue;
                }
                match steps.last_mut() {
                    Some(last) if last.value == price => last.end = end,
                    _ => steps.push(Step::from((time, end, price))),
                }
                time = end;
            }
            if steps.len() > most_steps {
                return Err(ImportError::new(format!(
                    "the tariff would make more than {most_steps} price steps; use fewer jobs \
                     (--from, --until)"
                )));
            }
            date = date.tomorrow().map_err(|_| too_far())?;
        }
        Ok(steps)
    }
}

/// Lays rules over each other, from the widest to the narrowest.
struct Layers<'a> {
    rules: &'a [Rule],
    column: &'a Column,
    /// The pairs of a narrow rule and a wide one that it was seen to be an exception to.
    exceptions: HashSet<(usize, usize)>,
}

impl Layers<'_> {
    fn day(&mut self, month: usize, weekday: usize) -> Result<DayPrices, ImportError> {
        let mut owners: Vec<Option<usize>> = vec![None; usize::from(MINUTES_A_DAY)];
        for (position, rule) in self.rules.iter().enumerate() {
            if !rule.days.include(month, weekday) {
                continue;
            }
            for minute in (0..owners.len()).filter(|&minute| rule.minutes[minute]) {
                if let Some(wider) = owners[minute].replace(position)
                    && !self.may_overlap(position, wider)
                {
                    let lines = [rule.line, self.rules[wider].line];
                    let [one, other] = lines.map(|line| self.column.row(line));
                    let when = self.in_words(month, weekday, minute);
                    return Err(ImportError::new(format!(
                        "{one}: {other} has another price for {when}; tell the rows apart by a \
                         column of weekdays or months, or keep one"
                    )));
                }
            }
        }
        let mut prices = DayPrices::new();
        for (minute, owner) in (0..MINUTES_A_DAY).zip(owners) {
            let Some(owner) = owner else {
                let when = self.in_words(month, weekday, usize::from(minute));
                return Err(ImportError::new(format!(
                    "the tariff has no price for {when}; a row without times gives one for all \
                     other times"
                )));
            };
            let price = self.rules[owner].price;
            match prices.last_mut() {
                Some((end, last)) if *last == price => *end = minute + 1,
                _ => prices.push((minute + 1, price)),
            }
        }
        Ok(prices)
    }

    fn may_overlap(&mut self, narrow: usize, wide: usize) -> bool {
        let rules = self.rules;
        if rules[narrow].price == rules[wide].price || self.exceptions.contains(&(narrow, wide)) {
            return true;
        }
        rules[narrow].is_exception_to(&rules[wide]) && self.exceptions.insert((narrow, wide))
    }

    /// "06:00 on Sat in Jan", without what the tariff does not depend on.
    fn in_words(&self, month: usize, weekday: usize, minute: usize) -> String {
        let mut text = format!("{:02}:{:02}", minute / 60, minute % 60);
        if self
            .rules
            .iter()
            .any(|it| it.days.weekdays != WEEKDAYS.all())
        {
            text += &format!(" on {}", WEEKDAYS.name(weekday));
        }
        if self.rules.iter().any(|it| it.days.months != MONTHS.all()) {
            text += &format!(" in {}", MONTHS.name(month));
        }
        text
    }
}
