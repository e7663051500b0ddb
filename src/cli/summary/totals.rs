//! The lines that an operator quotes: energy, bill and saving.

use std::fmt::{self, Formatter};

use super::{Summary, bill_label};
use crate::baseline::{Against, Baseline, Saving};
use crate::cli::style::{GOOD, label};
use crate::words::{figure, percent};

const SECONDS_PER_HOUR: f64 = 3600.0;

impl Summary<'_> {
    pub(super) fn totals(&self, f: &mut Formatter<'_>) -> fmt::Result {
        match self.logged() {
            Some(logged) => self.logged_totals(f, logged)?,
            None => self.planned_totals(f)?,
        }
        match &self.baseline {
            Some(baseline) => self.saving(f, baseline),
            None => writeln!(f, "{}nothing to compare with", label("Saving")),
        }
    }

    /// The baseline, if it is what a cluster really did.
    pub(super) fn logged(&self) -> Option<&Baseline> {
        let is_logged = |baseline: &&Baseline| baseline.against == Against::Hints;
        (self.baseline.as_ref()).filter(|baseline| self.basis.is_log && is_logged(baseline))
    }

    /// A plan's own totals would count idle machines up to a deadline that the log never had.
    fn logged_totals(&self, f: &mut Formatter<'_>, logged: &Baseline) -> fmt::Result {
        let (units, (start, end)) = (&self.request.units, logged.period);
        let (from, to) = (units.moment(start), units.moment_with_zone(end));
        let unit = if units.is_date(end) { "" } else { " s" };
        writeln!(f, "{}{from} to {to}{unit}", label("Period"))?;
        let both = |saving: Saving, show: &dyn Fn(f64) -> String| {
            let (logged, planned) = (saving.baseline, saving.baseline - saving.amount);
            format!("{} as logged, {} as planned", show(logged), show(planned))
        };
        let energy = both(logged.energy, &|energy| self.energy(energy));
        writeln!(f, "{}{energy}", label("Energy"))?;
        logged.bill.map_or(Ok(()), |bill| {
            let bill = both(bill, &|bill| units.bill(bill));
            writeln!(f, "{}{bill}", label(bill_label(units)))
        })
    }

    fn planned_totals(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let (units, schedule) = (&self.request.units, self.schedule);
        write!(f, "{}{}", label("Energy"), self.energy(schedule.energy))?;
        if schedule.idle_energy > 0.0 {
            let share = percent(schedule.idle_energy / schedule.energy);
            write!(f, ", {share} of it on idle machines")?;
        }
        writeln!(f)?;
        schedule.bill.map_or(Ok(()), |bill| {
            writeln!(f, "{}{}", label(bill_label(units)), units.bill(bill))
        })
    }

    /// Power that names no unit is most often in watts, where a real cluster's is given.
    fn energy(&self, energy: f64) -> String {
        let units = &self.request.units;
        match (&units.power, units.seconds()) {
            (None, Some(seconds)) if self.basis.logged_speed.is_some() => {
                let kilowatt_hours = figure(energy * seconds / SECONDS_PER_HOUR / 1000.0);
                format!(
                    "{} ({kilowatt_hours} kWh if in watts)",
                    units.energy(energy)
                )
            }
            _ => units.energy(energy),
        }
    }

    fn saving(&self, f: &mut Formatter<'_>, baseline: &Baseline) -> fmt::Result {
        let (saving, more) = (baseline.saving(), label(""));
        let total = self.total(saving.baseline);
        let whole = match baseline.against {
            Against::Hints if self.basis.is_log => "what the period took".to_owned(),
            Against::Hints if self.basis.logged_speed.is_some() => {
                format!("the {total} that it takes at the logged speed")
            }
            Against::Hints => format!("the {total} that it takes as hinted"),
            Against::TopSpeed => format!("the {total} that it takes at top speed"),
            Against::PeakSpeed(speed) => {
                format!(
                    "the {total} that it takes at a constant speed of {}",
                    figure(speed)
                )
            }
        };
        let of = saving.share().map_or("against", |_| "of");
        let saved = self.saved(saving);
        writeln!(f, "{}{GOOD}{saved}{GOOD:#} {of} {whole}", label("Saving"))?;
        if let Some(obstacle) = baseline.obstacle(&self.request.problem) {
            return (obstacle.advice(self.basis.is_log).iter())
                .try_for_each(|line| writeln!(f, "{more}{line}"));
        }
        let has_idle_power = self.request.problem.idle_power > 0.0;
        if let Some(share) = saving.share_above_idle().filter(|_| has_idle_power) {
            writeln!(
                f,
                "{more}{} of what the jobs add to idle power",
                percent(share)
            )?;
        }
        if self.logged().is_some() && !self.schedule.unscheduled.is_empty() {
            writeln!(f, "{more}dropped jobs count as they were logged")?;
        }
        match (self.basis.is_log, self.request.is_search()) {
            (true, true) => writeln!(f, "{more}in a plan that a batch system can run"),
            (true, false) => writeln!(f, "{more}this is the limit, with free preemption"),
            (false, _) => Ok(()),
        }
    }

    /// "3 kWh, or 12.0%".
    pub(super) fn saved(&self, saving: Saving) -> String {
        let amount = self.total(saving.amount);
        match saving.share().map(percent) {
            Some(share) => format!("{amount}, or {share}"),
            None => amount,
        }
    }

    /// An amount of what is minimised.
    pub(super) fn total(&self, amount: f64) -> String {
        match self.schedule.bill {
            Some(_) => self.request.units.bill(amount),
            None => self.request.units.energy(amount),
        }
    }
}
