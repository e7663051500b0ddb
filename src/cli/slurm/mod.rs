//! `slackwatt slurm`.

mod args;
mod json;
mod metrics;
mod repeat;
mod show;

pub(super) use args::{Command, OPTING_IN};

use std::time::{Duration, Instant};

use super::console;
use super::failure::{Exit, Failure};
use super::files::Disk;
use crate::import::Per;
use crate::policy::{InProcess, Planner, Run};
use crate::slurm::{Error, Installed, Pass, Planning, Report, Server, apply};
use crate::token::Token;
use crate::wire::Limits;
use crate::{Options, Problem, Stop};
use args::{Args, Format};
use show::Shown;

pub(super) fn run(command: &Command) -> Result<(), Failure> {
    let (Command::Plan(args) | Command::Apply { args, .. } | Command::Release(args)) = command;
    args.manner.apply()?;
    args.output.check(args.flags.files())?;
    let client = Client {
        args,
        tools: Installed {
            timeout: args.timeout,
        },
    };
    match command {
        Command::Plan(_) => client.show(&client.plan_once()?, Shown::Plan),
        Command::Apply { every: None, .. } => client.carry_out(client.plan_once()?),
        Command::Apply {
            every: Some(every),
            metrics,
            ..
        } => repeat::repeat(&client, *every, *metrics),
        Command::Release(_) => client.carry_out(client.read()?.release()),
    }
}

struct Client<'a> {
    args: &'a Args,
    tools: Installed,
}

impl Client<'_> {
    fn read(&self) -> Result<Pass, Error> {
        let per = self.args.flags.settings.per.unwrap_or(Per::Node);
        Pass::read(&self.tools, self.args.partition.as_deref(), per)
    }

    fn planner(&self) -> Result<Box<dyn Planner>, Error> {
        let args = self.args;
        let time_limit = args.flags.overrides.time_limit();
        let Some(url) = &args.server else {
            return Ok(Box::new(Local {
                limits: args.limits,
                time_limit,
            }));
        };
        let token = Token::load(args.token.as_ref(), args.token_file.as_deref());
        let token = token.map_err(|error| Error::BadInput(error.to_string()))?;
        Ok(Box::new(Server::new(url, token, args.timeout, time_limit)?))
    }

    fn plan(&self, pass: &Pass, notes: &mut Vec<String>) -> Result<Report, Error> {
        let (args, planner) = (self.args, self.planner()?);
        let planning = Planning {
            flags: &args.flags,
            files: &Disk,
            settings: args.policy.settings(&args.flags),
            planner: &*planner,
        };
        console::with_progress("Planning".to_owned(), || pass.plan(&planning, notes))
    }

    fn plan_once(&self) -> Result<Report, Failure> {
        let (pass, mut notes) = (self.read()?, Vec::new());
        let report = self.plan(&pass, &mut notes);
        for note in &notes {
            console::remark("note", note);
        }
        let advice =
            "no job was changed; slackwatt slurm release lets held jobs run without a plan";
        report.map_err(|error| Failure {
            advice: vec![advice.to_owned()],
            ..error.into()
        })
    }

    /// Returns Slurm's refusals.
    fn apply(&self, report: &mut Report) -> Result<Vec<String>, Error> {
        console::with_progress("Applying".to_owned(), || apply(&self.tools, report))
    }

    fn carry_out(&self, mut report: Report) -> Result<(), Failure> {
        let refusals = self.apply(&mut report);
        self.show(&report, Shown::Changes)?;
        match refusals? {
            messages if messages.is_empty() => Ok(()),
            messages => Err(Failure {
                messages,
                ..Failure::new(Exit::Failed, "")
            }),
        }
    }

    fn show(&self, report: &Report, shown: Shown) -> Result<(), Failure> {
        for note in show::notes(report) {
            console::remark("note", &note);
        }
        self.print(report, shown)
    }

    fn print(&self, report: &Report, shown: Shown) -> Result<(), Failure> {
        let Args {
            output,
            format,
            flags,
            ..
        } = self.args;
        let zone = flags.settings.conventions.time_zone.clone();
        match format.unwrap_or_else(|| output.format(Format::Summary, Format::Summary)) {
            Format::Summary => output.open()?.styled(&show::summary(report, shown, zone)),
            Format::Json => output.open()?.line(json::line(report)),
        }
    }
}

/// Plans in this process, within `--time-limit` and the size limits.
struct Local {
    limits: Limits,
    time_limit: Option<Duration>,
}

impl Planner for Local {
    fn plan(&self, problem: &Problem, options: &Options) -> Result<Vec<Option<Run>>, String> {
        self.limits
            .check_problem(problem)
            .map_err(|refusal| refusal.detail)?;
        let mut options = self.limits.bound(options.clone());
        if let Some(limit) = self.time_limit {
            options = options.with_stop(Stop::new().with_deadline(Instant::now() + limit));
        }
        InProcess.plan(problem, &options)
    }
}

impl From<Error> for Failure {
    fn from(error: Error) -> Self {
        match error {
            Error::BadInput(message) => Self::new(Exit::BadInput, message),
            Error::Failed(message) | Error::Hung(message) => Self::new(Exit::Failed, message),
        }
    }
}
