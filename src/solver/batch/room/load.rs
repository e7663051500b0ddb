//! Machines and power together: what a block takes, or what is spare.

use std::ops::{Add, Neg};

#[derive(Debug, Clone, Copy, Default)]
pub struct Load {
    pub machines: i32,
    pub power: f64,
}

impl Load {
    pub const ALL: Self = Self::new(i32::MAX, f64::INFINITY);

    #[inline]
    pub const fn new(machines: i32, power: f64) -> Self {
        Self { machines, power }
    }

    #[inline]
    pub fn covers(self, need: Self) -> bool {
        (self.machines >= need.machines) & (self.power >= need.power)
    }

    #[inline]
    pub fn min(self, other: Self) -> Self {
        let power = lesser(other.power, self.power);
        Self::new(self.machines.min(other.machines), power)
    }

    #[inline]
    pub fn max(self, other: Self) -> Self {
        let power = greater(other.power, self.power);
        Self::new(self.machines.max(other.machines), power)
    }
}

/// One instruction, where `f64::min` takes several to pass over a NaN. With a NaN it gives `b`.
#[inline]
pub fn lesser(a: f64, b: f64) -> f64 {
    if a < b { a } else { b }
}

/// The counterpart of [`lesser`].
#[inline]
pub fn greater(a: f64, b: f64) -> f64 {
    if a > b { a } else { b }
}

impl Add for Load {
    type Output = Self;

    #[inline]
    fn add(self, other: Self) -> Self {
        Self::new(self.machines + other.machines, self.power + other.power)
    }
}

impl Neg for Load {
    type Output = Self;

    fn neg(self) -> Self {
        Self::new(-self.machines, -self.power)
    }
}
