//! The `slackwatt` command: the service, and its routes without a server.

mod args;
mod console;
mod failure;
mod files;
mod help;
mod input;
mod interrupt;
mod output;
mod policy_flags;
mod replay;
mod slurm;
mod solve;
mod style;
mod summary;
mod verify;

use std::process::ExitCode;

use crate::server;
use args::{Cli, Command};
use failure::{Exit, Failure};
use output::Printer;

/// Runs the command that the process's arguments name, and returns its exit code.
pub fn run() -> ExitCode {
    let cli = Cli::from_args();
    match execute(cli.command.unwrap_or(Command::Serve(cli.serve))) {
        Ok(()) => ExitCode::SUCCESS,
        Err(failure) => console::report(&failure),
    }
}

fn execute(command: Command) -> Result<(), Failure> {
    if !matches!(command, Command::Serve(_)) {
        interrupt::exit_on_signals();
    }
    match command {
        Command::Serve(settings) => {
            server::run(settings).map_err(|error| Failure::new(Exit::Failed, error))
        }
        Command::Solve {
            input,
            format,
            view,
        } => solve::solve(&input, format, &view),
        Command::Convert { input } => {
            let problem = input.load()?.request.to_json();
            input.output.open()?.line(problem)
        }
        Command::Replay(args) => replay::run(&args),
        Command::Slurm(command) => slurm::run(&command),
        Command::Verify(args) => verify::verify(&args),
        Command::Openapi => Printer::stdout().line(server::openapi().trim_end()),
        Command::Completions { shell } => Printer::stdout().line(Cli::completions(shell)),
        Command::Healthcheck { listen } => server::probe(listen).map_err(|error| {
            let message = format!("no healthy service at {listen}: {error}");
            Failure::new(Exit::Failed, message)
        }),
    }
}
