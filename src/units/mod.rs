//! A request's `units`, and its figures in those that people pay by: kWh, money and kilograms.
//!
//! A unit that is not known stays text and converts nothing.

mod duration;
mod unit;

use jiff::tz::TimeZone;

use crate::words::{self, figure, is_unix_seconds, money, printable};
pub(crate) use duration::{
    is_unlimited, slurm_duration, wall_time, worded_duration, written_duration,
};
pub(crate) use unit::{Dimension, Unit, tidy};

const JOULES_PER_KWH: f64 = 3.6e6;
const LONGEST_UNIT: usize = 16;

/// What a request's numbers are measured in, as it wrote them.
#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub(crate) struct Units {
    pub time: Option<String>,
    pub power: Option<String>,
    pub price: Option<String>,
    pub time_zone: Option<TimeZone>,
}

/// Turns a number in the request's units into one in `unit`.
#[derive(Debug, Clone, PartialEq, serde::Serialize)]
pub(crate) struct Scale {
    pub factor: f64,
    /// Safe to print; empty if there is none.
    pub unit: String,
    pub is_money: bool,
}

impl Units {
    /// The unit of power of a curve that gives only shares of a machine's draw at top speed.
    pub const FULL_MACHINE: &str = "full machine";

    /// "1,250 kWh"; joules below a watt-hour.
    pub fn energy(&self, energy: f64) -> String {
        self.energy_scale(energy).show(energy)
    }

    /// "12.5 kW".
    pub fn power(&self, power: f64) -> String {
        self.power_scale(power).show(power)
    }

    /// "1,234.50 EUR", "81.2 kg CO2eq"; a bare number unless all three units are known.
    pub fn bill(&self, bill: f64) -> String {
        self.bill_scale().show(bill)
    }

    /// A length of time, such as "3.2 h" or "45 s"; a bare number if its unit is not known.
    pub fn length(&self, time: f64) -> String {
        let Some(seconds) = self.seconds().map(|unit| unit * time) else {
            return self.time_scale().show(time);
        };
        let (size, unit) = match seconds.abs() {
            172_800.0.. => (86_400.0, "days"),
            3600.0.. => (3600.0, "h"),
            60.0.. => (60.0, "min"),
            _ => (1.0, "s"),
        };
        format!("{} {unit}", figure((10.0 * seconds / size).round() / 10.0))
    }

    /// Whether prices are masses, so that the bill is emissions.
    pub fn is_carbon(&self) -> bool {
        self.price_parts()
            .is_some_and(|(paid, _)| mass(paid).is_some())
    }

    /// The length of a unit of time, if it is known.
    pub fn seconds(&self) -> Option<f64> {
        Unit::size_of(self.time.as_ref()?, Dimension::Time)
    }

    /// The zone that dates are printed in.
    pub fn zone(&self) -> TimeZone {
        self.time_zone.clone().unwrap_or(TimeZone::UTC)
    }

    /// Whether `time` is likely a date in Unix seconds.
    pub fn is_date(&self, time: f64) -> bool {
        is_unix_seconds(time) && (self.time.is_none() || self.seconds() == Some(1.0))
    }

    /// Whether both ends of a span are.
    pub fn are_dates(&self, (start, end): (f64, f64)) -> bool {
        self.is_date(start) && self.is_date(end)
    }

    /// A time as a date in [`Self::zone`] if it is one, else as a number.
    pub fn moment(&self, time: f64) -> String {
        if self.is_date(time) {
            words::date_in(&self.zone(), time, words::MOMENT)
        } else {
            figure(time)
        }
    }

    /// As [`Self::moment`], for a line in which nothing else names the zone.
    pub fn moment_with_zone(&self, time: f64) -> String {
        match self.is_date(time) {
            true => format!("{} ({})", self.moment(time), words::zone_name(&self.zone())),
            false => self.moment(time),
        }
    }

    pub fn time_scale(&self) -> Scale {
        Scale::new(1.0, &as_text(&self.time))
    }

    pub fn price_scale(&self) -> Scale {
        Scale::new(1.0, &as_text(&self.price))
    }

    /// Suits energies of about `typical`.
    pub fn energy_scale(&self, typical: f64) -> Scale {
        let (power, time) = (as_text(&self.power), as_text(&self.time));
        if let Some(seconds) = self.seconds().filter(|_| power == Self::FULL_MACHINE) {
            return Scale::new(seconds / 3600.0, "machine-hours");
        }
        match self.joules() {
            Some(joules) if (typical * joules).abs() < 3600.0 => Scale::new(joules, "J"),
            Some(joules) => Scale::new(joules / JOULES_PER_KWH, "kWh"),
            None if power.is_empty() || time.is_empty() => Scale::new(1.0, ""),
            None => Scale::new(1.0, &format!("{power}·{time}")),
        }
    }

    /// Suits powers up to about `typical`.
    pub fn power_scale(&self, typical: f64) -> Scale {
        if self.power.as_deref() == Some(Self::FULL_MACHINE) {
            return Scale::new(1.0, "machines at full power");
        }
        let Some(watts) = self.watts() else {
            return Scale::new(1.0, &as_text(&self.power));
        };
        match typical * watts {
            1e6.. => Scale::new(watts / 1e6, "MW"),
            1e3.. => Scale::new(watts / 1e3, "kW"),
            _ => Scale::new(watts, "W"),
        }
    }

