//! Small queues whose decisions can be worked out by hand.
//!
//! There are four machines, jobs take an hour, and energy is cheap from hour 4 to hour 6. Beyond
//! idling a machine draws 150, or 30 at half speed. So a job is cheapest at half speed, filling
//! the cheap period.

use fastrand::Rng;

use super::*;
use crate::{Options, Problem, Sleep};

const NOW: Time = 20_000 * DAY;
const CHEAP: Time = NOW + 4 * HOUR;
const HALF_SPEED: usize = 2;
const SLOW_AND_CHEAP: Plan = Plan {
    start: CHEAP,
    level: HALF_SPEED,
};

struct Case {
    queue: Queue,
    site: Site,
    settings: Settings,
    notes: Vec<String>,
}

fn unmarked(machines: usize, limit: Time) -> WaitingJob {
    WaitingJob {
        machines,
        own_limit: Some(limit),
        earliest: NOW,
        ..WaitingJob::default()
    }
}

fn marked(machines: usize, delay: Option<Time>, deadline: Option<Time>) -> WaitingJob {
    WaitingJob {
        deadline,
        mark: Some(Mark {
            since: NOW,
            delay,
            longest_limit: Some(HORIZON),
            may_have_backstop: true,
            plan: None,
        }),
        ..unmarked(machines, HOUR)
    }
}

fn patient(machines: usize) -> WaitingJob {
    marked(machines, Some(12 * HOUR), None)
}

fn running(machines: usize, limit: Time) -> RunningJob {
    RunningJob {
        machines,
        start: NOW,
        end: Some(NOW + limit),
        level: 0,
        is_marked: true,
    }
}

fn hourly(first: Time, prices: impl IntoIterator<Item = f64>) -> Option<Vec<PriceStep>> {
    let starts = (first..).step_by(HOUR as usize);
    let step = |(start, price)| PriceStep {
        start,
        end: start + HOUR,
        price,
    };
    Some(starts.zip(prices).map(step).collect())
}

fn day() -> impl Iterator<Item = f64> {
    (0..24).map(|hour| if (4..6).contains(&hour) { 10.0 } else { 100.0 })
}

impl Case {
    fn new(waiting: impl IntoIterator<Item = WaitingJob>) -> Self {
        let level = |(pace, power)| Level {
            pace,
            power,
            kilohertz: None,
        };
        Self {
            queue: Queue {
                now: NOW,
                machines: 4,
                waiting: waiting.into_iter().collect(),
                keeps_age: true,
                ..Queue::default()
            },
            site: Site {
                levels: [(1.0, 200.0), (4.0 / 3.0, 110.0), (2.0, 80.0)]
                    .map(level)
                    .into(),
                idle_power: 50.0,
                power_cap: None,
                prices: hourly(NOW, day()),
                sleep: None,
            },
            settings: Settings::default(),
            notes: Vec::new(),
        }
    }

    /// Makes a pass and stores its decisions, as a driver does.
    fn pass(&mut self, planner: &dyn Planner) -> Vec<Option<Decision>> {
        let (queue, site) = (&mut self.queue, &self.site);
        for job in &mut queue.waiting {
            job.earliest = job.earliest.max(queue.now);
        }
        let decisions = decide(queue, site, &self.settings, planner, &mut self.notes).unwrap();
        queue.last_search = Some(Search::current(queue, site));
        for (job, decision) in queue.waiting.iter_mut().zip(&decisions) {
            match (*decision, &mut job.mark) {
                (Some(Decision::Planned { plan, backstop, .. }), Some(mark)) => {
                    (mark.plan, job.backstop) = (Some(plan), backstop);
                }
                (Some(Decision::Left(reason)), mark) if reason.is_final() => *mark = None,
                (_, Some(mark)) => mark.plan = None,
                _ => {}
            }
        }
        decisions
    }

    /// Also checks that a second pass would change nothing.
    fn apply(&mut self) -> Vec<Option<Decision>> {
        let decisions = self.pass(&InProcess);
        let before = format!("{:?}", self.queue);
        self.pass(&InProcess);
        assert_eq!(format!("{:?}", self.queue), before);
        decisions
    }

    fn plan(&self, job: usize) -> Plan {
        self.queue.waiting[job].mark.unwrap().plan.unwrap()
    }

    fn planned(mut self, job: usize) -> Plan {
        self.apply();
        self.plan(job)
    }

    fn end(&self, job: usize) -> Time {
        let (plan, own) = (self.plan(job), self.queue.waiting[job].own_limit.unwrap());
        plan.start + self.site.levels[plan.level].limit(own)
    }
}

