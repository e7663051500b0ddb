//! What went wrong, in words and as an exit code.

use std::fmt::Display;

use crate::wire::{Code, Refusal};

/// Further faults are counted, not listed.
const MOST_LINES: usize = 20;

#[derive(Debug, Clone, Copy)]
pub(super) enum Exit {
    Failed = 1,
    /// Also the code with which `clap` refuses flags.
    BadInput = 2,
    Infeasible = 3,
    NotValid = 4,
    PastLimit = 5,
    NoPlanFound = 6,
}

#[derive(Debug)]
pub(super) struct Failure {
    pub exit: Exit,
    pub messages: Vec<String>,
    /// What to try next.
    pub advice: Vec<String>,
    /// What the service would have answered, if the problem got as far as the service's code.
    pub document: Option<Vec<u8>>,
}

impl Failure {
    pub fn new(exit: Exit, message: impl Display) -> Self {
        Self {
            exit,
            messages: vec![message.to_string()],
            advice: Vec::new(),
            document: None,
        }
    }

    /// `source` names the file; `locate` says where the field at a JSON Pointer came from.
    pub fn refused(refusal: &Refusal, source: &str, locate: impl Fn(&str) -> String) -> Self {
        let exit = match refusal.code {
            Code::Infeasible => Exit::Infeasible,
            Code::NoPlanFound => Exit::NoPlanFound,
            Code::TooLarge | Code::TimeLimitExceeded => Exit::PastLimit,
            Code::Internal => Exit::Failed,
            _ => Exit::BadInput,
        };
        let faults = refusal.errors.iter().take(MOST_LINES);
        let faults = faults.map(|fault| format!("{}: {}", locate(&fault.pointer), fault.message));
        let mut messages: Vec<String> = faults.collect();
        if messages.is_empty() {
            messages.push(format!("{source}: {}", refusal.detail));
        } else if refusal.errors.len() > MOST_LINES {
            messages.push(format!(
                "and at least {} more",
                refusal.errors.len() - MOST_LINES
            ));
        }
        Self {
            exit,
            messages,
            advice: Vec::new(),
            document: Some(refusal.to_json()),
        }
    }
}
