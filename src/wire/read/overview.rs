//! The overview of a plan, which comes back with a part of that plan to be drawn.

use super::object::Fields;
use super::reader::{Read, Reader};
use crate::render::Overview;
use crate::wire::pointers::At;
use crate::words::printable;

/// These are well above what a heading has, and bound the chart's size.
const MOST_PHRASES: usize = 32;
const LONGEST_PHRASE: usize = 300;

impl Reader<'_> {
    pub(super) fn overview(&mut self, at: &At) -> Read<Overview> {
        let mut overview = Overview::default();
        let fields = Fields {
            required: &["start", "end", "figures", "conditions"],
            optional: &[],
        };
        self.object(at, fields, |reader, name, at| {
            match name {
                "start" => overview.start = reader.time(at)?,
                "end" => overview.end = reader.time(at)?,
                "figures" => overview.figures = reader.phrases(at)?,
                "conditions" => overview.conditions = reader.phrases(at)?,
                _ => reader.skip()?,
            }
            Ok(())
        })?;
        let length = overview.end - overview.start;
        if length <= 0.0 || length.is_infinite() {
            self.fault(&at.key("end"), "must be a finite time after `start`")?;
        }
        Ok(overview)
    }

    fn phrases(&mut self, at: &At) -> Read<Vec<String>> {
        let mut phrases = Vec::new();
        let mut more = self.open_list(at)?;
        let mut count = 0;
        while more {
            let phrase = self.text(&at.item(count))?.unwrap_or_default();
            count += 1;
            if count <= MOST_PHRASES {
                phrases.push(printable(&phrase, LONGEST_PHRASE));
            }
            more = self.json.array_step()?.is_some();
        }
        if count > MOST_PHRASES {
            self.fault(at, format!("must have at most {MOST_PHRASES} items"))?;
        }
        Ok(phrases)
    }
}
