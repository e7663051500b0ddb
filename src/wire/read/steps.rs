//! Values that change with time: energy prices and power caps.

use super::object::fields;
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
            let fields = fields!(PriceStep, |reader, at|
                required {
                    start => step.start = reader.number(at)?,
                    end => step.end = reader.number(at)?,
                    price => step.value = reader.number(at)?,
                }
            );
            reader.object(at, fields)?;
            Ok(step)
        })
    }

    pub(super) fn power_caps(&mut self, at: &At) -> Read<Vec<Step>> {
        self.list(at, Size::PowerCaps, |reader, at| {
            let mut cap = UNREAD;
            let fields = fields!(PowerCap, |reader, at|
                required {
                    start => cap.start = reader.number(at)?,
                    end => cap.end = reader.number(at)?,
                    power => cap.value = reader.number(at)?,
                }
            );
            reader.object(at, fields)?;
            Ok(cap)
        })
    }
}
