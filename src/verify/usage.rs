//! What a schedule uses, and by how much that passes the optimum.

use super::optimum::Optimum;
use crate::Problem;
use crate::problem::Step;
use crate::schedule::Span;
use crate::solver::tolerance::PROMISED;
use crate::support::Sum;
use crate::tariff::Tariff;

/// The totals of the jobs added so far, and of the machines that they leave idle.
pub(super) struct Usage<'a> {
    /// Whether every segment has a known power.
    pub is_known: bool,
    problem: &'a Problem,
    /// The prices, and the same taken as positive.
    tariffs: Option<(&'a Tariff, Tariff)>,
    energy: Total,
    bill: Total,
    jobs: Vec<AddedJob>,
}

#[derive(Default)]
struct Total {
    of_jobs: Sum,
    /// What a draw of 1 would come to on the machines while they are busy or asleep.
    busy: Sum,
}

struct AddedJob {
    position: usize,
    /// The share of its work by which its segments are off, within the tolerance.
    miss: f64,
    /// The terms that it adds to the objective, each taken as positive.
    size: f64,
}

impl<'a> Usage<'a> {
    pub fn new(problem: &'a Problem, tariff: Option<&'a Tariff>) -> Self {
        Self {
            is_known: true,
            problem,
            tariffs: tariff.map(|tariff| (tariff, tariff.magnitudes())),
            energy: Total::default(),
            bill: Total::default(),
            jobs: Vec::new(),
        }
    }

    /// Adds the spans of the job at `position`, each counted `scale` times.
    pub fn add(&mut self, position: usize, spans: &[Span], scale: f64) {
        let mut size = 0.0;
        for span in spans {
            let machines = scale * f64::from(span.machines);
            let mut extent = span.end - span.start;
            self.energy.add(machines * extent, span.power);
            if let Some((tariff, magnitudes)) = &self.tariffs {
                (self.bill).add(machines * tariff.over(span.start, span.end), span.power);
                extent = magnitudes.over(span.start, span.end);
            }
            size += machines * extent * (span.power + self.problem.idle_power);
        }
        let miss = (1.0 / scale - 1.0).abs();
        self.jobs.push(AddedJob {
            position,
            miss,
            size,
        });
    }

    /// Adds a time in which one machine goes down, is off or comes up.
    pub fn add_sleep(&mut self, phase: &Step) {
        self.energy.add(phase.end - phase.start, phase.value);
        if let Some((tariff, _)) = &self.tariffs {
            self.bill
                .add(tariff.over(phase.start, phase.end), phase.value);
        }
    }

    pub fn jobs(&self) -> Vec<usize> {
        self.jobs.iter().map(|job| job.position).collect()
    }

    pub fn energy(&self) -> Option<f64> {
        // Segments that overlap can take more machine time than there is.
        let idle = (self.problem.machine_time() - self.energy.busy.value()).max(0.0);
        self.with_idle(&self.energy, idle)
    }

    pub fn bill(&self) -> Option<f64> {
        let (tariff, _) = self.tariffs.as_ref()?;
        let idle = tariff.over_machine_time(self.problem) - self.bill.busy.value();
        self.with_idle(&self.bill, idle)
    }

    fn with_idle(&self, total: &Total, idle: f64) -> Option<f64> {
        let total = total.of_jobs.value() + self.problem.idle_power * idle;
        (self.is_known && total.is_finite()).then_some(total)
    }

    /// The objective less the optimum. A valid schedule that beats the optimum by no more than
    /// rounding can explain has none; any more stays in sight, as it proves one of the two wrong.
    pub fn excess(&self, optimum: &Optimum, is_valid: bool) -> Option<f64> {
        let total = match self.tariffs {
            Some(_) => self.bill()?,
            None => self.energy()?,
        };
        let excess = (total - optimum.total).clamp(f64::MIN, f64::MAX);
        let is_rounding = is_valid && excess < 0.0 && -excess <= self.rounding(optimum);
        Some(if is_rounding { 0.0 } else { excess })
    }

    /// How far a valid schedule can fall below the optimum. The optimum's prices bound any amounts
    /// of work, so work that is left undone saves its price at most, and scaling the job to its
    /// full work moves its terms by the same share. Besides, both totals hold to a part in 10⁹.
    fn rounding(&self, optimum: &Optimum) -> f64 {
        let jobs = self.jobs.iter().map(|job| {
            let work = self.problem.jobs[job.position].work;
            let worth = work * optimum.work_prices[job.position].abs();
            job.miss * (worth + job.size) + PROMISED * job.size
        });
        let machine_time = match &self.tariffs {
            Some((_, magnitudes)) => magnitudes.over_machine_time(self.problem),
            None => self.problem.machine_time(),
        };
        jobs.sum::<f64>() + PROMISED * self.problem.idle_power * machine_time + optimum.unproved
    }
}

impl Total {
    fn add(&mut self, busy: f64, power: f64) {
        self.of_jobs.add(busy * power);
        self.busy.add(busy);
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Job;

    #[test]
    fn only_rounding_is_taken_out_of_a_negative_excess() {
        let mut problem = Problem::new();
        problem.add_machines(1);
        problem.add_job(Job::new(0.0, 4.0, 4.0));
        let mut usage = Usage::new(&problem, None);
        let span = Span {
            start: 0.0,
            end: 4.0,
            speed: 1.0,
            power: 1.0,
            job: 0,
            machines: 1,
        };
        usage.add(0, &[span], 1.0);
        let excess = |total: f64| {
            let optimum = Optimum {
                total,
                unproved: 0.0,
                work_prices: vec![3.0],
                relaxation: None,
            };
            usage.excess(&optimum, true)
        };
        assert_eq!(excess(4.0 + 1e-10), Some(0.0));
        let planted = 4.0 + 1e-7;
        assert_eq!(excess(planted), Some(4.0 - planted));
    }
}
