//! The jobs that a summary names.

use std::fmt::{self, Formatter};

use crate::render::words::{counted, figure, printable};
use crate::wire::Request;
use crate::{JobPlan, Schedule};

const MOST_JOBS_LISTED: usize = 5;
const LONGEST_NAME: usize = 24;

pub(super) struct Jobs<'a> {
    pub request: &'a Request,
    pub schedule: &'a Schedule,
}

impl Jobs<'_> {
    /// The jobs that would gain most from more time.
    pub fn tightest(&self, f: &mut Formatter<'_>) -> fmt::Result {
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
                self.request.units.moment(job.release),
                self.request.units.moment(job.deadline),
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

    pub fn dropped(&self, f: &mut Formatter<'_>) -> fmt::Result {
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
