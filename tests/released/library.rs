//! Every released item of the library, with its type and its traits. A break fails to compile.

use std::error::Error as StdError;
use std::fmt::Debug;
use std::hash::Hash;
use std::io;
use std::panic::{RefUnwindSafe, UnwindSafe};
use std::process::ExitCode;
use std::time::Instant;

use slackwatt::*;

type Pairs = Vec<(f64, f64)>;
type Steps = Vec<(f64, f64, f64)>;
type Checked = Result<Verdict, Error>;

const _: fn(&Problem, &Options) -> Result<Schedule, Error> = solve;
const _: fn(&Problem, &[Vec<Segment>], &Options) -> Checked = verify;
const _: fn(&[u8], &mut Vec<u8>) -> io::Result<u16> = solve_json;
const _: fn() -> ExitCode = cli::run;

const _: fn() -> Problem = Problem::new;
const _: fn(&mut Problem, usize) = Problem::add_machines;
const _: fn(&mut Problem, MachineGroup) = Problem::add_machines;
const _: fn(&mut Problem, Job) = Problem::add_job;
const _: fn(&mut Problem, Cost) -> CostId = Problem::add_cost;
const _: fn(&mut Problem, Cost) = Problem::set_default_cost;
const _: fn(&mut Problem, f64) = Problem::set_idle_power;
const _: fn(&mut Problem, Steps) = Problem::set_energy_prices;
const _: fn(&mut Problem, f64, f64, f64) = Problem::add_power_cap;
const _: fn(&mut Problem, usize, Hint) = Problem::set_hint;
const _: fn(&mut Problem, usize, Running) = Problem::set_running;

const _: fn(f64) -> Hint = Hint::new;
const _: fn(Hint, f64) -> Hint = Hint::with_speed;
const _: fn() -> Running = Running::new;
const _: fn(Running, f64) -> Running = Running::with_speed;
const _: fn(Running, Vec<usize>) -> Running = Running::with_machines;

const _: fn(f64, f64, f64) -> Job = Job::new;
const _: fn(Job, CostId) -> Job = Job::with_cost;
const _: fn(Job, usize) -> Job = Job::with_max_parallelism;
const _: fn(Job, f64) -> Job = Job::with_priority;
const _: fn(Job, u64) -> Job = Job::with_tie_break;

const _: CostId = CostId::DEFAULT;
const _: fn(f64, f64) -> Cost = Cost::power_law;
const _: [fn(Pairs) -> Cost; 2] = [Cost::polynomial, Cost::table];
const _: [fn(Cost, f64) -> Cost; 3] = [
    Cost::with_static_power,
    Cost::with_min_speed,
    Cost::with_max_speed,
];

const _: fn(usize) -> MachineGroup = MachineGroup::new;
const _: fn(MachineGroup, f64, f64) -> MachineGroup = MachineGroup::with_outage;

const _: fn() -> Options = Options::new;
const _: fn(Options, Solver) -> Options = Options::with_solver;
const _: fn(Options, Engine) -> Options = Options::with_engine;
const _: fn(Options, OnInfeasible) -> Options = Options::with_on_infeasible;
const _: fn(Options, bool) -> Options = Options::with_one_speed_per_job;
const _: fn(Options, usize) -> Options = Options::with_max_network_arcs;
const _: fn(Options, usize) -> Options = Options::with_max_segments;
const _: fn(Options, Stop) -> Options = Options::with_stop;
const _: [fn(Options, bool) -> Options; 2] = [Options::with_preemption, Options::with_segments];
const _: fn(Options, f64) -> Options = Options::with_effort;
const _: fn(Options, usize) -> Options = Options::with_max_price_pairs;

const _: fn() -> Stop = Stop::new;
const _: fn(Stop, Instant) -> Stop = Stop::with_deadline;
const _: fn(&Stop) = Stop::raise;

const _: fn(usize, f64, f64, f64) -> Segment = Segment::new;
const _: fn(&Verdict) -> bool = Verdict::is_valid;
const _: fn(Fault) -> Error = Error::from;

macro_rules! fields {
    ($($owner:ty { $($($field:ident),+: $kind:ty;)+ })+) => {
        $($($(const _: fn($owner) -> $kind = |value| value.$field;)+)+)+
    };
}

