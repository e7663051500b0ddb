//! A schedule in a few lines, for a person.

mod counterpart;
mod jobs;
mod totals;

use std::fmt::{self, Formatter};

use super::console;
use super::failure::Failure;
use super::output::Printer;
use super::style::label;
use crate::baseline::Baseline;
use crate::import::Basis;
use crate::units::Units;
use crate::wire::Request;
use crate::words::{counted, figure, headline, percent};
use crate::{Error, Schedule, Status};
use counterpart::{Counterpart, Figure};
use jobs::Jobs;

pub(super) struct Summary<'a> {
    request: &'a Request,
    schedule: &'a Schedule,
    basis: Basis,
    baseline: Option<Baseline>,
}

/// What a bill is called.
pub(super) fn bill_label(units: &Units) -> &'static str {
    if units.is_carbon() { "Carbon" } else { "Bill" }
}

impl<'a> Summary<'a> {
    pub fn new(request: &'a Request, schedule: &'a Schedule, basis: Basis) -> Self {
        Self {
            request,
            schedule,
            basis,
            baseline: Baseline::of(&request.problem, schedule),
        }
    }

    /// For a log this makes a second plan, with `effort` if that is given. The lines that do not
    /// need it are printed first, as it may take far longer than the first plan did.
    pub fn print(&self, printer: &mut Printer, effort: Option<f64>) -> Result<(), Failure> {
        let headline = headline(&self.request.problem, self.schedule);
        printer.styled(&format!(
            "{headline}\n\n{}",
            fmt::from_fn(|f| self.totals(f))
        ))?;
        let has_saving = |logged: &Baseline| logged.obstacle(&self.request.problem).is_none();
        // No batch plan saves more than the limit, so a limit of nothing needs no second figure.
        if self.basis.is_log && (self.request.is_search() || self.logged().is_none_or(has_saving)) {
            let counterpart = Counterpart {
                request: self.request,
                first: self.schedule,
            };
            let solve = || match self.request.is_search() {
                true => counterpart.limit(),
                false => counterpart.batch(effort),
            };
            let other = console::with_progress("Planning for the second figure".to_owned(), solve);
            printer.styled(&fmt::from_fn(|f| self.counterpart(f, &other)).to_string())?;
        }
        printer.styled(&fmt::from_fn(|f| self.details(f)).to_string())
    }

    fn counterpart(&self, f: &mut Formatter<'_>, other: &Result<Figure, Error>) -> fmt::Result {
        let is_capped = !self.request.problem.power_caps.is_empty();
        let (name, meaning) = match (self.request.is_search(), is_capped) {
            (true, false) => ("Limit", "the most with free preemption"),
            (true, true) => ("Limit", "the most with free preemption and no cap"),
            (false, _) => ("Batch", "what a batch system can save, pausing no job"),
        };
        let name = label(name);
        let other = match other {
            Ok(other) => other,
            Err(error) => return writeln!(f, "{name}unknown: {error}"),
        };
        match other.saving {
            Some(saving) => writeln!(f, "{name}{} is {meaning}", self.saved(saving))?,
            None => writeln!(f, "{name}nothing to compare with")?,
        }
        let mut remarks = Vec::from_iter(other.caveat.clone());
        if other.dropped > self.schedule.unscheduled.len() {
            let left_out = counted(other.dropped, "job");
            remarks.push(format!("on all but {left_out} for which no room was found"));
            remarks.extend(self.basis.overfilled());
        }
        remarks
            .iter()
            .try_for_each(|remark| writeln!(f, "        {remark}"))
    }

    fn details(&self, f: &mut Formatter<'_>) -> fmt::Result {
        if self.basis.assumed_power {
            let watts = self.basis.assumed_watts.map(figure);
            let unit = match watts {
                Some(watts) => format!("at {watts} W a processor"),
                None => "in machine-hours at full power".to_owned(),
            };
            let assumed = label("Assumed");
            writeln!(
                f,
                "{assumed}a typical server's power curve, {unit}; give yours with --cost"
            )?;
        }
        self.proof(f)?;
        let jobs = Jobs {
            request: self.request,
            schedule: self.schedule,
        };
        if !self.schedule.jobs.is_empty() {
            self.load(f)?;
            jobs.settings(f)?;
            jobs.tightest(f)?;
        }
        jobs.dropped(f)
    }

    fn proof(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let verdict = match self.schedule.status {
            Status::Optimal => "optimal".to_owned(),
            Status::Feasible => format!("within {}% of optimal", figure(100.0 * self.schedule.gap)),
        };
        let (schedule, bound) = (self.schedule, self.schedule.lower_bound);
        let claim = match self.logged() {
            Some(logged) => {
                let unproved = schedule.bill.unwrap_or(schedule.energy) - bound;
                format!(
                    "saves more than {}",
                    self.total(logged.saving().amount + unproved)
                )
            }
            None => format!("takes less than {}", self.total(bound)),
        };
        writeln!(f, "{}{verdict}: no schedule {claim}", label("Proof"))?;
        if self.schedule.summary.stopped_early {
            writeln!(f, "        the time limit ended the search")?;
        }
        Ok(())
    }

    fn load(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let jobs = || self.schedule.jobs.iter();
        let time: f64 = jobs().map(|job| job.processing_time).sum();
        let mean: f64 = jobs()
            .map(|job| job.speed * (job.processing_time / time))
            .sum();
        let summary = &self.schedule.summary;
        let [mean, speed] = [mean, summary.peak_speed].map(figure);
        let power = self.request.units.power(summary.peak_power);
        // A log's horizon ends at a deadline that we made up.
        let busy = match self.basis.is_log {
            true => String::new(),
            false => format!("{} busy, ", percent(summary.utilization)),
        };
        writeln!(
            f,
            "{}{busy}mean speed {mean}, peak speed {speed}, peak power {power}",
            label("Load")
        )
    }
}
