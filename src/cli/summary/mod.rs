//! A schedule in a few lines, for a person.

mod counterpart;
mod jobs;
mod saving;

use std::fmt::{self, Formatter};

use super::console;
use super::failure::Failure;
use crate::import::Basis;
use crate::render::Units;
use crate::render::words::{counted, figure, headline, percent};
use crate::wire::Request;
use crate::{Error, Schedule, Status};
use counterpart::{Counterpart, Figure};
use jobs::Jobs;
use saving::Saving;

const SECONDS_PER_HOUR: f64 = 3600.0;

pub(super) struct Summary<'a> {
    pub request: &'a Request,
    pub schedule: &'a Schedule,
    pub basis: Basis,
}

/// What a bill is called.
pub(super) fn bill_label(units: &Units) -> &'static str {
    if units.is_carbon() { "Carbon" } else { "Bill" }
}

impl Summary<'_> {
    /// For a log this makes a second plan, with `effort` if that is given. The lines that do not
    /// need it are printed first, as it may take far longer than the first plan did.
    pub fn print(&self, effort: Option<f64>) -> Result<(), Failure> {
        console::print_line(fmt::from_fn(|f| self.totals(f)).to_string())?;
        if self.basis.is_log {
            let counterpart = Counterpart {
                request: self.request,
                first: self.schedule,
                logged_speed: self.basis.logged_speed,
            };
            let solve = || match self.request.is_search() {
                true => counterpart.limit(),
                false => counterpart.batch(effort),
            };
            let other = console::with_progress("Planning for the second figure".to_owned(), solve);
            console::print_line(fmt::from_fn(|f| self.counterpart(f, &other)).to_string())?;
        }
        console::print_line(fmt::from_fn(|f| self.details(f)).to_string())
    }

    fn totals(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let (request, units) = (self.request, &self.request.units);
        writeln!(f, "{}\n", headline(&request.problem, self.schedule))?;
        self.energy(f)?;
        if let Some(bill) = self.schedule.bill {
            writeln!(f, "{:8}{}", bill_label(units), units.bill(bill))?;
        }
        self.saving(f)
    }

    fn energy(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let (units, energy) = (&self.request.units, self.schedule.energy);
        write!(f, "Energy  {}", units.energy(energy))?;
        if let (None, Some(seconds)) = (&units.power, units.seconds()) {
            let hours = energy * seconds / SECONDS_PER_HOUR;
            if self.basis.assumed_power {
                write!(f, " ({} machine-hours at full power)", figure(hours))?;
            } else if self.basis.logged_speed.is_some() {
                write!(f, " ({} kWh, if power is in watts)", figure(hours / 1000.0))?;
            }
        }
        if self.schedule.idle_energy > 0.0 {
            let share = percent(self.schedule.idle_energy / energy);
            write!(f, ", {share} of it on idle machines")?;
        }
        writeln!(f)
    }

    fn saving(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let Some(saving) = Saving::of(
            &self.request.problem,
            self.schedule,
            self.basis.logged_speed,
        ) else {
            return writeln!(f, "Saving  nothing to compare with");
        };
        let (saved, baseline) = (self.saved(&saving), self.total(saving.baseline));
        let of = if saving.share().is_some() {
            "of"
        } else {
            "against"
        };
        writeln!(
            f,
            "Saving  {saved} {of} the {baseline} that it takes at {}",
            saving.against
        )?;
        if let Some(share) = saving.share_above_idle() {
            writeln!(
                f,
                "        {} of what the jobs add to idle power",
                percent(share)
            )?;
        }
        match (self.basis.is_log, self.request.is_search()) {
            (true, true) => writeln!(f, "        in a plan that a batch system can run"),
            (true, false) => writeln!(f, "        this is the limit, with free preemption"),
            (false, _) => Ok(()),
        }
    }

    fn counterpart(&self, f: &mut Formatter<'_>, other: &Result<Figure, Error>) -> fmt::Result {
        let is_capped = !self.request.problem.power_caps.is_empty();
        let (label, meaning) = match (self.request.is_search(), is_capped) {
            (true, false) => ("Limit", "the most with free preemption"),
            (true, true) => ("Limit", "the most with free preemption and no cap"),
            (false, _) => ("Batch", "what a batch system can save, pausing no job"),
        };
        let other = match other {
            Ok(other) => other,
            Err(error) => return writeln!(f, "{label:8}unknown: {error}"),
        };
        match &other.saving {
            Some(saving) => writeln!(f, "{label:8}{} is {meaning}", self.saved(saving))?,
            None => writeln!(f, "{label:8}nothing to compare with")?,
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
            let at = watts.map_or(String::new(), |watts| format!(", at {watts} W a processor"));
            writeln!(
                f,
                "Assumed a typical server's power curve{at}; give yours with --cost"
            )?;
        }
        self.proof(f)?;
        let jobs = Jobs {
            request: self.request,
            schedule: self.schedule,
        };
        if !self.schedule.jobs.is_empty() {
            self.load(f)?;
            jobs.tightest(f)?;
        }
        jobs.dropped(f)
    }

    fn proof(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let verdict = match self.schedule.status {
            Status::Optimal => "optimal".to_owned(),
            Status::Feasible => format!("within {}% of optimal", figure(100.0 * self.schedule.gap)),
        };
        let bound = self.total(self.schedule.lower_bound);
        writeln!(f, "Proof   {verdict}: no schedule takes less than {bound}")?;
        if self.schedule.summary.stopped_early {
            writeln!(f, "        the time limit ended the search")?;
        }
        Ok(())
    }

    /// "12.0%", after the amount if that has a unit or is a bill.
    fn saved(&self, saving: &Saving) -> String {
        let is_telling = self.schedule.bill.is_some() || self.request.units.power.is_some();
        match (self.total(saving.amount), saving.share().map(percent)) {
            (amount, Some(share)) if is_telling => format!("{amount}, or {share}"),
            (amount, share) => share.unwrap_or(amount),
        }
    }

    /// An amount of what is minimised.
    fn total(&self, amount: f64) -> String {
        match self.schedule.bill {
            Some(_) => self.request.units.bill(amount),
            None => self.request.units.energy(amount),
        }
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
        let busy = percent(summary.utilization);
        writeln!(
            f,
            "Load    {busy} busy, mean speed {mean}, peak speed {speed}, peak power {power}"
        )
    }
}
