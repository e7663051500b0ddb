//! `--sleep`, and where its figures come from: a flag, the power file, the problem itself, or
//! else the typical server.

use clap::Args;

use super::imported::Imported;
use super::settings::finite;
use super::sources::Source;
use super::text::Conventions;
use super::text::value::{Notation, Quantity};
use super::typical_server;
use crate::Sleep;
use crate::baseline::Basis;

#[derive(Debug, Default, Args)]
#[command(next_help_heading = "Machines that sleep", about = None, long_about = None)]
pub(crate) struct SleepFlags {
    /// Switch idle machines off where that costs less
    ///
    /// The figures come from the flags below, each of which implies this one; or from the rows
    /// off, shutdown and boot of the power file; or else from a typical server.
    #[arg(long)]
    sleep: bool,

    /// The site switches idle machines off already, so count only what a plan adds to that
    #[arg(long)]
    already_sleeps: bool,

    /// The draw of a machine that is off, in the unit of --idle-power
    #[arg(long, value_name = "POWER", value_parser = finite, allow_negative_numbers = true)]
    sleep_power: Option<f64>,

    /// How long a machine takes to go down, such as 10s
    #[arg(long, value_name = "TIME", value_parser = length, allow_hyphen_values = true)]
    shutdown_time: Option<Quantity>,

    /// Its draw meanwhile
    #[arg(long, value_name = "POWER", value_parser = finite, allow_negative_numbers = true)]
    shutdown_power: Option<f64>,

    /// How long a machine takes to come up, such as 3min
    #[arg(long, value_name = "TIME", value_parser = length, allow_hyphen_values = true)]
    boot_time: Option<Quantity>,

    /// Its draw meanwhile
    #[arg(long, value_name = "POWER", value_parser = finite, allow_negative_numbers = true)]
    boot_power: Option<f64>,

    /// No sleep is shorter, so that machines are not switched too often [default: 0]
    #[arg(long, value_name = "TIME", value_parser = length, allow_hyphen_values = true)]
    least_sleep: Option<Quantity>,
}

fn length(text: &str) -> Result<Quantity, &'static str> {
    let length = Notation::new(&Conventions::default(), b',').length(text);
    length.map_err(|_| "must be a length of time, such as 90s")
}

/// Picks each figure of a sleep from the best source that has it. Powers are plain quantities.
struct Picker<'a> {
    imported: &'a mut Imported,
    /// The flags whose figures were the typical server's.
    assumed: Vec<&'static str>,
    /// Whether a number of seconds was needed in a problem whose unit of time is not known.
    guessed_seconds: bool,
}

/// Where one figure may come from, the best first.
struct Offers {
    flag: Option<Quantity>,
    row: Option<Quantity>,
    own: Option<f64>,
    typical: Quantity,
}

impl SleepFlags {
    pub(super) fn is_on(&self, basis: &Basis) -> bool {
        let powers = [self.sleep_power, self.shutdown_power, self.boot_power];
        let times = [self.shutdown_time, self.boot_time, self.least_sleep];
        self.sleep
            || self.already_sleeps
            || basis.already_sleeps
            || powers.iter().any(Option::is_some)
            || times.iter().any(Option::is_some)
    }

    pub(super) fn apply(&self, imported: &mut Imported, notes: &mut Vec<String>) {
        if !self.is_on(&imported.basis) {
            return;
        }
        let idle_power = imported.draft.idle_power.unwrap_or(0.0);
        let mut picker = Picker {
            imported,
            assumed: Vec::new(),
            guessed_seconds: false,
        };
        let sleep = self.pick(&mut picker, idle_power);
        if picker.guessed_seconds {
            notes.push("for sleep, times are taken to be seconds (--time-unit)".to_owned());
        }
        let assumed = picker.assumed.join(", ");
        imported.draft.problem.sleep = Some(sleep);
        imported.basis.assumed_sleep = !assumed.is_empty();
        imported.basis.already_sleeps |= self.already_sleeps;

        let units = &imported.draft.units;
        let time = |time| units.time_scale().show(time);
        let (down, up) = (sleep.down.unwrap_or_default(), sleep.up.unwrap_or_default());
        if idle_power == 0.0 {
            notes.push(
                "idle machines draw nothing, so sleep saves nothing (--idle-power)".to_owned(),
            );
        } else if !assumed.is_empty() {
            notes.push(format!(
                "sleep: a machine draws {} when off, {} for {} going down, and {} for {} coming \
                 up; what was not given is a typical server's ({assumed})",
                units.power(sleep.power),
                units.power(down.power),
                time(down.time),
                units.power(up.power),
                time(up.time)
            ));
        }
        if imported.basis.has_cores {
            let note = "a machine here is one processor, but only whole nodes sleep, so what \
                        sleep saves is a limit (--per node)";
            notes.push(note.to_owned());
        }
    }

