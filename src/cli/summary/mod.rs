//! A schedule in a few lines, for a person.

mod counterpart;
mod jobs;
mod totals;

use std::borrow::Cow;
use std::fmt::{self, Formatter};

use super::console;
use super::failure::Failure;
use super::output::Printer;
use super::style::label;
use crate::baseline::{Baseline, Basis, Statement};
use crate::solver::as_planned;
use crate::units::Units;
use crate::wire::Request;
use crate::words::{counted, figure, headline, percent};
use crate::{Error, Problem, Schedule, Status};
use counterpart::{Counterpart, Figure};
use jobs::Jobs;

pub(super) struct Summary<'a> {
    request: &'a Request,
    /// The request's problem as the schedule solves it.
    problem: Cow<'a, Problem>,
    schedule: &'a Schedule,
    basis: Basis,
    baseline: Option<Baseline>,
}

/// What a bill is called.
pub(super) fn bill_label(units: &Units) -> &'static str {
    if units.is_carbon() { "Carbon" } else { "Bill" }
}

/// What the figures rest on that the user did not give.
pub(super) fn assumptions(basis: Basis) -> Vec<String> {
    let mut assumed = Vec::new();
    if basis.assumed_power {
        let unit = match basis.assumed_watts.map(figure) {
            Some(watts) if basis.has_cores => format!("at {watts} W a processor"),
            Some(watts) => format!("at {watts} W a machine"),
            None => "in machine-hours at full power".to_owned(),
        };
        assumed.push(format!(
            "a typical server's power curve, {unit}; give yours with --cost"
        ));
    }
    if basis.assumed_sleep {
        assumed.push(
            "a typical server's figures for sleep; --help has the flags for yours".to_owned(),
        );
    }
    if basis.replayed_prices {
        assumed.push("prices replayed from other dates".to_owned());
    }
    assumed
}

impl<'a> Summary<'a> {
    pub fn new(request: &'a Request, schedule: &'a Schedule, basis: Basis) -> Self {
        let problem = as_planned(&request.problem, &request.options, schedule);
        Self {
            request,
            baseline: Baseline::of(&problem, schedule, &basis),
            problem,
            schedule,
            basis,
        }
    }

    /// A log that was planned with preemption gets a second plan without, with `effort` if that is
    /// given. The lines that do not need it are printed first, as it may take far longer.
    pub fn print(&self, printer: &mut Printer, effort: Option<f64>) -> Result<(), Failure> {
        let headline = headline(&self.problem, self.schedule);
        let totals = fmt::from_fn(|f| self.totals(f));
        printer.styled(&format!("{headline}\n\n{totals}"))?;
        // Where free preemption saves nothing, no batch plan does.
        let has_saving = |logged: &Baseline| logged.obstacle(&self.problem).is_none();
        if self.basis.is_log && !self.request.is_search() && self.logged().is_none_or(has_saving) {
            let counterpart = Counterpart {
                request: self.request,
                first: self.schedule,
                basis: self.basis,
            };
            let activity = "Planning for the second figure".to_owned();
            let batch = console::with_progress(activity, || counterpart.batch(effort));
            printer.styled(&fmt::from_fn(|f| self.batch(f, &batch)).to_string())?;
        }
        printer.styled(&fmt::from_fn(|f| self.details(f)).to_string())
    }

