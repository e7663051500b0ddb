//! The lines that an operator quotes: energy, bill, saving, and what that costs the users.

use std::fmt::{self, Formatter};

use super::{Summary, bill_label};
use crate::baseline::{Against, Baseline, Saving};
use crate::cli::style::{GOOD, label};
use crate::words::{counted, figure, percent};

const SECONDS_PER_HOUR: f64 = 3600.0;

impl Summary<'_> {
    pub(super) fn totals(&self, f: &mut Formatter<'_>) -> fmt::Result {
        if let Some(now) = self.problem.now {
            let now = self.request.units.moment_with_zone(now);
            let running = counted(self.problem.running.len(), "job");
            writeln!(f, "{}{now}, with {running} running", label("Now"))?;
        }
        match self.logged() {
            Some(logged) => self.logged_totals(f, logged)?,
            None => self.planned_totals(f)?,
        }
        match &self.baseline {
            Some(baseline) => self.saving(f, baseline)?,
            None => writeln!(f, "{}nothing to compare with", label("Saving"))?,
        }
        self.logged().map_or(Ok(()), |logged| self.delay(f, logged))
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
        let mut both = |name, figures: [String; 2]| {
            let [logged, planned] = figures;
            writeln!(f, "{}{logged} as logged, {planned} as planned", label(name))
        };
        let totals = |saving: Saving| [saving.baseline, saving.planned()];
        both(
            "Energy",
            totals(logged.energy).map(|energy| self.energy(energy)),
        )?;
        if let Some(bill) = logged.bill {
            both(bill_label(units), totals(bill).map(|bill| units.bill(bill)))?;
        }
        let peaks = [
            logged.peak_power(&self.problem),
            self.schedule.summary.peak_power,
        ];
        both("Peak", peaks.map(|power| units.power(power)))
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
        let (statement, saving) = (self.statement(), baseline.saving());
        let total = statement.total(saving.baseline);
        let whole = match baseline.against {
            Against::Hints if self.basis.is_log => {
                "what the period took, with hindsight".to_owned()
            }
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
        let saved = statement.saved(saving);
        writeln!(f, "{}{GOOD}{saved}{GOOD:#} {of} {whole}", label("Saving"))?;
        for remark in self.remarks_on_saving(baseline) {
            writeln!(f, "{}{remark}", label(""))?;
        }
        Ok(())
    }

    fn remarks_on_saving(&self, baseline: &Baseline) -> Vec<String> {
        if let Some(obstacle) = baseline.obstacle(&self.problem) {
            return obstacle.advice(self.basis.is_log).map(str::to_owned).into();
        }
        let mut remarks = Vec::from_iter(self.statement().parts().into_iter().flatten());
        if baseline.is_sleeping {
            remarks.push("beyond what sleep already saves".to_owned());
        }
        let idles = self.problem.idle_power > 0.0 && self.problem.sleep.is_none();
        if let Some(share) = baseline.saving().share_above_idle().filter(|_| idles) {
            remarks.push(format!(
                "{} of what the jobs add to idle power",
                percent(share)
            ));
        }
        if self.logged().is_some() && !self.schedule.unscheduled.is_empty() {
            remarks.push("dropped jobs count as they were logged".to_owned());
        }
        if self.basis.is_log {
            remarks.push(self.statement().manner().to_owned());
        }
        remarks
    }

    /// What the saving costs the owners of the jobs.
    fn delay(&self, f: &mut Formatter<'_>, logged: &Baseline) -> fmt::Result {
        let (units, delays) = (&self.request.units, logged.delays(self.schedule));
        let mean = delays.iter().sum::<f64>() / delays.len() as f64;
        let side = if mean < 0.0 { "earlier" } else { "later" };
        let most = delays[(95 * delays.len()).div_ceil(100) - 1].max(0.0);
        let [mean, most] = [mean.abs(), most].map(|time| units.length(time));
        writeln!(
            f,
            "{}jobs end {mean} {side} than logged on average, and 95% at most {most} later",
            label("Delay")
        )
    }
}
