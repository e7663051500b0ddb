//! Years of two digits, which leave open the century, and which of a date's numbers they are.

use jiff::civil::Date;

/// POSIX puts the years of two digits into the century from this one on.
const FIRST_YEAR: i16 = 1969;

/// The last two digits of a date, taken for its year.
#[derive(Clone, Copy)]
pub struct ShortYear {
    year: i16,
    /// The date's first number, if that could be the year instead.
    rival: Option<u8>,
}

/// `5/25/26` as `5/25/2026`, and what was taken for its year.
pub fn with_century(date: &str) -> Option<(String, ShortYear)> {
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
    Some((format!("{before}{year}"), ShortYear { year, rival }))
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
    pub fn add(&mut self, ShortYear { year, rival }: ShortYear) {
        fn widen<T: Ord + Copy>(range: &mut Option<(T, T)>, value: T) {
            let (low, high) = range.unwrap_or((value, value));
            *range = Some((low.min(value), high.max(value)));
        }
        widen(&mut self.years, year);
        match rival {
            Some(rival) => widen(&mut self.rivals, rival),
            None => self.is_surely_last = true,
        }
    }

    /// The year is last, unless the first numbers change less than the last do, as years would.
    pub fn check(&self) -> Result<(), &'static str> {
        let (Some((first, last)), Some((low, high))) = (self.years, self.rivals) else {
            return Ok(());
        };
        if !self.is_surely_last && i16::from(high - low) < last - first {
            return Err(
                "may have its year first; write it with four digits, or if it is last, give \
                 --date-order",
            );
        }
        Ok(())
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
