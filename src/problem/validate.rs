//! The rules on a problem's values, shared by the library and the JSON reader.

use super::{Cost, CostId, Curve, Job, Level, MachineGroup, Problem, Term};
use crate::{Fault, Subject};

/// A schedule lists every machine, so a count near `usize::MAX` could never be answered.
const MOST_MACHINES: usize = 1 << 24;

impl Problem {
    /// Every bad value, up to [`Fault::MOST_REPORTED`]. The solver relies on there being none.
    pub(crate) fn faults(&self) -> Vec<Fault> {
        self.all_faults().take(Fault::MOST_REPORTED).collect()
    }

    /// Every bad value, found as the iterator advances.
    pub(crate) fn all_faults(&self) -> impl Iterator<Item = Fault> {
        let groups = self.machines.iter().enumerate();
        let costs = self.costs.iter().enumerate();
        let jobs = self.jobs.iter().enumerate();
        Check::run(Subject::Problem, |check| check.problem(self))
            .into_iter()
            .chain(groups.flat_map(|(position, group)| {
                Check::run(Subject::Machines(position), |check| check.group(group))
            }))
            .chain(costs.flat_map(|(position, cost)| {
                Check::run(Subject::Cost(CostId(position)), |check| check.cost(cost))
            }))
            .chain(jobs.flat_map(|(position, job)| {
                Check::run(Subject::Job(position), |check| {
                    check.job(job, self.costs.len());
                })
            }))
    }
}

/// The faults of one subject. A rule between two fields is tried only if each is good by itself.
struct Check {
    subject: Subject,
    faults: Vec<Fault>,
}

impl Check {
    fn run(subject: Subject, rules: impl FnOnce(&mut Self)) -> Vec<Fault> {
        let faults = Vec::new();
        let mut check = Self { subject, faults };
        rules(&mut check);
        check.faults
    }

    fn problem(&mut self, problem: &Problem) {
        if problem.machines.is_empty() {
            self.fail("machines", "must hold at least one machine");
        } else if problem.machine_count() > MOST_MACHINES {
            let message = format!("must not hold more than {MOST_MACHINES} machines");
            self.fail("machines", message);
        }
        self.at_least("idle_power", problem.idle_power, 0.0);
    }

    fn group(&mut self, group: &MachineGroup) {
        self.positive_count("count", group.count);
        self.each("unavailable", &group.outages, |check, &(start, end)| {
            check.span(("start", start), ("end", end));
        });
    }

    fn job(&mut self, job: &Job, known_costs: usize) {
        let window = self.span(("release", job.release), ("deadline", job.deadline));
        if window && (job.deadline - job.release).is_infinite() {
            self.fail(
                "deadline",
                "is so far from `release` that the difference overflows a 64-bit float; \
                 rescale the times to a larger unit",
            );
        }
        if self.above("work", job.work, 0.0) && job.work.is_subnormal() {
            self.fail(
                "work",
                "is too small for a 64-bit float to hold its digits; rescale it to a smaller unit",
            );
        }
        self.positive_count("max_parallelism", job.max_parallelism);
        self.finite("priority", job.priority);
        if job.cost.0 >= known_costs {
            self.fail("cost", "names a cost function of another problem");
        }
    }

    fn cost(&mut self, cost: &Cost) {
        self.at_least("static_power", cost.static_power, 0.0);
        let bounds = self.speed_bounds(cost);
        match &cost.curve {
            Curve::PowerLaw(term) => {
                self.above("coefficient", term.coefficient, 0.0);
                self.above("exponent", term.exponent, 1.0);
            }
            Curve::Polynomial(terms) => self.polynomial(terms),
            Curve::Table(levels) => {
                let allowed =
                    |level: &Level| (cost.min_speed..=cost.max_speed).contains(&level.speed);
                if self.table(levels) && bounds && !levels.iter().any(allowed) {
                    self.bounds_exclude_all(cost, levels);
                }
            }
        }
    }

    fn speed_bounds(&mut self, cost: &Cost) -> bool {
        let (min, max) = (cost.min_speed, cost.max_speed);
        let good = self.at_least("min_speed", min, 0.0)
            & (max == f64::INFINITY || self.above("max_speed", max, 0.0));
        if good && min > max {
            let message = format!("must be at least `min_speed` ({min:?}), but is {max:?}");
            return self.fail("max_speed", message);
        }
        good
    }

    fn polynomial(&mut self, terms: &[Term]) {
        let good = self.each("terms", terms, |check, term| {
            check.at_least("coefficient", term.coefficient, 0.0);
            check.at_least("exponent", term.exponent, 1.0);
        });
        let curved = |term: &Term| term.coefficient > 0.0 && term.exponent > 1.0;
        if good && !terms.iter().any(curved) {
            let message = "must hold a term with a positive coefficient and an exponent above 1";
            self.fail("terms", message);
        }
    }

