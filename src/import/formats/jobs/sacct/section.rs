//! A log as one or more exports, each under its own header.

use std::iter;

use super::command::export_again;
use super::field::{self, Field};
use super::header::{Form, Header};
use super::record::Sink;
use super::shape::Shape;
use super::{delimited, fixed};
use crate::import::error::ImportError;
use crate::import::formats::jobs::log::Skip;
use crate::import::per::Per;
use crate::import::text::table::MOST_LINES_ABOVE;

pub struct Section<'a> {
    pub header: Header,
    /// What stands above the log's first header; `None` for the later ones.
    above: Option<&'a str>,
    body: &'a str,
}

/// A header, and where its line starts and the next one does.
type Found = (Header, usize, usize);

pub fn is_log(text: &str) -> bool {
    first_header(text, Header::is_of_a_log).is_some()
}

/// Whether a table whose main columns have these `names` is for this reader rather than that of any
/// scheduler's table. An incomplete export is too, to be refused: its steps could pass for jobs.
pub fn is_left_to_it(text: &str, names: &[&str], per: Per) -> bool {
    let is_known = |name: &&str| field::of_column(name).0.is_some();
    let is_meant = |(header, ..): Found| {
        let is_complete = header.is_of_a_log() && header.check_complete(per).is_ok();
        header.is_spelt_as_by_sacct() || is_complete && header.has_a_name_of_slurms_own()
    };
    names.iter().all(is_known) && first_header(text, |_| true).is_some_and(is_meant)
}

/// What a text lacks that seems to come from `sacct`, though it has no header of a log.
pub fn why_not_a_log(text: &str) -> Option<ImportError> {
    if let Some((header, ..)) = first_header(text, |_| true) {
        return header.check_complete(Per::Cpu).err();
    }
    let cells = text
        .trim_start()
        .lines()
        .next()?
        .split(['|', ' '])
        .take(100);
    let has = |shape: Shape| cells.clone().any(|cell| cell.len() > 7 && shape.fits(cell));
    let cause = "this looks like the output of sacct without its header, which names the columns";
    (has(Shape::State) || has(Shape::Time) && has(Shape::Duration))
        .then(|| ImportError::new(export_again(cause)))
}

pub fn sections(text: &str, per: Per) -> impl Iterator<Item = Section<'_>> {
    let mut next = first_header(text, Header::is_of_a_log);
    let mut above = next.as_ref().map(|&(_, start, _)| &text[..start]);
    iter::from_fn(move || {
        let (mut header, start, end) = next.take()?;
        if per != Per::Node {
            header.leave_unread(Field::AllocNodes);
        }
        next = next_header(text, &header, start, end);
        let until = next.as_ref().map_or(text.len(), |&(_, start, _)| start);
        Some(Section {
            header,
            above: above.take(),
            body: &text[end..until],
        })
    })
}

impl Section<'_> {
    pub fn for_each_row(&self, sink: &mut Sink) -> Result<(), ImportError> {
        match self.above {
            Some(above) => {
                for _ in above.lines().filter(|line| seems_a_row(line)) {
                    sink(Err(Skip::AboveHeader))?;
                }
            }
            None => sink(Err(Skip::Header))?,
        }
        match &self.header.form {
            Form::Delimited(delimiter) => delimited::read(&self.header, delimiter, self.body, sink),
            Form::Fixed(widths) => fixed::read(&self.header, widths, self.body, sink),
        }
    }
}

fn seems_a_row(line: &str) -> bool {
    line.split_once('|')
        .is_some_and(|(id, _)| Shape::Id.fits(id))
}

fn first_header(text: &str, is_wanted: fn(&Header) -> bool) -> Option<Found> {
    let mut head = lines(text, 0).zip(1..=MOST_LINES_ABOVE + 1);
    head.find_map(|((start, line), number)| {
        header_at(text, start, line, number).filter(|(header, ..)| is_wanted(header))
    })
}

/// A user's command may name columns too, so later headers must be as `sacct` writes them.
fn next_header(text: &str, last: &Header, start: usize, end: usize) -> Option<Found> {
    let names_ids = |line: &str| {
        let mut words = line.as_bytes().windows("jobid".len());
        !line.contains(|c: char| c.is_ascii_digit())
            && words.any(|it| it.eq_ignore_ascii_case(b"jobid"))
    };
    let is_repeat = |line: &str| line.trim_end() == text[start..end].trim_end();
    let mut below = lines(text, end).zip(last.line + 1..);
    below.find_map(|((at, line), number)| {
        let found = names_ids(line).then(|| header_at(text, at, line, number));
        found.flatten().filter(|(header, ..)| {
            let is_alike = header.form == last.form || header.check_complete(Per::Cpu).is_ok();
            header.is_of_a_log() && (header.is_plain() && is_alike || is_repeat(line))
        })
    })
}

fn header_at(text: &str, start: usize, line: &str, number: usize) -> Option<Found> {
    let end = start + line.len();
    let below = text[end..].lines().next().unwrap_or_default();
    let header = Header::of(number, line.trim_end_matches('\n'), below)?;
    Some((header, start, end))
}

/// The lines from `start` on, each with where it starts and with its line end.
fn lines(text: &str, start: usize) -> impl Iterator<Item = (usize, &str)> {
    text[start..]
        .split_inclusive('\n')
        .scan(start, |next, line| {
            *next += line.len();
            Some((*next - line.len(), line))
        })
}
