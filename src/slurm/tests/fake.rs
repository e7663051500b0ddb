//! Slurm as far as its programs show it, with a clock and a queue that tests control.

use std::cell::RefCell;

use crate::slurm::tools::{Invocation, Tools};
use crate::slurm::{Error, Time};

/// 2027-01-15 12:00 UTC.
pub const NOON: Time = 1_800_014_400;
const TOP_KILOHERTZ: i64 = 2_400_000;

#[derive(Debug, Clone, Default, PartialEq)]
pub struct Job {
    pub id: String,
    pub user: u32,
    pub name: String,
    pub comment: Option<String>,
    pub admin_comment: Option<String>,
    pub hold: Option<&'static str>,
    pub partition: &'static str,
    pub nodes: usize,
    pub limit: Option<i64>,
    /// The minutes that it really needs at top speed.
    pub needs: i64,
    pub begin: Option<Time>,
    pub deadline: Option<Time>,
    pub dependency: Option<String>,
    pub reservation: Option<&'static str>,
    pub throttle: Option<usize>,
    /// When, on which nodes, and at what frequency.
    pub started: Option<(Time, &'static str, Option<i64>)>,
}

impl Job {
    /// The recorded frequency, whatever the prolog would make of it.
    pub fn kilohertz(&self) -> Option<i64> {
        let (_, rest) = self.admin_comment.as_ref()?.split_once("khz=")?;
        rest.split(',').next()?.parse().ok()
    }

    pub fn start(&mut self, now: Time, nodes: &'static str) {
        self.started = Some((now, nodes, self.kilohertz()));
    }

    pub fn has_time_enough(&self) -> bool {
        let frequency = self.started.map_or(self.kilohertz(), |started| started.2);
        let frequency = frequency.unwrap_or(TOP_KILOHERTZ);
        (self.limit).is_none_or(|limit| limit * frequency >= self.needs * TOP_KILOHERTZ)
    }

    fn field(&self, name: &str) -> String {
        let text = |text: Option<&str>| text.unwrap_or("(null)").to_owned();
        let time = |time: Option<Time>| time.map_or("N/A".to_owned(), |time| time.to_string());
        let start = self.started.map(|started| started.0).or(self.begin);
        match name {
            "JobArrayID" => self.id.clone(),
            "JobID" => self.id.replace(['_', '+'], "000"),
            "UserID" => self.user.to_string(),
            "State" => text(Some(self.started.map_or("PENDING", |_| "RUNNING"))),
            "Reason" => text(self.hold.or(Some("None"))),
            "PriorityLong" => u8::from(self.hold.is_none()).to_string(),
            "Partition" => self.partition.to_owned(),
            "NumNodes" | "NumCPUs" => self.nodes.to_string(),
            "OverSubscribe" => "OK".to_owned(),
            "NodeList" => self.started.map_or("", |started| started.1).to_owned(),
            "SchedNodes" => text(None),
            "Reservation" => text(self.reservation),
            "Dependency" => text(self.dependency.as_deref()),
            "TimeLimit" => self.limit.map_or("UNLIMITED".to_owned(), |minutes| {
                format!("{}:{:02}:00", minutes / 60, minutes % 60)
            }),
            "SubmitTime" => NOON.to_string(),
            "EligibleTime" => time(self.begin),
            "StartTime" => time(start),
            "EndTime" => time(
                start
                    .zip(self.limit)
                    .map(|(start, limit)| start + 60 * limit),
            ),
            "Deadline" => time(self.deadline),
            "Comment" => text(self.comment.as_deref()),
            "admin_comment" => text(self.admin_comment.as_deref()),
            "Name" => self.name.clone(),
            _ => panic!("squeue has no field {name}"),
        }
    }
}

/// Returns false if it kills the client.
type Event = dyn FnMut(&mut Cluster) -> bool;

#[derive(Default)]
pub struct Cluster {
    pub now: Time,
    pub jobs: Vec<Job>,
    /// Of n1, n2 and so on, which have two processors each.
    pub node_states: Vec<&'static str>,
    pub longest_limit: &'static str,
    pub prolog: &'static str,
    pub user: u32,
    pub reservations: String,
    /// How many processes have been run that change jobs.
    pub changes: usize,
    /// Happens before each of those.
    pub meanwhile: Option<Box<Event>>,
}

impl Cluster {
    pub fn job(&mut self, id: &str) -> &mut Job {
        self.jobs.iter_mut().find(|job| job.id == id).unwrap()
    }