#[test]
fn a_job_is_slowed_into_the_cheap_period_and_its_saving_is_the_closed_form() {
    let saving = Saving {
        energy: 2.0 * (150.0 - 60.0) * 3600.0,
        bill: Some(2.0 * (15_000.0 - 600.0) * 3600.0),
        baseline: 2.0 * 20_000.0 * 3600.0,
    };
    let expected = Decision::Planned {
        plan: SLOW_AND_CHEAP,
        backstop: None,
        saving: Some(saving),
    };
    let mut case = Case::new([patient(2), unmarked(1, HOUR)]);
    assert_eq!(case.apply(), [Some(expected), None]);
    assert!(case.notes.is_empty());
}

#[test]
fn a_job_that_gains_nothing_by_waiting_stays_in_line_for_good() {
    let mut case = Case::new([patient(4), patient(4)]);
    case.site.prices = hourly(NOW, [100.0; 24]);
    case.apply();
    case.site.prices = hourly(NOW, day());
    case.queue.now += HOUR;
    case.apply();
    assert_eq!([0, 1].map(|job| case.plan(job).start), [NOW; 2]);
}

#[test]
fn no_unmarked_job_waits_for_a_slowed_one() {
    let mut case = Case::new([patient(4), unmarked(1, HOUR)]);
    case.site.prices = None;
    assert_eq!(
        case.planned(0),
        Plan {
            start: NOW,
            level: 0
        }
    );
    let mut case = Case::new([patient(3), unmarked(1, HOUR)]);
    case.site.prices = None;
    assert_eq!(
        case.planned(0),
        Plan {
            start: NOW,
            level: HALF_SPEED
        }
    );
}

#[test]
fn a_job_with_a_deadline_is_deferred_only_behind_a_backstop() {
    let urgent = marked(4, None, Some(NOW + 10 * HOUR));
    let mut case = Case::new([urgent.clone()]);
    case.apply();
    assert_eq!(case.plan(0), SLOW_AND_CHEAP);
    // It ends a tenth of the ten hours before the deadline.
    let backstop = Some(Backstop {
        start: NOW + 7 * HOUR,
        end: NOW + 9 * HOUR,
    });
    assert_eq!(case.queue.waiting[0].backstop, backstop);

    case.queue.now = CHEAP + HOUR;
    case.queue.running.push(running(1, 7 * HOUR));
    case.apply();
    assert_eq!(
        case.queue.waiting[0].backstop, backstop,
        "it stays until the job starts"
    );

    let mut case = Case::new([urgent]);
    case.queue.waiting[0]
        .mark
        .as_mut()
        .unwrap()
        .may_have_backstop = false;
    assert_eq!(case.planned(0).start, NOW);
}

#[test]
fn a_setting_gives_a_delay_a_backstop_too() {
    let mut case = Case::new([patient(4)]);
    case.settings.backstops_for_delays = true;
    case.apply();
    let backstop = Backstop {
        start: NOW + 11 * HOUR,
        end: NOW + 13 * HOUR,
    };
    assert_eq!(case.queue.waiting[0].backstop, Some(backstop));
}

#[test]
fn a_deferred_job_is_released_when_a_newcomer_could_make_it_late() {
    let mut case = Case::new([patient(4)]);
    case.apply();
    case.queue.now += HOUR;
    case.queue.waiting.push(unmarked(1, HOUR));
    case.apply();
    assert_eq!(case.plan(0), SLOW_AND_CHEAP);
    case.queue.waiting.push(unmarked(1, 13 * HOUR));
    assert_eq!(case.planned(0).start, NOW + HOUR);
}

#[test]
fn a_slowed_job_in_line_gets_faster_as_its_time_runs_out() {
    let mut case = Case::new([marked(1, Some(HOUR), None)]);
    case.site.prices = None;
    for (minutes, level) in [(0, HALF_SPEED), (30, 1), (50, 0)] {
        case.queue.now = NOW + minutes * MINUTE;
        case.apply();
        assert_eq!(case.plan(0), Plan { start: NOW, level });
    }
    case.queue.now = NOW + 61 * MINUTE;
    assert_eq!(case.apply(), [Some(Decision::Left(Reason::Late))]);
}

