//! How machines sleep.

use super::object::Fields;
use super::reader::{Read, Reader};
use crate::Sleep;
use crate::problem::Transition;
use crate::wire::pointers::At;

impl Reader<'_> {
    pub(super) fn sleep(&mut self, at: &At) -> Read<Sleep> {
        let mut sleep = Sleep::new(f64::NAN);
        let fields = Fields {
            required: &["power"],
            optional: &["down", "up", "least_time"],
        };
        self.object(at, fields, |reader, name, at| {
            match name {
                "power" => sleep.power = reader.number(at)?,
                "down" => sleep.down = Some(reader.transition(at)?),
                "up" => sleep.up = Some(reader.transition(at)?),
                "least_time" => sleep.least_time = reader.number(at)?,
                _ => reader.skip()?,
            }
            Ok(())
        })?;
        Ok(sleep)
    }

    fn transition(&mut self, at: &At) -> Read<Transition> {
        let (mut time, mut power) = (f64::NAN, f64::NAN);
        let fields = Fields {
            required: &["time", "power"],
            optional: &[],
        };
        self.object(at, fields, |reader, name, at| {
            match name {
                "time" => time = reader.number(at)?,
                "power" => power = reader.number(at)?,
                _ => reader.skip()?,
            }
            Ok(())
        })?;
        Ok(Transition { time, power })
    }
}
