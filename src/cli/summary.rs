//! A schedule in a few lines, for a person.

use std::fmt::{self, Formatter};

use super::saving::Saving;
use crate::import::Basis;
use crate::render::words::{counted, figure, headline, moment, percent, printable};
use crate::wire::Request;
use crate::{JobPlan, Schedule};

const MOST_JOBS_LISTED: usize = 5;
const LONGEST_NAME: usize = 24;
/// The gap within which a schedule counts as optimal.
const OPTIMAL_GAP: f64 = 1e-9;
const SECONDS_PER_HOUR: f64 = 3600.0;

pub(super) struct Summary<'a> {
    pub request: &'a Request,
    pub schedule: &'a Schedule,
    pub basis: Basis,
}

impl fmt::Display for Summary<'_> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        writeln!(f, "{}\n", headline(&self.request.problem, self.schedule))?;
        self.energy(f)?;
        self.saving(f)?;
        self.proof(f)?;
        if !self.schedule.jobs.is_empty() {
            self.load(f)?;
            self.tightest_jobs(f)?;
        }
        self.dropped_jobs(f)
    }
}

impl Summary<'_> {
    fn energy(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let Schedule {
            energy,
            idle_energy,
            ..
        } = *self.schedule;
        write!(f, "Energy  {}", figure(energy))?;
        if self.basis.assumed_power {
            let hours = figure(energy / SECONDS_PER_HOUR);
            write!(f, " ({hours} machine-hours at full power)")?;
        } else if self.basis.in_seconds {
            let kilowatt_hours = figure(energy / SECONDS_PER_HOUR / 1000.0);
            write!(f, " ({kilowatt_hours} kWh, if power is in watts)")?;
        }
        if idle_energy > 0.0 {
            write!(
                f,
                ", {} of it on idle machines",
                percent(idle_energy / energy)
            )?;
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
        let (share, baseline) = (percent(saving.share()), figure(saving.baseline));
        writeln!(
            f,
            "Saving  {share} of the {baseline} that it takes at {}",
            saving.against
        )?;
        if let Some(share) = saving.share_above_idle() {
            writeln!(
                f,
                "        {} of what the jobs add to idle power",
                percent(share)
            )?;
        }
        if self.basis.assumed_power {
            writeln!(
                f,
                "        on a typical server's power curve; give yours with --cost"
            )?;
        }
        Ok(())
    }

    fn proof(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let verdict = match self.schedule.gap {
            ..=OPTIMAL_GAP => "optimal".to_owned(),
            gap => format!("within {}% of optimal", figure(100.0 * gap)),
        };
        let bound = figure(self.schedule.lower_bound);
        writeln!(f, "Proof   {verdict}: no schedule takes less than {bound}")
    }

    fn load(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let jobs = || self.schedule.jobs.iter();
        let time: f64 = jobs().map(|job| job.processing_time).sum();
        let mean: f64 = jobs()
            .map(|job| job.speed * (job.processing_time / time))
            .sum();
        let summary = &self.schedule.summary;
        let [mean, speed, power] = [mean, summary.peak_speed, summary.peak_power].map(figure);
        let busy = percent(summary.utilization);
        writeln!(
            f,
            "Load    {busy} busy, mean speed {mean}, peak speed {speed}, peak power {power}"
        )
    }

    /// The jobs that would gain most from more time.
    fn tightest_jobs(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let mut plans: Vec<&JobPlan> = self.schedule.jobs.iter().collect();
        plans.sort_by(|a, b| {
            b.time_price
                .total_cmp(&a.time_price)
                .then(b.speed.total_cmp(&a.speed))
        });
        let header = [
            "Tightest jobs",
            "speed",
            "time price",
            "release",
            "deadline",
        ];
        let mut rows = vec![header.map(String::from)];
        rows.extend(plans.iter().take(MOST_JOBS_LISTED).map(|plan| {
            let job = &self.request.problem.jobs[plan.job];
            let (speed, price) = (figure(plan.speed), figure(plan.time_price));
            [
                self.name(plan.job),
                speed,
                price,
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
        for row in &rows {
            write!(f, "{:1$}", row[0], width(0))?;
            for (column, cell) in row.iter().enumerate().skip(1) {
                write!(f, "  {cell:>0$}", width(column))?;
            }
            writeln!(f)?;
        }
        Ok(())
    }

    fn dropped_jobs(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let dropped = &self.schedule.unscheduled;
        if !dropped.is_empty() {
            writeln!(f, "\nDropped")?;
        }
        for job in dropped.iter().take(MOST_JOBS_LISTED) {
            writeln!(f, "{}: {}", self.name(job.job), job.reason)?;
        }
        if dropped.len() > MOST_JOBS_LISTED {
            writeln!(
                f,
                "and {}",
                counted(dropped.len() - MOST_JOBS_LISTED, "more job")
            )?;
        }
        Ok(())
    }

    fn name(&self, job: usize) -> String {
        printable(self.request.job_ids.get(job), LONGEST_NAME)
    }
}
