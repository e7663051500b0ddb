//! The `slackwatt` command: the service, and its routes without a server.

mod args;
mod console;
mod failure;
mod files;
mod input;
mod interrupt;
mod solve;
mod summary;
mod verify;

use std::process::ExitCode;

use crate::server;
use args::{Cli, Command};
use failure::{Exit, Failure};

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
        Command::Solve { input, format } => solve::solve(&input, format),
        Command::Convert { input } => console::print_line(input.load()?.imported.json.trim()),
        Command::Verify(args) => verify::verify(&args),
        Command::Openapi => console::print_line(server::openapi().trim_end()),
        Command::Healthcheck { listen } => server::probe(listen).map_err(|error| {
            let message = format!("no healthy service at {listen}: {error}");
            Failure::new(Exit::Failed, message)
        }),
    }
}
