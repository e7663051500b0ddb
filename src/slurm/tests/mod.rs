//! The client against a fake Slurm. `.ci/slurm` holds the same rules against a real one.
//!
//! Unless a test says otherwise there are four nodes, jobs take an hour, and energy is cheap from
//! four to six hours after noon. An hour's job is then cheapest at half speed, filling that period.

mod backstops;
mod fake;
mod frequencies;
mod interference;
mod opting_in;
mod planning;
mod released;
mod settings;
mod steadiness;

use std::cell::{RefCell, RefMut};
use std::io;
use std::path::Path;

use clap::Parser;

use super::picture::Picture;
use super::triage::triage;
use super::{Error, Outcome, Pass, Planning, Report, Why, apply, read, site};
use crate::import::{Files, Flags, Per};
use crate::policy::{self, InProcess, Reason, Settings, Time};
use fake::{Cluster, Job, NOON};

const HOUR: Time = 3600;
const CHEAP: Time = NOON + 4 * HOUR;
const HALF_SPEED: i64 = 1_200_000;
const SLOW_AND_CHEAP: (Option<Time>, Option<i64>, Option<i64>) =
    (Some(CHEAP), Some(120), Some(HALF_SPEED));
const POWER: &str = "frequency (MHz),power (W)\nidle,50\n1200,80\n1800,110\n2400,200\n";

#[derive(Parser)]
struct Line {
    #[command(flatten)]
    flags: Flags,
}

struct Site {
    cluster: RefCell<Cluster>,
    /// By hour from noon.
    prices: Vec<f64>,
    flags: String,
    per: Per,
    power: &'static str,
    settings: Settings,
    notes: Vec<String>,
}

impl Files for Site {
    fn bytes(&self, path: &Path) -> io::Result<Vec<u8>> {
        let rows = (0..).zip(&self.prices).map(|(hour, price)| {
            let start = jiff::Timestamp::from_second(NOON + hour * HOUR).unwrap();
            format!("{start},{price}\n")
        });
        Ok(match path.to_str() {
            Some("power.csv") => self.power.into(),
            _ => format!("start,price (EUR/MWh)\n{}", rows.collect::<String>()).into(),
        })
    }
}

/// A day of prices, with two cheap hours.
fn cheap_from(hour: usize) -> Vec<f64> {
    let mut prices = vec![100.0; 24];
    prices[hour..hour + 2].fill(10.0);
    prices
}

fn unmarked(id: &str) -> Job {
    Job {
        id: id.to_owned(),
        user: 7,
        partition: "main",
        nodes: 1,
        limit: Some(60),
        needs: 60,
        ..Job::default()
    }
}

fn marked(id: &str, comment: &str) -> Job {
    Job {
        comment: Some(comment.to_owned()),
        hold: Some("JobHeldUser"),
        ..unmarked(id)
    }
}

/// A job that accepts twelve hours of delay.
fn patient(id: &str, nodes: usize) -> Job {
    Job {
        nodes,
        ..marked(id, "slackwatt=12h")
    }
}

/// A job that is due at ten in the evening.
fn due(id: &str) -> Job {
    Job {
        deadline: Some(NOON + 10 * HOUR),
        ..marked(id, "slackwatt")
    }
}

impl Site {
    fn new(jobs: impl IntoIterator<Item = Job>) -> Self {
        Self {
            cluster: RefCell::new(Cluster {
                now: NOON,
                jobs: jobs.into_iter().collect(),
                node_states: vec!["idle"; 4],
                longest_limit: "infinite",
                prolog: "/etc/slurm/slackwatt-task-prolog",
                ..Cluster::default()
            }),
            prices: cheap_from(4),
            flags: "--cost power.csv --prices prices.csv".to_owned(),
            per: Per::Node,
            power: POWER,
            settings: Settings {
                effort: Some(0.02),
                ..Settings::default()
            },
            notes: Vec::new(),
        }
    }

    fn slurm(&self) -> RefMut<'_, Cluster> {
        self.cluster.borrow_mut()
    }

    fn job(&self, id: &str) -> RefMut<'_, Job> {
        RefMut::map(self.slurm(), |cluster| cluster.job(id))
    }

    fn jobs(&self) -> Vec<Job> {
        self.slurm().jobs.clone()
    }

    /// A job's start, limit and frequency.
    fn terms(&self, id: &str) -> (Option<Time>, Option<i64>, Option<i64>) {
        let job = self.job(id);
        (job.begin, job.limit, job.kilohertz())
    }

    fn pass(&self) -> Pass {
        Pass::read(&self.cluster, None, self.per).unwrap()
    }

    fn flags(&self) -> Flags {
        Line::parse_from(["slurm"].into_iter().chain(self.flags.split_whitespace())).flags
    }

    /// What the policy is shown.
    fn picture(&self) -> (policy::Queue, policy::Site) {
        let cluster = read::Cluster::read(&self.cluster, None, self.per).unwrap();
        let (site, _) = site::read(&cluster, &self.flags(), self, &mut Vec::new()).unwrap();
        let queue = Picture::new(&cluster, &site, &mut triage(&cluster)).queue;
        (queue, site)
    }

    fn assert_noted(&self, text: &str) {
        let is_noted = self.notes.iter().any(|note| note.contains(text));
        assert!(is_noted, "{text} in {:?}", self.notes);
    }

    fn try_plan(&mut self) -> Result<Report, Error> {
        let planning = Planning {
            flags: &self.flags(),
            files: self,
            settings: self.settings,
            planner: &InProcess,
        };
        let mut notes = Vec::new();
        let report = self.pass().plan(&planning, &mut notes);
        self.notes = notes;
        report
    }

    fn carry_out(&self, mut report: Report) -> Report {
        assert_eq!(apply(&self.cluster, &mut report), Ok(Vec::new()));
        report
    }

    /// Applies, and checks that doing so again would change nothing.
    fn apply(&mut self) -> Report {
        let report = self.try_plan().unwrap();
        let report = self.carry_out(report);
        let again = self.try_plan().unwrap();
        let changed = again.rows.iter().find(|row| row.change.is_some());
        assert!(changed.is_none(), "{changed:#?}");
        report
    }

    fn release(&self) -> Report {
        self.carry_out(self.pass().release())
    }

    /// Checks that a job runs as soon as Slurm likes, on its own terms.
    fn assert_left(&self, report: &Report, id: &str, why: Why) {
        assert_eq!(outcome(report, id), Outcome::Left(why));
        let now = self.slurm().now;
        let job = self.job(id);
        assert!(job.begin.is_none_or(|begin| begin <= now), "{job:?}");
        assert!(job.limit.is_none_or(|limit| limit == job.needs), "{job:?}");
        assert_eq!((job.hold, job.kilohertz()), (None, None));
    }
}

fn outcome(report: &Report, id: &str) -> Outcome {
    let row = report.rows.iter().find(|row| row.id == id);
    row.unwrap().outcome
}
