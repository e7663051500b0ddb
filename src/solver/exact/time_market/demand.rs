//! A part's demand for machine time, summed by cost function.

use crate::Error;
use crate::solver::restate::curve::Curve;
use crate::support::{Meter, Sum, parallel, sum};

/// The demand of the free jobs that share one cost function.
pub struct CurveDemand<'a> {
    pub curve: &'a Curve,
    /// The sum of the paper's w(j).
    pub work: f64,
    /// The pace that clears the market.
    pub pace: f64,
    /// The paces of two table levels that are equally good at the clearing rent, least first.
    pub tie: Option<(f64, f64)>,
    /// [`Curve::pace_and_slope`] at [`Demand::rent`].
    pub choice: (f64, f64),
}

pub struct Demand<'a> {
    pub curves: Vec<CurveDemand<'a>>,
    /// The rent last asked about. Choices are dear to work out, and a search begins where the one
    /// before it ended.
    pub rent: Option<f64>,
    /// Steps to charge for one look at every curve.
    effort: usize,
}

impl<'a> Demand<'a> {
    pub fn new(curves: impl Iterator<Item = &'a Curve>) -> Self {
        let mut effort = 0;
        let curves = curves.map(|curve| {
            effort += curve.effort();
            CurveDemand {
                curve,
                work: 0.0,
                pace: 0.0,
                tie: None,
                choice: (0.0, 0.0),
            }
        });
        Self {
            curves: curves.collect(),
            rent: None,
            effort,
        }
    }

    /// The time that the work takes at the given paces.
    pub fn time(&self, pace: impl Fn(&CurveDemand) -> f64) -> f64 {
        sum(self.with_work().map(|demand| demand.work * pace(demand)))
    }

    /// Sets every choice; returns the time wanted at `rent`, and its derivative by rent.
    pub fn at(&mut self, rent: f64, meter: &mut Meter) -> Result<(f64, f64), Error> {
        meter.spend(self.effort)?;
        if self.rent.replace(rent) != Some(rent) {
            parallel::for_each(&mut self.curves, |demand| {
                demand.choice = demand.curve.pace_and_slope(rent);
            });
        }
        let (mut time, mut slope) = (Sum::default(), 0.0);
        for demand in self.with_work() {
            time.add(demand.work * demand.choice.0);
            slope += demand.work * demand.choice.1;
        }
        Ok((time.value(), slope))
    }

    pub fn with_work(&self) -> impl Iterator<Item = &CurveDemand<'a>> {
        self.curves.iter().filter(|demand| demand.work > 0.0)
    }
}
