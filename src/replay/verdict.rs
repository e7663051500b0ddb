//! Whether Slackwatt is worth installing, and what would make it more so.

use serde::Serialize;

use super::{Figures, Scenario};
use crate::policy::{DAY, Time};
use crate::words::percent;

/// Below this share of the bill, a saving hardly pays for running a service and asking users.
const WORTHWHILE: f64 = 0.02;
/// Above this share of busy machine time, a queue is seldom empty.
const BUSY: f64 = 0.7;
/// Idle machines that draw less than this share of the energy are not worth a word.
const MUCH_IDLING: f64 = 0.05;

/// On the saving by frequency and shifting, since a scheduler can put machines to sleep alone.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize)]
#[serde(rename_all = "snake_case")]
pub(crate) enum Verdict {
    WorthInstalling,
    /// The saving is large enough, but the log is too short to tell it from chance.
    TooShort,
    /// The saving is large enough, but the parts of the log disagree on it.
    WithinNoise,
    NotWorthInstalling,
}

impl Verdict {
    pub fn of(figures: &Figures) -> Self {
        let share = figures.share(figures.by_plans()).unwrap_or(0.0);
        match figures.spread {
            _ if share < WORTHWHILE => Self::NotWorthInstalling,
            None => Self::TooShort,
            Some(spread) if share < spread.noise() => Self::WithinNoise,
            Some(_) => Self::WorthInstalling,
        }
    }

    /// The row to judge by: the one that saves most, of those that are worth it if any is.
    pub fn best(rows: &[Figures]) -> Option<&Figures> {
        let is_worth = |row: &Figures| Self::of(row) == Self::WorthInstalling;
        rows.iter().max_by(|a, b| {
            let by_saving = a.by_plans().bill.total_cmp(&b.by_plans().bill);
            is_worth(a).cmp(&is_worth(b)).then(by_saving)
        })
    }

    pub fn words(self) -> String {
        match self {
            Self::WorthInstalling => "worth installing, if users accept the waits".to_owned(),
            Self::TooShort => {
                "not proved: replay three days or more to tell it from chance".to_owned()
            }
            Self::WithinNoise => "not proved: the parts of the log differ by too much".to_owned(),
            Self::NotWorthInstalling => format!(
                "not worth installing: the plans save less than {:.0}%",
                100.0 * WORTHWHILE
            ),
        }
    }
}

/// What would help, each with the flag that tries it.
pub(crate) fn advice(scenario: &Scenario, figures: &Figures) -> Vec<String> {
    let site = &scenario.site;
    let mut advice = Vec::new();
    let time: Time = figures.period.1 - figures.period.0;
    let idle_time = (1.0 - figures.busy) * scenario.machines as f64 * time as f64;
    let idling = idle_time * site.idle_power / figures.baseline.energy;
    if site.sleep.is_none() && idling >= MUCH_IDLING {
        let idling = percent(idling);
        advice.push(format!(
            "idle machines draw {idling} of the energy: let them sleep (--sleep)"
        ));
    }
    if Verdict::of(figures) == Verdict::WorthInstalling {
        return advice;
    }
    if figures.busy > BUSY {
        let busy = percent(figures.busy);
        advice.push(format!(
            "the cluster is {busy} busy, so jobs have little room to move (--load tries less)"
        ));
    }
    if site.levels.len() == 1 {
        advice.push("lower frequencies: give the power at each (--cost)".to_owned());
    } else {
        advice.push(
            "codes that lose little at a lower clock: measure yours (--frequency-sensitivity)"
                .to_owned(),
        );
    }
    if site.prices.is_none() {
        advice.push("a tariff that changes over the day (--prices)".to_owned());
    }
    if scenario.jobs.iter().any(|job| !job.is_marked) {
        advice.push("more jobs that opt in (--opt-in)".to_owned());
    }
    if figures.delay < DAY {
        advice.push("a longer delay, such as --delay 24h".to_owned());
    }
    if !scenario.follows_the_service {
        advice
            .push("a manager that starts every job as the service plans it (--follow)".to_owned());
    }
    advice
}
