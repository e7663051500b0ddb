//! The rules that a machine's sleeps must keep, and what they draw.

use super::jobs::spacing;
use super::{Verdict, Violation, ViolationKind};
use crate::problem::Step;
use crate::solver::tolerance::PROMISED;
use crate::support::Meter;
use crate::tariff::Tariff;
use crate::{Error, Fault, Problem, Segment, Sleep, SleepPeriod, Subject};

/// Reports the violations of every machine, and returns the phases of all sleeps that keep the
/// rules, each with one machine's draw as its value.
pub(super) fn check(
    problem: &Problem,
    tariff: Option<&Tariff>,
    machines: &[Vec<Segment>],
    sleeps: &[Vec<SleepPeriod>],
    meter: &mut Meter,
    verdict: &mut Verdict,
) -> Result<Vec<Step>, Error> {
    require_readable(problem, sleeps)?;
    let Some(sleep) = problem.sleep else {
        for (machine, own) in sleeps.iter().enumerate() {
            for period in own {
                verdict.report(misplaced(machine, period));
            }
        }
        return Ok(Vec::new());
    };
    let rules = Rules {
        problem,
        sleep,
        horizon: problem.horizon(),
        tariffs: tariff.map(|tariff| (tariff, tariff.magnitudes())),
    };
    let (mut phases, mut first_of_group) = (Vec::new(), 0);
    for group in &problem.machines {
        let outages = group.merged_outages();
        for number in first_of_group..first_of_group + group.count {
            let segments = machines.get(number).map_or(&[][..], Vec::as_slice);
            let mut sleeps = sleeps.get(number).cloned().unwrap_or_default();
            meter.spend(1 + segments.len() + outages.len() + sleeps.len())?;
            sleeps.sort_by(|a, b| a.start.total_cmp(&b.start));
            let machine = Machine {
                number,
                is_asleep: group.is_asleep,
                segments,
                outages: &outages,
                sleeps: &sleeps,
            };
            rules.check_machine(&machine, &mut phases, verdict);
        }
        first_of_group += group.count;
    }
    Ok(phases)
}

/// Refuses sleeps about which no violation could be stated.
fn require_readable(problem: &Problem, sleeps: &[Vec<SleepPeriod>]) -> Result<(), Fault> {
    let is_finite = |sleep: &SleepPeriod| sleep.start.is_finite() && sleep.end.is_finite();
    let cause = if sleeps.len() > problem.machine_count() {
        "the schedule has sleeps for more machines than the problem has"
    } else if !sleeps.iter().flatten().all(is_finite) {
        "a sleep holds a number that is not finite"
    } else {
        return Ok(());
    };
    Err(Fault::new(Subject::Problem, "", cause))
}

struct Machine<'a> {
    number: usize,
    /// Whether it is off when the plan begins.
    is_asleep: bool,
    segments: &'a [Segment],
    /// Sorted and disjoint.
    outages: &'a [(f64, f64)],
    /// Sorted by start.
    sleeps: &'a [SleepPeriod],
}

impl Machine<'_> {
    /// The stretches from `first` to `last` in which it is available and runs nothing.
    fn gaps(&self, (first, last): (f64, f64)) -> Vec<(f64, f64)> {
        let mut taken = self.outages.to_vec();
        taken.extend(
            self.segments
                .iter()
                .map(|segment| (segment.start, segment.end)),
        );
        taken.retain(|(start, end)| start < end);
        taken.sort_by(|a, b| a.0.total_cmp(&b.0));
        taken.push((last, last));
        let (mut gaps, mut free_from) = (Vec::new(), first);
        for (start, end) in taken {
            if free_from < start.min(last) {
                gaps.push((free_from, start.min(last)));
            }
            free_from = free_from.max(end);
        }
        gaps
    }

    fn has_outage_at(&self, time: f64) -> bool {
        let next = self.outages.partition_point(|&(_, end)| end <= time);
        self.outages
            .get(next)
            .is_some_and(|&(start, _)| start <= time)
    }
}

struct Rules<'a> {
    problem: &'a Problem,
    sleep: Sleep,
    horizon: (f64, f64),
    /// The prices, and the same taken as positive.
    tariffs: Option<(&'a Tariff, Tariff)>,
}

