//! Checks a user's own schedule, whose jobs and machines go by name.

use super::limits::Size;
use super::schema::{Verdict, Violation, ViolationKind};
use super::{Refusal, Request};
use crate::{Segment, SleepPeriod};

/// A problem and a schedule to hold against it.
#[derive(Debug)]
pub(crate) struct Verification {
    pub request: Request,
    /// Indexed by machine.
    pub(super) machines: Vec<Vec<Segment>>,
    /// Indexed by machine.
    pub(super) sleeps: Vec<Vec<SleepPeriod>>,
    /// Segments and sleeps that name a job or machine that the problem lacks; they count for nothing else.
    pub(super) strays: Strays,
}

#[derive(Debug, Default)]
pub(super) struct Strays {
    listed: Vec<Violation>,
    count: usize,
}

impl Strays {
    pub(super) fn first(&self) -> Option<&Violation> {
        self.listed.first()
    }

    pub(super) fn report(
        &mut self,
        kind: ViolationKind,
        job: &str,
        machine: &str,
        (start, end): (f64, f64),
    ) {
        self.count += 1;
        if self.listed.len() == crate::Verdict::MOST_LISTED {
            return;
        }
        let message = match kind {
            ViolationKind::UnknownJob => format!("the problem has no job {job:?}"),
            _ => format!("the problem has no machine {machine:?}"),
        };
        self.listed.push(Violation {
            kind,
            job: job.to_owned(),
            machine: Some(machine.to_owned()),
            time: start,
            amount: (end - start).clamp(0.0, f64::MAX),
            message,
        });
    }
}

impl Verification {
    /// As [`Request::weight`]. No search runs, and the optimum needs no segments.
    pub(crate) fn weight(&self) -> usize {
        (self.request.exact_weight(false) + self.machines.len() as f64) as usize
    }

    pub(crate) fn verify(&self) -> Result<Verdict, Refusal> {
        let request = &self.request;
        let (problem, options) = (&request.problem, &request.options);
        // Only these rules look at the outages of each machine by itself.
        if problem.sleep.is_some() || crate::verify::has_facts(problem, options) {
            request
                .limits
                .check(Size::OutagesByMachine, request.outages_by_machine())?;
        }
        let verdict = crate::verify_with_sleeps(problem, &self.machines, &self.sleeps, options)
            .map_err(|error| request.refusal(error))?;
        let found = verdict.violations.iter().map(|found| self.named(found));
        let violations = self.strays.listed.iter().cloned().chain(found);
        let violation_count = self.strays.count + verdict.violation_count;
        let unscheduled = verdict.unscheduled.iter();
        Ok(Verdict {
            valid: violation_count == 0,
            energy: verdict.energy,
            optimal_energy: verdict.optimal_energy,
            excess: verdict.excess,
            violation_count,
            violations: violations.take(crate::Verdict::MOST_LISTED).collect(),
            unscheduled: unscheduled
                .map(|&job| request.job_ids.get(job).to_owned())
                .collect(),
            bill: verdict.bill,
            optimal_bill: verdict.optimal_bill,
            relaxation: verdict.relaxation.map(Into::into),
        })
    }

    fn named(&self, violation: &crate::Violation) -> Violation {
        use crate::ViolationKind as Kind;
        let machine = violation
            .machine
            .map(|machine| self.request.machine_ids.get(machine));
        let (job, message) = match violation.kind {
            Kind::IdleOverPowerCap => (
                "",
                "the idle machines alone draw more than a power cap".to_owned(),
            ),
            kind @ (Kind::SleepOutsideGap
            | Kind::SleepTooShort
            | Kind::AwakeTooSoon
            | Kind::WastefulGap) => {
                let machine = machine.as_deref().unwrap_or_default();
                ("", format!("machine {machine:?} {kind}"))
            }
            kind => {
                let job = self.request.job_ids.get(violation.job);
                (job, format!("job {job:?} {kind}"))
            }
        };
        Violation {
            kind: violation.kind.into(),
            job: job.to_owned(),
            machine,
            time: violation.time,
            amount: violation.amount,
            message,
        }
    }
}