    fn pick(&self, picker: &mut Picker, idle_power: f64) -> Sleep {
        let (rows, own) = (
            picker.imported.sleep_rows,
            picker.imported.draft.problem.sleep,
        );
        let typical = typical_server::sleep(idle_power);
        let power = |flag: Option<f64>, row: Option<f64>, of: fn(Sleep) -> f64| Offers {
            flag: flag.map(Quantity::Plain),
            row: row.map(Quantity::Plain),
            own: own.map(of),
            typical: Quantity::Plain(of(typical)),
        };
        let time = |flag, row: Option<f64>, of: fn(Sleep) -> f64| Offers {
            flag,
            row: row.map(Quantity::Seconds),
            own: own.map(of),
            typical: Quantity::Seconds(of(typical)),
        };

        let off = power(self.sleep_power, rows.off_power, |it| it.power);
        let mut sleep = Sleep::new(picker.pick("/sleep/power", "--sleep-power", off));

        // A problem's own sleep may leave a transition out; it then takes no time.
        let down_time = time(self.shutdown_time, rows.shutdown_time, |it| {
            it.down.map_or(0.0, |down| down.time)
        });
        let down_power = power(self.shutdown_power, rows.shutdown_power, |it| {
            it.down.map_or(it.power, |down| down.power)
        });
        let down_time = picker.pick("/sleep/down/time", "--shutdown-time", down_time);
        if down_time != 0.0 {
            let power = picker.pick("/sleep/down/power", "--shutdown-power", down_power);
            sleep = sleep.with_down(down_time, power);
        }

        let up_time = time(self.boot_time, rows.boot_time, |it| {
            it.up.map_or(0.0, |up| up.time)
        });
        let up_power = power(self.boot_power, rows.boot_power, |it| {
            it.up.map_or(it.power, |up| up.power)
        });
        let up_time = picker.pick("/sleep/up/time", "--boot-time", up_time);
        if up_time != 0.0 {
            let power = picker.pick("/sleep/up/power", "--boot-power", up_power);
            sleep = sleep.with_up(up_time, power);
        }

        let least = Offers {
            flag: self.least_sleep,
            row: None,
            own: Some(own.map_or(0.0, |own| own.least_time)),
            typical: Quantity::Plain(0.0),
        };
        sleep.with_least_time(picker.pick("/sleep/least_time", "--least-sleep", least))
    }
}

impl Picker<'_> {
    /// The figure for the field at a JSON Pointer, in the problem's units.
    fn pick(&mut self, field: &'static str, flag: &'static str, offers: Offers) -> f64 {
        let (source, quantity) = if let Some(given) = offers.flag {
            (Source::Flag(flag), given)
        } else if let Some(row) = offers.row {
            let file = self.imported.sources.locate("/cost");
            (Source::Within(file, "the rows off, shutdown and boot"), row)
        } else if let Some(own) = offers.own {
            return own;
        } else {
            self.assumed.push(flag);
            (Source::Flag(flag), offers.typical)
        };
        let draft = self.imported.replace(field, source);
        let Quantity::Seconds(seconds) = quantity else {
            return quantity.value();
        };
        let unit = draft.units.seconds();
        self.guessed_seconds |= unit.is_none();
        seconds / unit.unwrap_or(1.0)
    }
}