    pub fn bill_scale(&self) -> Scale {
        let Some(((paid, priced_joules), joules)) = self.price_parts().zip(self.joules()) else {
            return Scale::new(1.0, "");
        };
        let factor = joules / priced_joules;
        if let Some((kilograms, gas)) = mass(paid) {
            let unit = format!("kg {}", printable(gas, LONGEST_UNIT));
            return Scale::new(factor * kilograms, unit.trim_end());
        }
        let (share, currency) = match paid.to_lowercase().as_str() {
            "€" | "eur" | "euro" => (1.0, "EUR"),
            "£" | "gbp" => (1.0, "GBP"),
            "p" | "pence" => (0.01, "GBP"),
            _ => (1.0, paid),
        };
        Scale {
            is_money: true,
            ..Scale::new(factor * share, &printable(currency, LONGEST_UNIT))
        }
    }

    /// The watts in a unit of power, if that is known.
    pub fn watts(&self) -> Option<f64> {
        Unit::size_of(self.power.as_ref()?, Dimension::Power)
    }

    /// The kilowatt-hours in a unit of energy, if that is known.
    pub fn kilowatt_hours(&self) -> Option<f64> {
        Some(self.joules()? / JOULES_PER_KWH)
    }

    fn joules(&self) -> Option<f64> {
        Some(self.watts()? * self.seconds()?)
    }

    /// What is paid, and for how many joules.
    fn price_parts(&self) -> Option<(&str, f64)> {
        let (paid, energy) = self.price.as_ref()?.rsplit_once('/')?;
        // Nobody prices the milliwatt-hour, so case does not matter here.
        let energy = energy.trim().to_uppercase();
        let joules = match energy.strip_suffix("WH") {
            Some(multiple) => 3600.0 * prefix(multiple)?,
            None => prefix(energy.strip_suffix('J')?)?,
        };
        Some((paid.trim(), joules))
    }
}

impl Scale {
    fn new(factor: f64, unit: &str) -> Self {
        Self {
            factor,
            unit: unit.to_owned(),
            is_money: false,
        }
    }

    /// "time (min)", for an axis.
    pub fn title(&self, quantity: &str) -> String {
        match self.unit.as_str() {
            "" => quantity.to_owned(),
            unit => format!("{quantity} ({unit})"),
        }
    }

    pub fn show(&self, value: f64) -> String {
        let number = if self.is_money { money } else { figure }(value * self.factor);
        format!("{number} {}", self.unit).trim_end().to_owned()
    }
}

fn as_text(unit: &Option<String>) -> String {
    printable(unit.as_deref().unwrap_or_default().trim(), LONGEST_UNIT)
}

fn prefix(symbol: &str) -> Option<f64> {
    Some(match symbol {
        "" => 1.0,
        "K" => 1e3,
        "M" => 1e6,
        "G" => 1e9,
        _ => return None,
    })
}

/// Splits "gCO2eq" into a thousandth of a kilogram and "CO2eq".
fn mass(paid: &str) -> Option<(f64, &str)> {
    const POUND: f64 = 0.453_592_37;
    let masses = [
        ("g", 1e-3),
        ("kg", 1.0),
        ("t", 1e3),
        ("lb", POUND),
        ("lbs", POUND),
    ];
    masses.into_iter().find_map(|(symbol, kilograms)| {
        let gas = paid.strip_prefix(symbol)?.trim_start();
        (gas.is_empty() || gas.to_uppercase().starts_with("CO")).then_some((kilograms, gas))
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    fn units(time: &str, power: &str, price: &str) -> Units {
        let [time, power, price] = [time, power, price].map(|unit| Some(unit.to_owned()));
        Units {
            time,
            power,
            price,
            time_zone: None,
        }
    }

    #[test]
    fn two_kilowatts_for_three_hours_are_six_kilowatt_hours() {
        for (time, power, energy) in [
            ("s", "W", 2000.0 * 10_800.0),
            ("min", "kW", 2.0 * 180.0),
            ("Hours", "MW", 0.002 * 3.0),
            ("h", "mW", 2e6 * 3.0),
        ] {
            assert_eq!(units(time, power, "").energy(energy), "6 kWh");
        }
        assert_eq!(units("ms", "W", "").energy(1500.0), "1.5 J");
        assert_eq!(units("s", "W", "").power(12_500.0), "12.5 kW");
    }

    #[test]
    fn a_megawatt_hour_at_a_price_of_80_is_billed_in_money_or_kilograms() {
        for (price, bill, is_carbon) in [
            ("EUR / MWh", "80.00 EUR", false),
            ("€/mwh", "80.00 EUR", false),
            ("p/kWh", "800.00 GBP", false),
            ("gbp/GJ", "288.00 GBP", false),
            ("$/kWh", "80,000.00 $", false),
            ("gCO₂eq/kWh", "80 kg CO₂eq", true),
            ("lbs/MWh", "36.29 kg", true),
        ] {
            let units = units("s", "W", price);
            assert_eq!(units.bill(80.0 * 1e6 * 3600.0), bill);
            assert_eq!(units.is_carbon(), is_carbon);
        }
    }

    #[test]
    fn unknown_units_stay_text_and_convert_nothing() {
        let odd = units("slot", "hp\n", "EUR/MWh");
        let shown = [odd.energy(5e3), odd.power(5e3), odd.bill(5e3)];
        assert_eq!(shown, ["5,000 hp·slot", "5,000 hp", "5,000"]);
        assert_eq!(units("s", "W", "credits").bill(2.0), "2");
        assert_eq!(Units::default().energy(2.0), "2");
    }
}
