//! The figures of an answer in the units that people quote.

use serde::{Deserialize, Serialize};
use utoipa::ToSchema;

use crate::Schedule;
use crate::baseline::{Against, Baseline};
use crate::units::Units;

/// The figures to quote, in kWh and money or kilograms. Present where `units` names a known `time`
/// and `power`. The saving is absent where there is nothing to compare with.
#[derive(Debug, Serialize, Deserialize, ToSchema)]
pub(crate) struct InUnits {
    /// The answer's `energy`.
    #[schema(examples(1524))]
    pub energy_kwh: f64,
    /// With `energy_prices` and `units.price`: the answer's `bill`, in `bill_unit`.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[schema(nullable = false, examples(46.99))]
    pub bill: Option<f64>,
    /// A currency, or kilograms such as `kg CO2`.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[schema(nullable = false, examples("EUR"))]
    pub bill_unit: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    #[schema(nullable = false)]
    pub against: Option<SavingBaseline>,
    /// How much less energy the plan takes than the baseline. A cheaper plan can take more.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[schema(nullable = false, examples(60))]
    pub energy_saved_kwh: Option<f64>,
    /// How much lower its bill is, in `bill_unit`.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[schema(nullable = false, examples(17.71))]
    pub bill_saved: Option<f64>,
    /// The one share to quote: the fraction saved of the baseline's bill, or without prices of its
    /// energy. Absent unless that is positive.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[schema(nullable = false, examples(0.274))]
    pub share_saved: Option<f64>,
}

/// How the jobs run in the baseline of a saving. `hints`: every job as its `hint` says, so for a
/// log as it really ran, and for a queue as last planned. `top_speed`: at that speed, from its hint
/// or its release. `peak_speed`, where a job has no top speed: likewise at the plan's highest speed.
#[derive(Debug, Clone, Copy, Serialize, Deserialize, ToSchema)]
#[serde(rename_all = "snake_case")]
#[schema(examples("hints"))]
pub(crate) enum SavingBaseline {
    Hints,
    TopSpeed,
    PeakSpeed,
}

impl InUnits {
    pub(super) fn of(
        units: &Units,
        schedule: &Schedule,
        baseline: Option<&Baseline>,
    ) -> Option<Self> {
        let (kwh, paid) = (units.kilowatt_hours()?, units.bill_scale());
        let finite = |value: f64| value.is_finite().then_some(value);
        let in_bill_unit = |bill: f64| finite(bill * paid.factor).filter(|_| !paid.unit.is_empty());
        let bill = schedule.bill.and_then(in_bill_unit);
        Some(Self {
            energy_kwh: finite(schedule.energy * kwh)?,
            bill,
            bill_unit: bill.map(|_| paid.unit.clone()),
            against: baseline.map(|baseline| match baseline.against {
                Against::Hints => SavingBaseline::Hints,
                Against::TopSpeed => SavingBaseline::TopSpeed,
                Against::PeakSpeed(_) => SavingBaseline::PeakSpeed,
            }),
            energy_saved_kwh: baseline.and_then(|baseline| finite(baseline.energy.amount * kwh)),
            bill_saved: baseline.and_then(|baseline| in_bill_unit(baseline.bill?.amount)),
            share_saved: baseline.and_then(|baseline| finite(baseline.saving().share()?)),
        })
    }
}
