//! JSON Pointers (RFC 6901) to the values of a request.

use std::fmt::{self, Display};

use super::FieldError;
use crate::{Fault, Subject};

/// A place in the document. It lives on the reader's stack and is spelt out only for an error.
#[derive(Debug, Clone, Copy)]
pub(super) enum At<'a> {
    Root,
    Key(&'a At<'a>, &'a str),
    Item(&'a At<'a>, usize),
}

impl<'a> At<'a> {
    pub(super) fn key(&'a self, key: &'a str) -> Self {
        Self::Key(self, key)
    }

    pub(super) fn item(&'a self, position: usize) -> Self {
        Self::Item(self, position)
    }

    pub(super) fn error(&self, message: impl Into<String>) -> FieldError {
        FieldError {
            pointer: self.to_string(),
            message: message.into(),
        }
    }
}

impl Display for At<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Root => Ok(()),
            Self::Key(parent, key) => {
                write!(f, "{parent}/{}", key.replace('~', "~0").replace('/', "~1"))
            }
            Self::Item(parent, position) => write!(f, "{parent}/{position}"),
        }
    }
}

/// Where the parts of a [`Problem`](crate::Problem) stood in its document.
#[derive(Debug)]
pub(super) struct Origins {
    pub problem: At<'static>,
    /// Whether `machines` was a list rather than a count.
    pub machines_listed: bool,
    /// Indexed by [`CostId`](crate::CostId).
    pub costs: Vec<CostOrigin>,
    /// Whether `cost` was given, and not left to its default. The same for `idle_power`.
    pub has_cost: bool,
    pub has_idle_power: bool,
}

#[derive(Debug)]
pub(super) enum CostOrigin {
    Default,
    Profile(String),
    Job(usize),
}

impl Origins {
    pub(super) fn locate(&self, fault: Fault) -> FieldError {
        let root = &self.problem;
        let mut field = fault.field.as_str();
        let mut pointer = match fault.subject {
            Subject::Problem => root.to_string(),
            Subject::Job(job) => format!("{root}/jobs/{job}"),
            Subject::Machines(group) if self.machines_listed => format!("{root}/machines/{group}"),
            Subject::Machines(_) => {
                field = "machines";
                root.to_string()
            }
            Subject::Cost(cost) => match &self.costs[cost.0] {
                CostOrigin::Default => format!("{root}/cost"),
                CostOrigin::Profile(name) => root.key("cost_profiles").key(name).to_string(),
                CostOrigin::Job(job) => format!("{root}/jobs/{job}/cost"),
            },
        };
        if !field.is_empty() {
            pointer.extend(["/", field]);
        }
        FieldError {
            pointer,
            message: fault.message,
        }
    }
}
