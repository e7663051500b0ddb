//! Times of day, weekdays and months, as a tariff spells them.

use crate::import::text::names::{key, words};

pub const MINUTES_A_DAY: u16 = 24 * 60;
const DASHES: [&str; 7] = [" to ", " bis ", " until ", "-", "–", "—", ".."];
/// In any column, these mean all that no narrower row names.
const EVERYTHING: &str = "all any always else other others otherwise rest remaining default daily \
                          allday alldays allweek allyear alltimes allhours allmonths allother \
                          allothers allothertimes allotherhours othertimes otherhours otherdays \
                          anytime everyday yearround täglich sonst";

pub fn means_everything(text: &str) -> bool {
    let key = key(text);
    key.is_empty() || EVERYTHING.split(' ').any(|word| word == key)
}

/// The minutes since midnight in `7`, `07:30`, `7.30`, `7h30`, `7:30 pm`, `noon` or `24:00`.
pub fn minute_of_day(text: &str) -> Option<u16> {
    let text = text.to_lowercase().replace(char::is_whitespace, "");
    let digits = text.trim_end_matches(|c: char| !c.is_ascii_digit());
    let suffix = text[digits.len()..].replace('.', "");
    let parts: Vec<&str> = digits.split([':', '.', 'h']).collect();
    let (hours, minutes) = match (&parts[..], suffix.as_str()) {
        ([""], "noon" | "midday") => return Some(MINUTES_A_DAY / 2),
        ([""], "midnight") => return Some(0),
        (&[hours], _) => (hours, "00"),
        (&[hours, minutes] | &[hours, minutes, "00" | "59"], _) if minutes.len() == 2 => {
            (hours, minutes)
        }
        _ => return None,
    };
    let (hours, minutes): (u8, u8) = (hours.parse().ok()?, minutes.parse().ok()?);
    let hours = match (suffix.as_str(), hours) {
        ("" | "h" | "uhr", 0..=24) => hours,
        ("am", 1..=12) => hours % 12,
        ("pm", 1..=12) => hours % 12 + 12,
        _ => return None,
    };
    let minute = u16::from(hours) * 60 + u16::from(minutes);
    (minutes < 60 && minute <= MINUTES_A_DAY).then_some(minute)
}

/// As [`minute_of_day`] for an end, which people write as `05:59` too.
pub fn end_minute(text: &str) -> Option<u16> {
    let minute = minute_of_day(text)?;
    Some(minute + u16::from(minute % 15 == 14))
}

/// The start and end of each range in `07:00-11:00, 17:00-19:00` or `4-9 pm`.
pub fn ranges(text: &str) -> Option<Vec<(u16, u16)>> {
    let text = text.to_lowercase().replace(" and ", ",");
    text.split([',', ';', '&', '+']).map(range).collect()
}

fn range(text: &str) -> Option<(u16, u16)> {
    const NOON: u16 = MINUTES_A_DAY / 2;
    let by_dash = DASHES.iter().find_map(|dash| text.split_once(dash));
    let by_space = || {
        text.trim()
            .split_once(' ')
            .filter(|_| text.matches(':').count() == 2)
    };
    let (from, until) = by_dash.or_else(by_space)?;
    let (start, end) = (minute_of_day(from)?, end_minute(until)?);
    let shares_pm = key(until).ends_with("pm") && !from.contains(['a', 'p', 'n']);
    if shares_pm && start + NOON < end {
        return Some((start + NOON, end));
    }
    Some((start, end))
}

/// A set of weekdays or months, with a bit for each.
pub type Members = u16;

/// Some weekdays of some months.
#[derive(Clone, Copy, PartialEq)]
pub struct Days {
    pub weekdays: Members,
    pub months: Members,
}

impl Days {
    /// The days that the name of a column of prices mentions, if it mentions any.
    pub fn mentioned_in(name: &str) -> Option<Self> {
        let (weekdays, months) = (WEEKDAYS.mentioned_in(name), MONTHS.mentioned_in(name));
        weekdays.or(months).map(|_| Self {
            weekdays: weekdays.unwrap_or(WEEKDAYS.all()),
            months: months.unwrap_or(MONTHS.all()),
        })
    }

