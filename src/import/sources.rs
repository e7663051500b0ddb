//! Where each value of an imported problem came from, so that a complaint can point there.

use std::collections::BTreeMap;

use super::error::{Column, place};

#[derive(Default)]
pub(crate) struct Sources {
    /// The file of jobs. Whatever is not listed in `fields` came from there.
    pub(super) file: String,
    /// By the JSON Pointer of the field.
    pub(super) fields: BTreeMap<&'static str, Source>,
    /// The line of each job, unless the file was JSON.
    pub(super) lines: Vec<usize>,
    /// The column of each field of a job, if the file was a list.
    pub(super) columns: Vec<(&'static str, Column)>,
}

#[derive(Clone)]
pub(super) enum Source {
    Flag(&'static str),
    /// The field is all of the file with this name.
    File(String),
    /// The name of a file, and a part of it such as "the idle row".
    Within(String, &'static str),
}

impl Sources {
    /// The flag, or the file and the place in it, that the value at a JSON Pointer came from.
    pub fn locate(&self, pointer: &str) -> String {
        // A longer pointer sorts after its parent, so the most specific one is found first.
        for (field, source) in self.fields.iter().rev() {
            let rest = pointer.strip_prefix(field);
            let Some(rest) = rest.filter(|rest| rest.is_empty() || rest.starts_with('/')) else {
                continue;
            };
            return match source {
                Source::Flag(flag) => (*flag).to_owned(),
                Source::File(name) => place(name, rest),
                Source::Within(name, part) => place(name, part),
            };
        }
        place(&self.file, self.cell(pointer).as_deref().unwrap_or(pointer))
    }

    pub(super) fn is_flag(&self, field: &str) -> bool {
        matches!(self.fields.get(field), Some(Source::Flag(_)))
    }

    /// The line and the column that a JSON Pointer into a job stands for.
    fn cell(&self, pointer: &str) -> Option<String> {
        let mut steps = pointer.strip_prefix("/jobs/")?.split('/');
        let line = self.lines.get(steps.next()?.parse::<usize>().ok()?)?;
        let Some(field) = steps.next() else {
            return Some(format!("line {line}"));
        };
        let within: String = steps.map(|step| format!("/{step}")).collect();
        let place = match self.columns.iter().find(|(name, _)| *name == field) {
            Some((_, column)) => format!("line {line}, {column} {within}"),
            None => format!("line {line}, {field}"),
        };
        Some(place.trim_end().to_owned())
    }
}
