//! Years of two digits, which leave open the century, and which of a date's numbers they are.

use jiff::civil::Date;

use super::WrittenDate;

/// POSIX puts the years of two digits into the century from this one on.
const FIRST_YEAR: i16 = 1969;

/// `5/25/26` as `5/25/2026`, with that year, and the first number if it could be the year instead.
pub fn with_century(date: &str) -> Option<(String, (i16, Option<u8>))> {
    let digits =
        |text: &str| text.len() - text.trim_start_matches(|c: char| c.is_ascii_digit()).len();
    let before = date.trim_end_matches(|c: char| c.is_ascii_digit());
    let last = Some(&date[before.len()..]).filter(|last| last.len() == 2 && digits(date) <= 2)?;
    let year = FIRST_YEAR + (last.parse::<i16>().ok()? - FIRST_YEAR).rem_euclid(100);
    let year_first = ["%y/%m/%d", "%y-%m-%d", "%y.%m.%d"];
    let may_lead = digits(date) == 2
        && year_first
            .iter()
            .any(|format| Date::strptime(format, date).is_ok());
    let rival = date
        .get(..2)
        .filter(|_| may_lead)
        .and_then(|first| first.parse().ok());
    Some((format!("{before}{year}"), (year, rival)))
}

/// What a file's dates show of their years.
#[derive(Default)]
pub struct ShortYears {
    /// The first and the last, if they are written last.
    years: Option<(i16, i16)>,
    /// The lowest and the highest number that could be a year written first.
    rivals: Option<(u8, u8)>,
    is_surely_last: bool,
}

impl ShortYears {
    pub fn add(&mut self, date: &WrittenDate) {
        fn widen<T: Ord + Copy>(range: &mut Option<(T, T)>, value: T) {
            let (low, high) = range.unwrap_or((value, value));
            *range = Some((low.min(value), high.max(value)));
        }
        let Some((year, rival)) = date.short_year else {
            return;
        };
        widen(&mut self.years, year);
        match rival {
            Some(rival) => widen(&mut self.rivals, rival),
            None => self.is_surely_last = true,
        }
    }

    /// The year is last, unless the first numbers change less than the last do, as years would.
    pub fn check(&self, date: &WrittenDate) -> Result<(), String> {
        match (date.short_year, self.years, self.rivals) {
            (Some(_), Some((first, last)), Some((low, high)))
                if !self.is_surely_last && i16::from(high - low) < last - first =>
            {
                Err(
                    "may have its year first; write it with four digits, or if it is last, \
                     give --date-order"
                        .to_owned(),
                )
            }
            _ => Ok(()),
        }
    }

    pub fn note(&self) -> Option<String> {
        let years = match self.years? {
            (first, last) if first == last => first.to_string(),
            (first, last) => format!("{first} to {last}"),
        };
        Some(format!(
            "the last two digits of a date are taken for its year: {years}"
        ))
    }
}