    pub fn include(self, month: usize, weekday: usize) -> bool {
        self.months & (1 << month) != 0 && self.weekdays & (1 << weekday) != 0
    }

    pub fn shared_with(self, other: Self) -> Self {
        Self {
            weekdays: self.weekdays & other.weekdays,
            months: self.months & other.months,
        }
    }
}

/// The weekdays or the months.
pub struct Cycle {
    /// Each member's spellings. The first two or three letters of one will do.
    names: &'static [&'static str],
    shortest_name: usize,
    groups: &'static [(&'static str, Members)],
    pub example: &'static str,
}

pub const WEEKDAYS: Cycle = Cycle {
    names: &[
        "mondays montag",
        "tuesdays dienstag",
        "wednesdays mittwoch",
        "thursdays donnerstag",
        "fridays freitag",
        "saturdays samstag",
        "sundays sonntag",
    ],
    shortest_name: 2,
    groups: &[
        ("weekday weekdays workday workdays mf", 0b001_1111),
        ("weekend weekends wochenende", 0b110_0000),
        ("holiday holidays feiertag feiertage public bank", 0),
    ],
    example: "Mon-Fri, Sat or weekend",
};

pub const MONTHS: Cycle = Cycle {
    names: &[
        "january januar",
        "february februar",
        "march märz",
        "april",
        "may mai",
        "june juni",
        "july juli",
        "august",
        "september",
        "october oktober",
        "november",
        "december dezember",
    ],
    shortest_name: 3,
    groups: &[],
    example: "Jun-Sep",
};

impl Cycle {
    pub fn all(&self) -> Members {
        (1 << self.names.len()) - 1
    }

    pub fn name(&self, member: usize) -> String {
        let name = self.names[member];
        name[..1].to_uppercase() + &name[1..3]
    }

    /// The members in `Mon-Fri`, `Sat, Sun and holidays`, `Oct to May` or `all`.
    pub fn read(&self, text: &str) -> Option<Members> {
        if means_everything(text) {
            return Some(self.all());
        }
        if let Some(members) = self.group(&key(text)) {
            return Some(members);
        }
        let mut text = text.to_lowercase().replace(" through ", "-");
        for dash in DASHES {
            text = text.replace(dash, " - ");
        }
        let words = text.split(|c: char| !c.is_alphanumeric() && c != '-');
        let mut words = words.filter(|word| !["", "and", "und"].contains(word));
        let mut members: Members = 0;
        let mut last: Option<usize> = None;
        while let Some(word) = words.next() {
            if word == "-" {
                let (mut member, end) = (last?, self.member(words.next()?)?);
                while member != end {
                    member = (member + 1) % self.names.len();
                    members |= 1 << member;
                }
            } else {
                last = self.member(word);
                members |= match last {
                    Some(member) => 1 << member,
                    None => self.group(word)?,
                };
            }
        }
        Some(members)
    }

    /// The members that a name such as `Weekend price (ct/kWh)` or `Mon-Fri` begins or ends with.
    fn mentioned_in(&self, name: &str) -> Option<Members> {
        let name = name.split(['(', '[']).next().unwrap_or_default();
        let in_group = || words(name).iter().find_map(|word| self.group(word));
        let named = || {
            let mut words = name
                .split([' ', '_'])
                .filter(|word| !means_everything(word));
            words.find_map(|word| self.read(word))
        };
        let members = self.read(name).or_else(in_group).or_else(named)?;
        (members != self.all()).then_some(members)
    }

    fn member(&self, word: &str) -> Option<usize> {
        let is_spelt = |names: &&str| names.split(' ').any(|name| name.starts_with(word));
        let member = self.names.iter().position(is_spelt);
        member.filter(|_| word.len() >= self.shortest_name)
    }

    fn group(&self, word: &str) -> Option<Members> {
        let mut groups = self.groups.iter();
        let found = groups.find(|(names, _)| names.split(' ').any(|name| name == word));
        found.map(|&(_, members)| members)
    }
}
