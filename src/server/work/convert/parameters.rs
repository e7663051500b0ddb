//! The import's flags as the route's parameters. They are declared once, for the command line.

use std::any::TypeId;
use std::error::Error as _;
use std::num::NonZeroUsize;
use std::path::PathBuf;
use std::sync::LazyLock;

use clap::error::{ContextKind, ErrorKind};
use clap::{Arg, Args, Command, FromArgMatches};

use super::reworded;
use crate::import::Flags;
use crate::server::body::{JOBS_PART, Upload};
use crate::wire::{Code, Refusal, did_you_mean};
use crate::words::printable;

const LONGEST_VALUE: usize = 1024;

pub static PARAMETERS: LazyLock<Vec<Parameter>> = LazyLock::new(|| {
    let command = command();
    command.get_arguments().filter_map(Parameter::of).collect()
});

pub struct Parameter {
    /// The flag without its dashes.
    pub name: String,
    pub kind: Kind,
    /// In the command line's words.
    pub help: String,
}

#[derive(PartialEq)]
pub enum Kind {
    File,
    Switch,
    Count,
    Choice(Vec<String>),
    Text,
}

impl Parameter {
    pub fn named(name: &str) -> Option<&'static Self> {
        let name = name.replace('_', "-");
        PARAMETERS.iter().find(|known| known.name == name)
    }

    fn of(flag: &Arg) -> Option<Self> {
        let parsed = flag.get_value_parser().type_id();
        let counts = [
            TypeId::of::<usize>(),
            TypeId::of::<NonZeroUsize>(),
            TypeId::of::<u64>(),
        ];
        let kind = if !flag.get_action().takes_values() {
            Kind::Switch
        } else if parsed == TypeId::of::<PathBuf>() {
            Kind::File
        } else if counts.iter().any(|count| parsed == *count) {
            Kind::Count
        } else {
            choices(flag).map_or(Kind::Text, Kind::Choice)
        };
        Some(Self {
            name: flag.get_long()?.to_owned(),
            kind,
            help: flag.get_long_help().or(flag.get_help())?.to_string(),
        })
    }

    /// The flag that says the same, unless a switch is off.
    fn argument(&self, value: &str) -> Result<Option<String>, Refusal> {
        let name = &self.name;
        match (&self.kind, value) {
            (Kind::File, _) => Err(invalid(format!(
                "`{name}` is a file, so cannot be in the query; send it as a part of a multipart form"
            ))),
            (Kind::Switch, "" | "true" | "on" | "1") => Ok(Some(format!("--{name}"))),
            (Kind::Switch, "false" | "off" | "0") => Ok(None),
            (Kind::Switch, _) => Err(bad_value(name, value, "must be true or false")),
            _ if value.len() > LONGEST_VALUE => Err(bad_value(name, value, "is too long")),
            // An offset's plus sign that was not escaped arrives as a space.
            _ if name.ends_with("zone") => {
                Ok(Some(format!("--{name}={}", value.replace(' ', "+"))))
            }
            _ => Ok(Some(format!("--{name}={value}"))),
        }
    }
}

/// Those that the flag's type has, or that its help spells as `a|b`.
fn choices(flag: &Arg) -> Option<Vec<String>> {
    let values = flag.get_possible_values();
    let choices: Vec<String> = match &values[..] {
        [] => (flag.get_value_names()?.first()?.split('|').map(Into::into)).collect(),
        values => values.iter().map(|value| value.get_name().into()).collect(),
    };
    (choices.len() > 1).then_some(choices)
}

fn command() -> Command {
    let command = Command::new("convert").no_binary_name(true);
    Flags::augment_args(command.disable_help_flag(true))
}

/// What the query and the parts of the upload say. A file's path is the name of its part.
pub fn flags(query: &str, upload: &Upload) -> Result<Flags, Refusal> {
    let mut arguments = Vec::new();
    for (name, value) in form_urlencoded::parse(query.as_bytes()) {
        arguments.extend(known(&name)?.argument(&value)?);
    }
    let (jobs, others): (Vec<_>, Vec<_>) =
        upload.parts.iter().partition(|part| part.name == JOBS_PART);
    for part in others {
        let (parameter, content) = (known(&part.name)?, upload.content(part));
        if parameter.kind != Kind::File {
            let value = &content[..content.len().min(LONGEST_VALUE + 1)];
            arguments.extend(parameter.argument(&String::from_utf8_lossy(value))?);
        } else if part.file_name.is_some() || !content.is_empty() {
            // Browsers send an empty part for a file that was not chosen.
            arguments.push(format!("--{}={}", parameter.name, part.name));
        }
    }
    if jobs.len() != 1 {
        let count = jobs.len();
        return Err(invalid(format!(
            "The form needs one part named `{JOBS_PART}`, with the jobs, but has {count}."
        )));
    }
    let matches = command().try_get_matches_from(arguments);
    let flags = matches.and_then(|matches| Flags::from_arg_matches(&matches));
    flags.map_err(|error| refusal(&error))
}

fn known(name: &str) -> Result<&'static Parameter, Refusal> {
    Parameter::named(name).ok_or_else(|| {
        let names = PARAMETERS.iter().map(|known| known.name.as_str());
        let advice = did_you_mean(name, names).unwrap_or_else(|| "; /docs lists them".to_owned());
        let name = printable(name, 40);
        invalid(format!("\"{name}\" is not a parameter{advice}"))
    })
}

fn refusal(error: &clap::Error) -> Refusal {
    let context = |kind| error.get(kind).map(ToString::to_string).unwrap_or_default();
    // clap writes a flag as `--machines <N>`.
    let name = |kind| {
        let flag = context(kind);
        let name = flag.trim_start_matches('-').split([' ', ',']).next();
        name.unwrap_or_default().to_owned()
    };
    let (flag, other) = (name(ContextKind::InvalidArg), name(ContextKind::PriorArg));
    match error.kind() {
        ErrorKind::MissingRequiredArgument => {
            invalid(format!("Some of the options given need `{flag}` too."))
        }
        ErrorKind::ArgumentConflict if flag == other => {
            invalid(format!("`{flag}` is given twice."))
        }
        ErrorKind::ArgumentConflict => invalid(format!("`{flag}` cannot be given with `{other}`.")),
        _ => {
            let kind = Parameter::named(&flag).map(|parameter| &parameter.kind);
            let cause = match (kind, error.source()) {
                (Some(Kind::Choice(choices)), _) => format!("must be {}", choices.join(" or ")),
                (Some(Kind::Count), _) => "must be a whole number above 0".to_owned(),
                (_, Some(cause)) => reworded(&printable(&cause.to_string(), 300)),
                _ => "is not a value for it".to_owned(),
            };
            bad_value(&flag, &context(ContextKind::InvalidValue), &cause)
        }
    }
}

fn bad_value(name: &str, value: &str, cause: &str) -> Refusal {
    invalid(format!("`{name}` is \"{}\": {cause}", printable(value, 40)))
}

fn invalid(detail: String) -> Refusal {
    Refusal::new(Code::InvalidRequest, detail)
}
