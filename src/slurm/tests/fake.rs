//! Slurm as far as its programs show it, with a clock and a queue that tests control.

use std::cell::RefCell;

use crate::policy::Time;
use crate::slurm::Error;
use crate::slurm::tools::{Invocation, Tools};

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
    pub reservation: Option<String>,
    pub nice: i64,
    /// Values of squeue's fields, in place of the usual ones.
    pub shown: Vec<(&'static str, String)>,
    pub excluded: &'static str,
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

    pub fn showing(mut self, field: &'static str, value: impl ToString) -> Self {
        self.shown.push((field, value.to_string()));
        self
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
        if let Some((_, value)) = self.shown.iter().find(|(field, _)| *field == name) {
            return value.clone();
        }
        match name {
            "Account" | "QOS" => "normal".to_owned(),
            "Nice" => self.nice.to_string(),
            "RestartCnt" => "0".to_owned(),
            "BatchFlag" | "NumTasks" => "1".to_owned(),
            "Sockets" => "*".to_owned(),
            "Feature" | "Licenses" => text(None),
            "ReqNodes" => String::new(),
            "AccrueTime" => time(self.hold.is_none().then(|| self.begin.unwrap_or(NOON))),
            _ if name.starts_with("tres-") => "N/A".to_owned(),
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
            "Reservation" => text(self.reservation.as_deref()),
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
    /// Lines of `scontrol show reservation`.
    pub reservations: Vec<String>,
    pub refuses_reservations: bool,
    /// Lines of `scontrol show config`, which go before the usual ones.
    pub config: &'static str,
    pub partition_settings: &'static str,
    /// Lines of `scontrol show assoc_mgr`. Without them the call fails.
    pub limits: &'static str,
    pub gres: &'static str,
    /// The seconds that each call takes.
    pub slowness: Time,
    pub whole_queues_read: usize,
    /// How many processes have been run that change jobs.
    pub changes: usize,
    /// Happens before each of those.
    pub meanwhile: Option<Box<Event>>,
}

impl Cluster {
    pub fn job(&mut self, id: &str) -> &mut Job {
        self.jobs.iter_mut().find(|job| job.id == id).unwrap()
    }

    fn squeue(&mut self, invocation: &Invocation) -> String {
        let Some((_, format)) = &invocation.variable else {
            // An array hides its throttle once its tasks have been changed.
            let whole = self.jobs.iter().filter(|job| job.admin_comment.is_none());
            let line = |job: &Job| match job.throttle {
                Some(most) => format!("{}%{most} \n", job.id.replace('_', " ")),
                None => format!("{} N/A {}\n", job.id, job.excluded),
            };
            return whole.map(line).collect();
        };
        let row = |job: &Job| {
            let fields = format
                .split(',')
                .map(|field| field.split_once(":0").unwrap());
            let cells = fields.map(|(name, suffix)| job.field(name) + suffix);
            cells.collect::<String>() + "\n"
        };
        let only = invocation
            .args
            .iter()
            .find_map(|arg| arg.strip_prefix("--jobs="));
        self.whole_queues_read += usize::from(only.is_none());
        let is_asked = |job: &&Job| only.is_none_or(|id| id == job.id);
        self.jobs.iter().filter(is_asked).map(row).collect()
    }

    fn sinfo(&self) -> String {
        let states = (1..).zip(&self.node_states);
        let (limit, gres) = (self.longest_limit, self.gres);
        let rows = states.map(|(n, state)| format!("main* n{n} 2 {state} {limit} up NO {gres}\n"));
        rows.collect::<String>() + "other n1 2 idle infinite up NO\n"
    }

    /// A new reservation gets the first nodes, whoever else has them.
    fn reserve(&mut self, fields: &[&str]) -> Result<(), Error> {
        let is_taken = |line: &String| line.split(' ').next() == Some(fields[0]);
        if self.refuses_reservations || self.reservations.iter().any(is_taken) {
            return refusal("Requested nodes are busy");
        }
        let nodes = fields
            .iter()
            .find_map(|field| field.strip_prefix("NodeCnt="));
        let line = fields.join(" ").replace("=uts", "=");
        self.reservations
            .push(format!("{line} Nodes=n[1-{}]", nodes.unwrap()));
        Ok(())
    }

    fn delete(&mut self, field: &str) -> Result<(), Error> {
        let name = field.strip_prefix("ReservationName=");
        if self
            .jobs
            .iter()
            .any(|job| job.reservation.as_deref() == name)
        {
            return refusal("Requested reservation is in use");
        }
        self.reservations
            .retain(|line| line.split(' ').next() != Some(field));
        Ok(())
    }

    fn change(&mut self, words: &[&str]) -> Result<(), Error> {
        match words {
            ["create", "reservation", fields @ ..] => return self.reserve(fields),
            ["delete", field] => return self.delete(field),
            _ => {}
        }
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
                ("Nice", nice) if self.user == 0 => job.nice = nice.parse().unwrap(),
                ("ReservationName", "") => job.reservation = None,
                ("ReservationName", name) => {
                    assert!(self.reservations.iter().any(|line| line.starts_with(word)));
                    job.reservation = Some(name.into());
                }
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

fn refusal<T>(complaint: &str) -> Result<T, Error> {
    Err(Error::Failed(complaint.to_owned()))
}

impl Tools for RefCell<Cluster> {
    fn run(&self, invocation: &Invocation) -> Result<String, Error> {
        let cluster = &mut *self.borrow_mut();
        cluster.now += cluster.slowness;
        let args: Vec<_> = invocation.args.iter().map(String::as_str).collect();
        Ok(match (invocation.program, &args[..]) {
            ("id", _) => cluster.user.to_string(),
            ("squeue", _) => cluster.squeue(invocation),
            ("sinfo", _) => cluster.sinfo(),
            (_, ["show", "config"]) => format!(
                "{}\nSlurmUser = slurm(64030)\nTaskPlugin = task/affinity\nTaskProlog = {}\n",
                cluster.config, cluster.prolog
            ),
            (_, ["show", "assoc_mgr", _]) => {
                "UserName=op(8) DefAccount=a DefWckey=(null) AdminLevel=Operator\n".to_owned()
            }
            (_, [_, "show", "reservation"]) => cluster.reservations.join("\n"),
            (_, [.., "show", "partition", _]) => cluster.partition_settings.to_owned(),
            (_, [_, "show", "assoc_mgr", _]) if cluster.limits.is_empty() => refusal("denied")?,
            (_, [_, "show", "assoc_mgr", _]) => cluster.limits.to_owned(),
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