fields! {
    Schedule {
        solver: Solver;
        energy, idle_energy, lower_bound, gap: f64;
        jobs: Vec<JobPlan>;
        machines: Vec<Vec<Segment>>;
        unscheduled: Vec<Dropped>;
        summary: Summary;
        engine_takeovers: usize;
        status: Status;
        bill, idle_bill: Option<f64>;
        shadow_prices: Vec<ShadowPrice>;
    }
    JobPlan {
        job: usize;
        speed, processing_time, energy, start, finish, time_price: f64;
        bill, work_price: Option<f64>;
    }
    ShadowPrice { start, end, machine, power: f64; }
    Segment { job: usize; start, end, speed: f64; }
    Dropped { job: usize; reason: DropReason; }
    Summary {
        segments, preemptions, migrations: usize;
        peak_speed, peak_power, utilization: f64;
        energy_at_max_speed, savings, baseline_bill: Option<f64>;
        stopped_early: bool;
    }
    Fault { subject: Subject; field, message: String; }
    Conflict {
        jobs: Vec<usize>;
        required_time, available_time, start, end: f64;
        speedup_needed: Option<f64>;
    }
    Verdict {
        violations: Vec<Violation>;
        violation_count: usize;
        energy, optimal_energy, excess, bill, optimal_bill: Option<f64>;
        relaxation: Option<Relaxation>;
        unscheduled: Vec<usize>;
    }
    Violation { kind: ViolationKind; job: usize; machine: Option<usize>; time, amount: f64; }
}

const _: fn(Vec<Fault>) -> Error = Error::Invalid;
const _: fn(Conflict) -> Error = Error::Infeasible;
const _: fn(Vec<Dropped>) -> Error = Error::NoPlanFound;
const _: fn(String) -> Error = Error::Unsound;
const _: fn(Error) -> Option<(Limit, usize)> = |error| match error {
    Error::TooLarge { limit, allowed, .. } => Some((limit, allowed)),
    _ => None,
};
const _: [fn(usize) -> Subject; 2] = [Subject::Job, Subject::Machines];
const _: fn(CostId) -> Subject = Subject::Cost;

macro_rules! variants {
    ($($owner:ident: $($variant:ident),+;)+) => {
        $($(const _: $owner = $owner::$variant;)+)+
    };
}

variants! {
    Error: Stopped;
    Subject: Problem;
    Limit: NetworkArcs, Segments, PricePairs;
    Status: Optimal, Feasible;
    Relaxation: Preemption, CostsApart;
    Solver: SingleMachine, ParallelJobDependent, ParallelCommonCost, Batch;
    Engine: Auto, Network;
    OnInfeasible: Reject, Drop;
    DropReason: NoMachine, WindowTooShort, Crowded, EmptyWindow, TooWide, TooFewMachines, PowerCap,
        CapBelowIdle, CannotContinue, NoRoomFound;
    ViolationKind: EmptySegment, BeforeRelease, AfterDeadline, InOutage, Overlap, SpeedNotAllowed,
        TooManyMachines, SpeedChanges, WorkMissing, WorkExceeded, NotOneBlock, TooFewMachines,
        RunningJobPaused, RunningJobChangesSpeed, RunningJobMoved, OverPowerCap, IdleOverPowerCap;
}

/// Every type is also held to the traits that all of them have.
macro_rules! traits {
    ($([$($bound:ident),*]: $($owner:ty),+;)+) => {$(
        const _: () = {
            const fn has<T>()
            where
                T: Debug + Clone + Send + Sync + Unpin + UnwindSafe + RefUnwindSafe $(+ $bound)*,
            {
            }
            $(has::<$owner>();)+
        };
    )+};
}

traits! {
    [Default]: Problem, Options, Stop, Engine, OnInfeasible, Summary, Verdict, Running;
    [PartialEq]: Cost, MachineGroup, Schedule, Conflict, Verdict, Error, Running;
    [PartialEq, Copy]: Job, JobPlan, Segment, Summary, Violation, Hint, ShadowPrice;
    [Eq, Copy]: Solver, Engine, OnInfeasible, Subject, Limit, Dropped, DropReason, ViolationKind;
    [Eq, Copy]: Status, Relaxation;
    [Eq, Copy, Hash]: CostId;
    [Eq]: Fault;
    [StdError]: Error, Fault, Limit, DropReason, ViolationKind;
}
