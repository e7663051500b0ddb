//! One line of a PBS accounting log.

use crate::import::error::ImportError;
use crate::import::text::row::trim;
use crate::import::text::value::WrittenDate;
use crate::words::{is_unix_seconds, printable};

pub struct Record<'a> {
    pub line: usize,
    /// A letter, such as `Q` for queued, `S` for started and `E` for ended.
    pub kind: &'a str,
    pub id: &'a str,
    attributes: Vec<(&'a str, &'a str)>,
}

impl<'a> Record<'a> {
    pub fn of(line: usize, text: &'a str) -> Option<Self> {
        let [date, kind, id, rest] = text.splitn(4, ';').map(trim).collect::<Vec<_>>()[..] else {
            return None;
        };
        // `grep` puts a file's name before the date.
        let date = date.get(date.len().saturating_sub("03/16/2026 08:00:00".len())..)?;
        let is_kind = kind.len() == 1 && kind.bytes().all(|byte| byte.is_ascii_alphabetic());
        let has_attributes = rest.is_empty() || rest.contains('=') || !rest.contains(';');
        let is_record = is_kind && has_attributes && WrittenDate::of(date).is_some();
        is_record.then(|| Self {
            line,
            kind,
            id,
            attributes: attributes(rest.trim_end_matches(';')),
        })
    }

    pub fn get(&self, name: &str) -> Option<&'a str> {
        let mut attributes = self.attributes.iter();
        let found = attributes.rfind(|(own, _)| own.eq_ignore_ascii_case(name));
        found.map(|&(_, value)| value)
    }

    /// Reads an attribute with `parse`. `expected` says what it should have been.
    pub fn read<T>(
        &self,
        name: &str,
        expected: &str,
        parse: impl FnOnce(&'a str) -> Option<T>,
    ) -> Result<Option<T>, ImportError> {
        let Some(text) = self.get(name) else {
            return Ok(None);
        };
        let cause = || format!("{name}={} is not {expected}", printable(text, 40));
        let value = parse(text).ok_or_else(|| ImportError::on_line(self.line, cause()))?;
        Ok(Some(value))
    }

    /// PBS writes 0 for a time that has not come.
    pub fn time(&self, name: &str) -> Result<Option<f64>, ImportError> {
        let is_time = |&time: &f64| time == 0.0 || is_unix_seconds(time);
        let time = self.read(name, "Unix seconds", |text| {
            text.parse().ok().filter(is_time)
        })?;
        Ok(time.filter(|&time| time > 0.0))
    }

    /// Reads `[[[days:]hours:]minutes:]seconds`, in which any part may be large.
    pub fn duration(&self, name: &str) -> Result<Option<f64>, ImportError> {
        self.read(name, "a duration such as 02:30:00", |text| {
            let mut sizes = [1.0, 60.0, 3600.0, 86_400.0].into_iter();
            let mut seconds = 0.0;
            for part in text.rsplit(':') {
                seconds += f64::from(part.parse::<u32>().ok()?) * sizes.next()?;
            }
            Some(seconds)
        })
    }
}

/// The pairs in `user=ann jobname="long run" start=1773648600`.
fn attributes(mut rest: &str) -> Vec<(&str, &str)> {
    let mut pairs = Vec::new();
    while let Some((before, after)) = rest.split_once('=') {
        let name = before.rsplit(char::is_whitespace).next().unwrap_or(before);
        let quoted = ['"', '\'']
            .into_iter()
            .find_map(|quote| after.strip_prefix(quote)?.split_once(quote));
        let (value, later) = quoted
            .or_else(|| after.split_once(char::is_whitespace))
            .unwrap_or((after, ""));
        pairs.push((name, value));
        rest = later;
    }
    pairs
}