    fn statement(&self) -> Statement<'_> {
        Statement {
            schedule: self.schedule,
            baseline: self.baseline.as_ref(),
            units: &self.request.units,
        }
    }

    fn batch(&self, f: &mut Formatter<'_>, batch: &Result<Figure, Error>) -> fmt::Result {
        let (name, more) = (label("Batch"), label(""));
        let batch = match batch {
            Ok(batch) => batch,
            Err(error) => return writeln!(f, "{name}unknown: {error}"),
        };
        match batch.saving.map(|saving| self.statement().saved(saving)) {
            Some(saved) => writeln!(
                f,
                "{name}{saved} is what a batch system can save, pausing no job"
            )?,
            None => writeln!(f, "{name}nothing to compare with")?,
        }
        let mut remarks = Vec::from_iter(batch.caveat.clone());
        if batch.dropped > self.schedule.unscheduled.len() {
            let left_out = counted(batch.dropped, "job");
            remarks.push(format!("on all but {left_out} for which no room was found"));
            remarks.extend(self.basis.overfilled());
        }
        for remark in remarks {
            writeln!(f, "{more}{remark}")?;
        }
        Ok(())
    }

    fn details(&self, f: &mut Formatter<'_>) -> fmt::Result {
        self.proof(f)?;
        if self.basis.is_log {
            let live = label("Live");
            writeln!(
                f,
                "{live}a live queue knows less, and saves less: slackwatt replay says how much"
            )?;
        }
        self.assumptions(f)?;
        let jobs = Jobs {
            request: self.request,
            schedule: self.schedule,
        };
        if !self.schedule.jobs.is_empty() {
            self.sleep(f)?;
            self.load(f)?;
            jobs.settings(f)?;
            jobs.tightest(f)?;
        }
        jobs.late(f)?;
        jobs.dropped(f)
    }

    fn assumptions(&self, f: &mut Formatter<'_>) -> fmt::Result {
        for (position, line) in assumptions(self.basis).iter().enumerate() {
            writeln!(
                f,
                "{}{line}",
                label(if position == 0 { "Assumed" } else { "" })
            )?;
        }
        Ok(())
    }

    fn proof(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let statement = self.statement();
        let claim = match (self.schedule.status, self.logged().and(statement.ceiling())) {
            (Status::Feasible, _) => statement.shortfall(),
            (Status::Optimal, Some(most)) => {
                let of = most
                    .share()
                    .map(|_| format!(" of the {}", statement.noun()));
                let most = statement.saved(most);
                format!(
                    "optimal: no schedule saves more than {most}{}",
                    of.unwrap_or_default()
                )
            }
            (Status::Optimal, None) => {
                let least = statement.total(self.schedule.lower_bound);
                format!("optimal: no schedule takes less than {least}")
            }
        };
        writeln!(f, "{}{claim}", label("Proof"))?;
        if self
            .schedule
            .jobs
            .iter()
            .any(|plan| plan.lateness.is_some())
        {
            writeln!(
                f,
                "{}among plans in which the late jobs end no later",
                label("")
            )?;
        }
        if self.schedule.summary.stopped_early {
            writeln!(f, "{}the time limit ended the search", label(""))?;
        }
        Ok(())
    }

    fn sleep(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let Some(sleeps) = self.schedule.summary.sleeps else {
            return Ok(());
        };
        let (first, last) = self
            .logged()
            .map_or(self.problem.horizon(), |logged| logged.period);
        let mut asleep = 0.0;
        for rest in self.schedule.rests.iter().filter(|rest| rest.is_asleep) {
            let time = rest.end.min(last) - rest.start.max(first);
            asleep += rest.machines.len() as f64 * time.max(0.0);
        }
        let share = percent(asleep / (self.problem.machine_count() as f64 * (last - first)));
        let sleeps = counted(sleeps, "sleep");
        writeln!(
            f,
            "{}{sleeps}, for {share} of the machines' time",
            label("Sleep")
        )?;
        if self.basis.has_cores {
            let more = label("");
            writeln!(
                f,
                "{more}a limit: processors sleep singly here, but really whole nodes do"
            )?;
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
        let [mean, peak] = [mean, summary.peak_speed].map(figure);
        let (name, speeds) = (
            label("Load"),
            format!("mean speed {mean}, peak speed {peak}"),
        );
        // A log's horizon ends at a deadline that is made up, and its peak power has its own line.
        if self.logged().is_some() {
            return writeln!(f, "{name}{speeds}");
        }
        let (busy, power) = (
            percent(summary.utilization),
            self.request.units.power(summary.peak_power),
        );
        writeln!(f, "{name}{busy} busy, {speeds}, peak power {power}")
    }
}