#[test]
fn a_fuller_cluster_slows_and_defers_less() {
    // The other jobs leave a machine free, so the room is the same and only the pressure differs.
    let plan_beside = |others: usize, is_marked: bool| {
        let mut case = Case::new([marked(1, Some(DAY), None)]);
        case.site.prices = hourly(NOW, day().map(|price| price.max(70.0)).chain([100.0]));
        let other = RunningJob {
            is_marked,
            ..running(1, 2 * DAY)
        };
        case.queue.running = vec![other; others];
        case.planned(0)
    };
    assert_eq!(plan_beside(0, true), SLOW_AND_CHEAP);
    assert_eq!(
        plan_beside(3, true),
        Plan {
            start: NOW,
            level: 1
        }
    );
    assert_eq!(
        plan_beside(3, false),
        Plan {
            start: NOW,
            level: 0
        }
    );
}

#[test]
fn past_the_last_price_a_forecast_is_used_and_said_to_be() {
    let mut case = Case::new([patient(1)]);
    case.site.prices = hourly(NOW - DAY, day().chain([100.0]));
    case.apply();
    assert_eq!(case.plan(0), SLOW_AND_CHEAP);
    assert!(case.notes[0].contains("last 7 days"), "{:?}", case.notes);

    case.queue.now += 2 * HOUR;
    case.queue.waiting.push(patient(1));
    assert_eq!(case.apply()[1], Some(Decision::Left(Reason::BeyondPrices)));
    assert_eq!(case.plan(0), SLOW_AND_CHEAP);
}

#[test]
fn a_plan_is_changed_only_for_a_real_gain() {
    let mut case = Case::new([patient(1)]);
    case.apply();
    for (price, start) in [(9.95, CHEAP), (9.5, NOW + 8 * HOUR)] {
        case.site.prices.as_mut().unwrap()[8..10]
            .iter_mut()
            .for_each(|step| step.price = price);
        case.apply();
        assert_eq!(case.plan(0).start, start);
    }
}

#[test]
fn sleep_makes_a_busy_machine_dearer_and_its_boot_is_allowed_for() {
    let mut case = Case::new([marked(1, Some(3 * HOUR), None)]);
    case.site.prices = hourly(NOW, (0..24).map(|hour| 0.9_f64.powi(hour)));
    case.site.sleep = Some(Sleep::new(0.0).with_up(600.0, 100.0));
    case.apply();
    // The whole draw now counts, and 110 × 4/3 is less than 80 × 2.
    assert_eq!(case.plan(0).level, 1);
    assert_eq!(case.end(0), NOW + 4 * HOUR - 600);
}

#[test]
fn a_cap_puts_jobs_one_after_the_other() {
    let mut case = Case::new([patient(2), patient(2)]);
    case.site.levels.truncate(1);
    (case.site.prices, case.site.power_cap) = (None, Some(500.0));
    case.apply();
    let mut starts = [0, 1].map(|job| case.plan(job).start);
    starts.sort_unstable();
    assert_eq!(starts, [NOW, NOW + HOUR]);
}

#[test]
fn jobs_that_follow_each_other_are_planned_in_order() {
    let after_the_first = |job| WaitingJob {
        after: vec![0],
        ..job
    };
    let mut case = Case::new([patient(1), after_the_first(patient(1))]);
    case.site.levels.truncate(1);
    case.apply();
    assert_eq!(
        [0, 1].map(|job| case.plan(job).start),
        [CHEAP, CHEAP + HOUR]
    );

    let follower = after_the_first(unmarked(1, HOUR));
    assert_eq!(
        Case::new([patient(1), follower.clone()]).planned(0),
        SLOW_AND_CHEAP
    );
    let deadline = Some(NOW + DAY);
    let mut case = Case::new([
        patient(1),
        WaitingJob {
            deadline,
            ..follower
        },
    ]);
    assert_eq!(case.apply()[0], Some(Decision::Left(Reason::Awaited)));
    let case = Case::new([patient(1), after_the_first(marked(1, None, deadline))]);
    assert_eq!(case.planned(0).start, NOW);
}

#[test]
fn a_job_that_cannot_be_planned_is_left_with_its_reason() {
    let endless = WaitingJob {
        own_limit: None,
        ..unmarked(1, 0)
    };
    let mut far_off = patient(1);
    (far_off.earliest, far_off.mark.as_mut().unwrap().since) = (NOW + HORIZON, NOW + HORIZON);
    let mut case = Case::new([
        patient(4),
        marked(1, None, Some(NOW + HOUR + MINUTE)),
        WaitingJob {
            after: vec![4],
            ..patient(1)
        },
        far_off,
        endless,
    ]);
    case.queue.outages.push(Outage {
        start: NOW,
        end: None,
        machines: 1,
    });
    let reasons = [
        Reason::NoRoom,
        Reason::TooTight,
        Reason::Dependent,
        Reason::BeyondPrices,
    ];
    assert_eq!(
        case.apply()[..4],
        reasons.map(|reason| Some(Decision::Left(reason)))
    );
}

