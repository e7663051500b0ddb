//! `--power-cap`, as people type it.

use std::str::FromStr;

use super::error::ImportError;
use super::formats::cost::judged;
use super::text::value::Notation;
use super::text::{Conventions, Document};
use crate::units::Units;

#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) enum PowerCap {
    /// In the problem's own unit.
    Plain(f64),
    Watts(f64),
    /// Of the draw of all machines at top speed.
    Share(f64),
}

impl PowerCap {
    pub(super) fn is_in_watts(self) -> bool {
        matches!(self, Self::Watts(_))
    }

    /// The cap in the problem's unit of power.
    pub(super) fn power(
        self,
        problem: &Document,
        units: &Units,
        notes: &mut Vec<String>,
    ) -> Result<f64, ImportError> {
        let refusal = |cause| ImportError::new(format!("--power-cap {cause}"));
        if problem.get("preemption") != Some("false") {
            return Err(refusal(
                "can only be kept by a plan that pauses no job; add --no-preemption",
            ));
        }
        match self {
            Self::Plain(power) => Ok(power),
            Self::Watts(cap) => (watts_in(units).map(|unit| cap / unit)).ok_or_else(|| {
                refusal("is in watts, and the problem's power is not; give --power-unit")
            }),
            Self::Share(share) => {
                let full = full_power(problem).ok_or_else(|| {
                    refusal("in percent needs valid machines and a --cost with a top speed")
                })?;
                let (cap, of) = (units.power(share * full), units.power(full));
                notes.push(format!(
                    "power cap: {cap}, of the {of} that all machines draw at top speed"
                ));
                Ok(share * full)
            }
        }
    }
}

impl FromStr for PowerCap {
    type Err = &'static str;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        let number = text.trim_end_matches(|c: char| c.is_alphabetic() || c == '%');
        let amount = Notation::new(&Conventions::default(), b',')
            .number(number.trim())
            .ok();
        let cap = |amount: f64| match &text[number.len()..] {
            "" => Some(Self::Plain(amount)),
            "%" => Some(Self::Share(amount / 100.0)),
            // Typed in lower case, this is no milliwatt.
            "mw" => Some(Self::Watts(amount * 1e6)),
            unit => {
                let power = Some(unit.to_owned());
                Some(Self::Watts(
                    amount
                        * watts_in(&Units {
                            power,
                            ..Units::default()
                        })?,
                ))
            }
        };
        let cap = amount.filter(|&amount| amount >= 0.0).and_then(cap);
        cap.ok_or("must be a power such as 9500, 250kW or 1.2MW, or a share such as 80%")
    }
}

/// The watts in one unit of power.
fn watts_in(units: &Units) -> Option<f64> {
    let scale = units.power_scale(0.0);
    (scale.unit == "W").then_some(scale.factor)
}

/// What all machines draw at the top of the hungriest curve.
fn full_power(problem: &Document) -> Option<f64> {
    let fields = ["machines", "cost", "cost_profiles"];
    let cluster = judged(
        fields
            .into_iter()
            .filter_map(|name| Some((name, problem.get(name)?))),
    )?;
    let tops = cluster
        .costs
        .iter()
        .filter_map(|cost| Some(cost.top_level()?.power));
    Some(tops.reduce(f64::max)? * cluster.machine_count() as f64)
}