    fn squeue(&self, invocation: &Invocation) -> String {
        let Some((_, format)) = &invocation.variable else {
            // An array hides its throttle once its tasks have been changed.
            let whole = self.jobs.iter().filter(|job| job.admin_comment.is_none());
            let line =
                |job: &Job| Some(format!("{}%{}\n", job.id.replace('_', " "), job.throttle?));
            return whole.filter_map(line).collect();
        };
        let row = |job: &Job| {
            let fields = format
                .split(',')
                .map(|field| field.split_once(":0").unwrap());
            let cells = fields.map(|(name, suffix)| job.field(name) + suffix);
            cells.collect::<String>() + "\n"
        };
        self.jobs.iter().map(row).collect()
    }

    fn sinfo(&self) -> String {
        let states = (1..).zip(&self.node_states);
        let rows =
            states.map(|(n, state)| format!("main* n{n} 2 {state} {} up NO\n", self.longest_limit));
        rows.collect::<String>() + "other n1 2 idle infinite up NO\n"
    }

    fn change(&mut self, words: &[&str]) -> Result<(), Error> {
        let refusal = |text: &str| Err(Error::Failed(text.to_owned()));
        let id = words[1].trim_start_matches("JobId=");
        let Some(job) = self.jobs.iter_mut().find(|job| job.id == id) else {
            return refusal("Invalid job id specified");
        };
        assert!(self.user == 0 || self.user == job.user);
        let mut begin = None;
        match words[0] {
            "release" => job.hold = None,
            verb => assert_eq!(verb, "update"),
        }
        for word in &words[2..] {
            match word.split_once('=').unwrap() {
                ("AdminComment", text) if self.user == 0 => job.admin_comment = Some(text.into()),
                ("Comment", text) => job.comment = Some(text.into()),
                ("TimeLimit", minutes) if self.user == 0 => job.limit = minutes.parse().ok(),
                ("StartTime", time) => begin = time.strip_prefix("uts").unwrap().parse().ok(),
                _ => return refusal("Access/permission denied"),
            }
        }
        // As in Slurm, the other fields have been set by now.
        if begin.is_some() && job.started.is_some() {
            return refusal("Job is no longer pending execution");
        }
        job.begin = begin.map(|begin: Time| begin.max(self.now)).or(job.begin);
        Ok(())
    }

    fn scontrol(&mut self, commands: &[Vec<&str>]) -> Result<String, Error> {
        if let Some(mut meanwhile) = self.meanwhile.take() {
            let is_alive = meanwhile(self);
            self.meanwhile = Some(meanwhile);
            if !is_alive {
                return Err(Error::Hung("killed".to_owned()));
            }
        }
        self.changes += 1;
        let results: Vec<_> = commands.iter().map(|words| self.change(words)).collect();
        results.into_iter().collect::<Result<(), _>>()?;
        Ok(String::new())
    }
}

impl Tools for RefCell<Cluster> {
    fn run(&self, invocation: &Invocation) -> Result<String, Error> {
        let cluster = &mut *self.borrow_mut();
        let args: Vec<_> = invocation.args.iter().map(String::as_str).collect();
        Ok(match (invocation.program, &args[..]) {
            ("id", _) => cluster.user.to_string(),
            ("squeue", _) => cluster.squeue(invocation),
            ("sinfo", _) => cluster.sinfo(),
            (_, ["show", "config"]) => format!(
                "SlurmUser = slurm(64030)\nTaskPlugin = task/affinity\nTaskProlog = {}\n",
                cluster.prolog
            ),
            (_, ["show", "assoc_mgr", _]) => {
                "UserName=op(8) DefAccount=a DefWckey=(null) AdminLevel=Operator\n".to_owned()
            }
            (_, [_, "show", "reservation"]) => cluster.reservations.clone(),
            (_, []) => {
                let lines = invocation.script.as_ref().unwrap().lines();
                let commands: Vec<_> = lines.map(|line| line.split(' ').collect()).collect();
                cluster.scontrol(&commands)?
            }
            _ => cluster.scontrol(&[args])?,
        })
    }

    fn now(&self) -> Time {
        self.borrow().now
    }
}