#[test]
fn no_answer_of_a_server_makes_a_job_late() {
    struct Always(f64, f64);
    impl Planner for Always {
        fn plan(&self, problem: &Problem, _: &Options) -> Result<Vec<Option<Run>>, String> {
            let run = Run {
                start: self.0,
                finish: self.0,
                speed: self.1,
            };
            Ok(vec![Some(run); problem.jobs.len()])
        }
    }
    let too_late = (CHEAP + DAY) as f64;
    for answer in [
        Always(too_late, 1.0),
        Always(f64::NAN, 1.0),
        Always(1e300, 1.0),
        Always(CHEAP as f64, 0.01),
    ] {
        let mut case = Case::new([patient(1)]);
        case.site.power_cap = Some(1000.0);
        case.pass(&answer);
        assert_eq!(
            case.plan(0),
            Plan {
                start: NOW,
                level: 0
            }
        );
    }
}

#[test]
fn crowded_queues_keep_every_promise_and_are_then_left_alone() {
    let (mut deferred, mut backstops) = (0, 0);
    for seed in 0..40 {
        let rng = &mut Rng::with_seed(seed);
        let jobs = (0..rng.usize(2..14)).map(|_| {
            let (machines, time) = (rng.usize(1..=3), rng.i64(3..20) * HOUR);
            let job = match rng.u8(..5) {
                0 => unmarked(machines, 0),
                1 | 2 => marked(machines, Some(time), None),
                _ => marked(machines, None, Some(NOW + time)),
            };
            WaitingJob {
                own_limit: Some(rng.i64(1..150) * MINUTE),
                ..job
            }
        });
        let mut case = Case::new(jobs.collect::<Vec<_>>());
        case.site.prices = hourly(NOW, (0..24).map(|_| 100.0 * rng.f64() - 10.0));
        case.site.power_cap = (seed % 4 == 0).then_some(650.0);
        case.apply();
        let mut reserved = Room::new(NOW, 4, std::iter::empty());
        for (position, job) in case.queue.waiting.iter().enumerate() {
            let Some(Mark {
                plan: Some(plan),
                delay,
                ..
            }) = job.mark
            else {
                continue;
            };
            let by_delay = delay.map(|delay| NOW + delay + job.own_limit.unwrap());
            assert!(
                case.end(position) <= by_delay.or(job.deadline).unwrap(),
                "seed {seed}"
            );
            let needs_backstop = plan.start > NOW && job.deadline.is_some();
            assert_eq!(job.backstop.is_some(), needs_backstop, "seed {seed}");
            if let Some(Backstop { start, end }) = job.backstop {
                assert!(plan.start <= start && Some(end + LEAST_MARGIN) <= job.deadline);
                assert_eq!(end - start, case.end(position) - plan.start);
                assert!(reserved.fits(start, end, job.machines), "seed {seed}");
                reserved.take(start, end, job.machines);
                backstops += 1;
            }
            deferred += usize::from(plan.start > NOW);
        }
    }
    assert!(
        deferred > 40 && backstops > 20,
        "only {deferred} and {backstops}"
    );
}

/// Starts the first two jobs of a problem at these times, at top speed.
struct StartsAt([Time; 2]);

impl Planner for StartsAt {
    fn plan(&self, _: &Problem, _: &Options) -> Result<Vec<Option<Run>>, String> {
        let run = |start: Time| Run {
            start: start as f64,
            finish: (start + HOUR) as f64,
            speed: 1.0,
        };
        Ok(self.0.map(run).map(Some).into())
    }
}

#[test]
fn a_job_does_not_move_up_into_the_dear_hour_that_a_deferred_one_leaves() {
    let mut case = Case::new([patient(4), patient(4)]);
    let prices = (0..24).map(|hour| if (1..3).contains(&hour) { 10.0 } else { 100.0 });
    case.site.prices = hourly(NOW, prices);
    // The second job is planned where the untouched line has it, behind the first.
    case.pass(&StartsAt([NOW + 2 * HOUR, NOW + HOUR]));
    assert_eq!(case.plan(0).start, NOW + 2 * HOUR);
    assert_eq!(case.plan(1).start, NOW + HOUR);
}