impl Rules<'_> {
    fn check_machine(&self, machine: &Machine, phases: &mut Vec<Step>, verdict: &mut Verdict) {
        self.check_first_sleep(machine, verdict);
        let mut sleeps = machine.sleeps.iter().peekable();
        for (start, end) in machine.gaps(self.horizon) {
            let (earlier_phases, earlier_violations) = (phases.len(), verdict.violation_count);
            let mut awake_from = start;
            while let Some(sleep) = sleeps.next_if(|sleep| sleep.start < end) {
                if !(awake_from <= sleep.start && sleep.start < sleep.end && sleep.end <= end) {
                    verdict.report(misplaced(machine.number, sleep));
                    continue;
                }
                awake_from = sleep.end;
                match self.phases(machine, sleep.start, sleep.end) {
                    Ok(own) => phases.extend(own),
                    Err(lacking) => {
                        let kind = ViolationKind::SleepTooShort;
                        verdict.report(violation(kind, machine.number, sleep.start, lacking));
                    }
                }
            }
            // A cap can forbid the cheaper way through a gap.
            if verdict.violation_count == earlier_violations && self.problem.power_caps.is_empty() {
                self.check_waste(machine, (start, end), &phases[earlier_phases..], verdict);
            }
        }
        for sleep in sleeps {
            verdict.report(misplaced(machine.number, sleep));
        }
    }

    /// A machine that is off needs a sleep to come up in, unless that takes no time or an outage
    /// hides it.
    fn check_first_sleep(&self, machine: &Machine, verdict: &mut Verdict) {
        let (first, last) = self.horizon;
        let up_time = self.sleep.up.map_or(0.0, |up| up.time);
        let needs_one =
            machine.is_asleep && up_time > 0.0 && first < last && !machine.has_outage_at(first);
        if needs_one && !machine.sleeps.iter().any(|sleep| sleep.start == first) {
            let kind = ViolationKind::AwakeTooSoon;
            verdict.report(violation(kind, machine.number, first, up_time));
        }
    }

    /// Going down, being off and coming up; or else the time that the sleep lacks.
    fn phases(&self, machine: &Machine, start: f64, end: f64) -> Result<[Step; 3], f64> {
        let (first, last) = self.horizon;
        let mut down = self.sleep.down.unwrap_or_default();
        let mut up = self.sleep.up.unwrap_or_default();
        let mut least_time = self.sleep.least_time;
        if machine.is_asleep && start == first {
            (down.time, least_time) = (0.0, 0.0);
            if end < start + up.time && machine.has_outage_at(end) {
                up.time = 0.0;
            }
        }
        if end == last {
            up.time = 0.0;
        }
        let lacking = least_time.max(down.time + up.time) - (end - start);
        if lacking > rounding(start, end) {
            return Err(lacking);
        }
        let off_from = (start + down.time).min(end);
        let off_until = (end - up.time).max(off_from);
        let phases = [
            (start, off_from, down.power),
            (off_from, off_until, self.sleep.power),
            (off_until, end, up.power),
        ];
        Ok(phases.map(Step::from))
    }

    /// A gap may cost no more than staying awake, or sleeping through all of it.
    fn check_waste(
        &self,
        machine: &Machine,
        (start, end): (f64, f64),
        own: &[Step],
        verdict: &mut Verdict,
    ) {
        let may_stay_awake = !(machine.is_asleep && start == self.horizon.0);
        let mut least = if may_stay_awake { 0.0 } else { f64::INFINITY };
        if let Ok(throughout) = self.phases(machine, start, end) {
            least = least.min(self.cost_above_awake(&throughout));
        }
        let size = match &self.tariffs {
            Some((_, magnitudes)) => magnitudes.over(start, end),
            None => end - start,
        };
        let waste = self.cost_above_awake(own) - least;
        let precision = PROMISED + rounding(start, end) / (end - start);
        if waste > precision * highest_resting_power(self.problem, &self.sleep) * size {
            verdict.report(violation(
                ViolationKind::WastefulGap,
                machine.number,
                start,
                waste,
            ));
        }
    }

    fn cost_above_awake(&self, phases: &[Step]) -> f64 {
        let mut cost = 0.0;
        for phase in phases.iter().filter(|phase| phase.start < phase.end) {
            let priced_time = match self.tariffs {
                Some((tariff, _)) => tariff.over(phase.start, phase.end),
                None => phase.end - phase.start,
            };
            cost += (phase.value - self.problem.idle_power) * priced_time;
        }
        cost
    }
}

/// How far the length of a sleep may be off, since its start, its end and the two moments between
/// them are each rounded once.
fn rounding(start: f64, end: f64) -> f64 {
    4.0 * spacing(start.abs().max(end.abs()))
}

/// The most that a machine without a job can draw.
pub(super) fn highest_resting_power(problem: &Problem, sleep: &Sleep) -> f64 {
    let transitions = [sleep.down, sleep.up].into_iter().flatten();
    transitions.fold(problem.idle_power, |most, transition| {
        most.max(transition.power)
    })
}

fn misplaced(machine: usize, sleep: &SleepPeriod) -> Violation {
    let length = (sleep.end - sleep.start).abs();
    violation(ViolationKind::SleepOutsideGap, machine, sleep.start, length)
}

fn violation(kind: ViolationKind, machine: usize, time: f64, amount: f64) -> Violation {
    Violation {
        kind,
        job: 0,
        machine: Some(machine),
        time,
        amount,
    }
}
