//! The jobs that a summary names.

use std::collections::BTreeMap;
use std::fmt::{self, Formatter};

use clap::builder::styling::Style;

use crate::cli::style::STRONG;
use crate::render::Names;
use crate::wire::Request;
use crate::words::{
    TO_THE_MINUTE, counted, date_in, figure, percent, printable, short_label, zone_name,
};
use crate::{JobPlan, Schedule};

const TITLE: &str = "Tightest jobs";
const MOST_JOBS_LISTED: usize = 5;
const MOST_SETTINGS_LISTED: usize = 3;
const LONGEST_NAME: usize = 24;

pub(super) struct Jobs<'a> {
    pub request: &'a Request,
    pub schedule: &'a Schedule,
}

impl Jobs<'_> {
    /// The settings that machines spend most of their busy time at, if levels have labels.
    pub fn settings(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let (mut times, mut total) = (BTreeMap::<&str, f64>::new(), 0.0);
        for span in &self.schedule.spans {
            let time = (span.end - span.start) * f64::from(span.machines);
            total += time;
            if let Some(label) = self.request.label(span.job as usize, span.speed) {
                *times.entry(label).or_default() += time;
            }
        }
        let mut times = Vec::from_iter(times);
        times.sort_by(|a, b| b.1.total_cmp(&a.1));
        let shares = times
            .iter()
            .take(MOST_SETTINGS_LISTED)
            .map(|(label, time)| {
                format!(
                    "{} ({})",
                    short_label(label, LONGEST_NAME),
                    percent(time / total)
                )
            });
        match Vec::from_iter(shares).join(", ") {
            shares if shares.is_empty() => Ok(()),
            shares => writeln!(f, "        mostly at {shares}"),
        }
    }

    /// The jobs that would gain most from more time.
    pub fn tightest(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let mut plans: Vec<&JobPlan> = self.schedule.jobs.iter().collect();
        plans.sort_by(|a, b| {
            b.time_price
                .total_cmp(&a.time_price)
                .then(b.speed.total_cmp(&a.speed))
        });
        let units = &self.request.units;
        // Labels say more than speeds, and dates leave no room for the title beside them.
        let has_labels = self.request.has_labels();
        let is_dated = units.are_dates(self.request.problem.horizon());
        let header = [
            if is_dated { "job" } else { TITLE },
            if has_labels { "setting" } else { "speed" },
            "time price",
            "release",
            "deadline",
        ];
        let moment = |time| match is_dated {
            true => date_in(&units.zone(), time, TO_THE_MINUTE),
            false => figure(time),
        };
        let mut rows = vec![header.map(String::from)];
        rows.extend(plans.iter().take(MOST_JOBS_LISTED).map(|plan| {
            let job = &self.request.problem.jobs[plan.job];
            let setting = has_labels.then(|| self.settings_of(plan.job));
            [
                self.name(plan.job),
                setting
                    .filter(|it| !it.is_empty())
                    .unwrap_or_else(|| figure(plan.speed)),
                self.time_price(plan.time_price),
                moment(job.release),
                moment(job.deadline),
            ]
        }));
        let width = |column: usize| {
            rows.iter()
                .map(|row| row[column].chars().count())
                .fold(0, usize::max)
        };
        writeln!(f)?;
        if is_dated {
            writeln!(
                f,
                "{STRONG}{TITLE}{STRONG:#} (times in {})",
                zone_name(&units.zone())
            )?;
        }
        for (position, row) in rows.iter().enumerate() {
            let style = if position == 0 { STRONG } else { Style::new() };
            write!(f, "{style}{:1$}", row[0], width(0))?;
            for (column, cell) in row.iter().enumerate().skip(1) {
                write!(f, "  {cell:>0$}", width(column))?;
            }
            writeln!(f, "{style:#}")?;
        }
        Ok(())
    }

    /// What more machine time is worth: for an hour, where the unit of time is known.
    fn time_price(&self, price: f64) -> String {
        let units = &self.request.units;
        let (time, per) = match (units.seconds(), units.time_scale().unit) {
            (Some(seconds), _) => (3600.0 / seconds, "h".to_owned()),
            (None, name) => (1.0, name),
        };
        let scale = match self.schedule.bill {
            Some(_) => units.bill_scale(),
            None => units.energy_scale(f64::MAX),
        };
        match scale.unit.as_str() {
            "" => figure(price),
            _ => format!("{}/{per}", scale.show(price * time)),
        }
    }

    /// The latest first.
    pub fn late(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let plans = self.schedule.jobs.iter();
        let mut late = Vec::from_iter(plans.filter_map(|plan| Some((plan.job, plan.lateness?))));
        late.sort_by(|a, b| b.1.total_cmp(&a.1));
        let by = |(job, time)| (job, format!("by {}", self.request.units.length(time)));
        self.list(f, "Late", late.into_iter().map(by))
    }

    pub fn dropped(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let dropped = self.schedule.unscheduled.iter();
        self.list(
            f,
            "Dropped",
            dropped.map(|job| (job.job, job.reason.to_string())),
        )
    }

    /// The first few of some jobs, each with a remark.
    fn list(
        &self,
        f: &mut Formatter<'_>,
        title: &str,
        jobs: impl ExactSizeIterator<Item = (usize, String)>,
    ) -> fmt::Result {
        let count = jobs.len();
        if count > 0 {
            writeln!(f, "\n{STRONG}{title}{STRONG:#}")?;
        }
        for (job, remark) in jobs.take(MOST_JOBS_LISTED) {
            writeln!(f, "{}: {remark}", self.name(job))?;
        }
        if count > MOST_JOBS_LISTED {
            writeln!(f, "and {}", counted(count - MOST_JOBS_LISTED, "more job"))?;
        }
        Ok(())
    }

    /// A job that mixes levels is shown with its slowest and its fastest.
    fn settings_of(&self, job: usize) -> String {
        let spans = self
            .schedule
            .spans
            .iter()
            .filter(|span| span.job as usize == job);
        let speeds = spans.map(|span| span.speed);
        let ends = [f64::min, f64::max].map(|end| speeds.clone().reduce(end));
        let labels = ends
            .into_iter()
            .filter_map(|speed| self.request.label(job, speed?));
        let mut labels = Vec::from_iter(labels.map(|label| short_label(label, LONGEST_NAME)));
        labels.dedup();
        labels.join(" to ")
    }

    fn name(&self, job: usize) -> String {
        printable(self.request.job_ids.get(job), LONGEST_NAME)
    }
}
