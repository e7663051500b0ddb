//! Values that change with time: energy prices and power caps.

use super::object::Fields;
use super::reader::{Read, Reader};
use crate::problem::Step;
use crate::wire::limits::Size;
use crate::wire::pointers::At;

const UNREAD: Step = Step {
    start: f64::NAN,
    end: f64::NAN,
    value: f64::NAN,
};

impl Reader<'_> {
    pub(super) fn energy_prices(&mut self, at: &At) -> Read<Vec<Step>> {
        self.list(at, Size::PriceSteps, |reader, at| {
            let mut step = UNREAD;
            let fields = Fields {
                required: &["start", "end", "price"],
                optional: &[],
            };
            reader.object(at, fields, |reader, name, at| {
                match name {
                    "start" => step.start = reader.time(at)?,
                    "end" => step.end = reader.time(at)?,
                    "price" => step.value = reader.number(at)?,
                    _ => reader.skip()?,
                }
                Ok(())
            })?;
            Ok(step)
        })
    }

    pub(super) fn power_caps(&mut self, at: &At) -> Read<Vec<Step>> {
        self.list(at, Size::PowerCaps, |reader, at| {
            let mut cap = UNREAD;
            let fields = Fields {
                required: &["start", "end", "power"],
                optional: &[],
            };
            reader.object(at, fields, |reader, name, at| {
                match name {
                    "start" => cap.start = reader.time(at)?,
                    "end" => cap.end = reader.time(at)?,
                    "power" => cap.value = reader.number(at)?,
                    _ => reader.skip()?,
                }
                Ok(())
            })?;
            Ok(cap)
        })
    }
}
