//! The help: `-h` fits a screen of 80 by 24, and `--help` has everything.

use clap::{Arg, Command};

use super::style;

/// Of the flags that come in groups, those that `-h` lists, in few words and in this order.
const FIRST_FLAGS: [(&str, &str); 13] = [
    ("machines", "How many machines there are"),
    ("cost", "A machine's power table or curve"),
    ("idle_power", "The draw of a machine that runs nothing"),
    ("prices", "Plan for the least bill or carbon"),
    ("deadline", "For a log: stretch:2, delay:4h or limit"),
    ("no_preemption", "Plan as a batch system can run it"),
    ("power_cap", "Keep the draw below this: 250kW, 80%"),
    ("sleep", "Switch idle machines off"),
    ("time_zone", "Read and print dates in this zone"),
    ("format", "summary, json, csv or svg"),
    ("output", "Write to a file; its name sets the format"),
    ("quiet", "Print no notes or progress"),
    ("listen", "Address to listen on [default: 127.0.0.1:8080]"),
];

/// Prepares `command` for the help that the process's arguments may ask for.
pub(super) fn arranged(command: Command) -> Command {
    // The flags of `serve` work without that word, but are described under it.
    let command = command.styles(style::HELP).mut_args(|arg| arg.hide(true));
    match std::env::args_os().any(|arg| arg == "-h") {
        true => command.mut_subcommands(shortened),
        false => command,
    }
}

fn shortened(command: Command) -> Command {
    let fewer_formats = match command.get_name() {
        "solve" | "convert" => None,
        "replay" => Some("summary, json or svg"),
        _ => Some("summary or json"),
    };
    (command.mut_subcommands(shortened)).mut_args(|arg| match arg.get_id().as_str() {
        "format" if let Some(formats) = fewer_formats => bare(arg).help(formats),
        _ if arg.is_hide_set() => arg,
        id => match FIRST_FLAGS.iter().position(|&(first, _)| first == id) {
            Some(position) => bare(arg)
                .help(FIRST_FLAGS[position].1)
                .display_order(position),
            None if arg.get_help_heading().is_some() => arg.hide_short_help(true),
            None => bare(arg).display_order(FIRST_FLAGS.len()),
        },
    })
}

fn bare(arg: Arg) -> Arg {
    let takes_value = arg.get_action().takes_values();
    let arg = arg.help_heading(None).hide_env(true).hide_short_help(false);
    arg.hide_default_value(takes_value)
        .hide_possible_values(takes_value)
}