    fn table(&mut self, levels: &[Level]) -> bool {
        if levels.is_empty() {
            return self.fail("levels", "must hold at least one level");
        }
        self.each("levels", levels, |check, level| {
            check.above("speed", level.speed, 0.0);
            check.at_least("power", level.power, 0.0);
        })
    }

    fn bounds_exclude_all(&mut self, cost: &Cost, levels: &[Level]) {
        let speeds = levels.iter().map(|level| level.speed);
        let slowest = speeds.clone().fold(f64::INFINITY, f64::min);
        let fastest = speeds.fold(0.0, f64::max);
        let field = if cost.max_speed < slowest {
            "max_speed"
        } else {
            "min_speed"
        };
        let message = format!(
            "leaves no level between `min_speed` and `max_speed`; \
             the table's speeds run from {slowest:?} to {fastest:?}"
        );
        self.fail(field, message);
    }

    /// Checks the items of a list, and says whether all are good.
    fn each<T>(&mut self, list: &str, items: &[T], rules: impl Fn(&mut Self, &T)) -> bool {
        let subject = self.subject;
        let found = items.iter().enumerate().flat_map(|(position, item)| {
            let faults = Self::run(subject, |check| rules(check, item)).into_iter();
            faults.map(move |fault| Fault {
                field: format!("{list}/{position}/{}", fault.field),
                ..fault
            })
        });
        let before = self.faults.len();
        self.faults.extend(found.take(Fault::MOST_REPORTED));
        self.faults.len() == before
    }

    fn span(&mut self, (from, start): (&str, f64), (to, end): (&str, f64)) -> bool {
        let finite = self.finite(from, start) & self.finite(to, end);
        if finite && end <= start {
            let message = format!("must be later than `{from}` ({start:?}), but is {end:?}");
            return self.fail(to, message);
        }
        finite
    }

    fn above(&mut self, field: &str, value: f64, floor: f64) -> bool {
        if value.is_finite() && value <= floor {
            let message = format!("must be greater than {floor}, but is {value:?}");
            return self.fail(field, message);
        }
        self.finite(field, value)
    }

    fn at_least(&mut self, field: &str, value: f64, floor: f64) -> bool {
        if value.is_finite() && value < floor {
            return self.fail(field, format!("must be at least {floor}, but is {value:?}"));
        }
        self.finite(field, value)
    }

    fn finite(&mut self, field: &str, value: f64) -> bool {
        value.is_finite() || self.fail(field, format!("must be a finite number, but is {value}"))
    }

    fn positive_count(&mut self, field: &str, count: usize) {
        if count == 0 {
            self.fail(field, "must be at least 1, but is 0");
        }
    }

    /// Returns `false`, the outcome of the rule that failed.
    #[cold]
    fn fail(&mut self, field: &str, message: impl Into<String>) -> bool {
        self.faults.push(Fault::new(self.subject, field, message));
        false
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn places(problem: &Problem) -> Vec<(Subject, String)> {
        let faults = problem.faults().into_iter();
        faults.map(|fault| (fault.subject, fault.field)).collect()
    }

    #[test]
    fn values_that_json_cannot_spell_are_faults_too() {
        let mut problem = Problem::new();
        problem.add_machines(MachineGroup::new(usize::MAX).with_outage(0.0, f64::NAN));
        problem.set_default_cost(Cost::table([(1.0, f64::INFINITY)]).with_max_speed(f64::NAN));
        let foreign = Problem::new().add_cost(Cost::power_law(1.0, 2.0));
        problem.add_job(Job::new(f64::NAN, 1.0, 1.0).with_cost(foreign));
        let expected = [
            (Subject::Problem, "machines"),
            (Subject::Machines(0), "unavailable/0/end"),
            (Subject::Cost(CostId::DEFAULT), "max_speed"),
            (Subject::Cost(CostId::DEFAULT), "levels/0/power"),
            (Subject::Job(0), "release"),
            (Subject::Job(0), "cost"),
        ];
        let expected = expected.map(|(subject, field)| (subject, field.to_owned()));
        assert_eq!(places(&problem), expected);
    }

    #[test]
    fn the_list_of_faults_is_bounded() {
        let mut problem = Problem::new();
        (0..500).for_each(|_| problem.add_job(Job::new(0.0, 0.0, 0.0)));
        assert_eq!(problem.faults().len(), Fault::MOST_REPORTED);
    }
}
