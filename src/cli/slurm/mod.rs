//! `slackwatt slurm`.

mod args;
mod repeat;
mod show;

pub(super) use args::{Command, OPTING_IN};

use super::console;
use super::failure::{Exit, Failure};
use super::files::Disk;
use crate::import::Per;
use crate::slurm::{Error, Installed, Pass, Planning, Report, Scope, Server, Solver, apply};
use crate::token::Token;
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
            every: Some(every), ..
        } => repeat::repeat(&client, *every),
        Command::Release(_) => client.carry_out(client.read()?.release()),
    }
}

struct Client<'a> {
    args: &'a Args,
    tools: Installed,
}

impl Client<'_> {
    fn read(&self) -> Result<Pass, Error> {
        let scope = Scope {
            partition: self.args.partition.as_deref(),
            machine: self.args.flags.settings.per.unwrap_or(Per::Node),
            margin: self.args.margin,
        };
        Pass::read(&self.tools, scope)
    }

    fn solver(&self) -> Result<Solver, Error> {
        let args = self.args;
        let Some(url) = &args.server else {
            return Ok(Solver::InProcess(args.limits));
        };
        let token = Token::load(args.token.as_ref(), args.token_file.as_deref());
        let token = token.map_err(|error| Error::BadInput(error.to_string()))?;
        Server::new(url, token, args.timeout).map(Solver::Remote)
    }

    fn plan(&self, pass: &Pass, notes: &mut Vec<String>) -> Result<Report, Error> {
        let planning = Planning {
            flags: &self.args.flags,
            files: &Disk,
            solver: &self.solver()?,
        };
        console::with_progress("Planning".to_owned(), || {
            pass.plan(&self.tools, &planning, notes)
        })
    }

    fn plan_once(&self) -> Result<Report, Failure> {
        let (pass, mut notes) = (self.read()?, Vec::new());
        let report = self.plan(&pass, &mut notes);
        notes.iter().for_each(|note| console::remark("note", note));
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
        (show::notes(report).iter()).for_each(|note| console::remark("note", note));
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
            Format::Json => output.open()?.line(show::json(report).to_string()),
        }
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
