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

/// Where one figure of a sleep may come from, the best source first. A power is a plain quantity.
struct Offers {
    /// The JSON Pointer of the figure.
    field: &'static str,
    flag: (&'static str, Option<Quantity>),
    row: Option<Quantity>,
    /// Reads it from the problem's own sleep, or from the typical server's.
    of: fn(&Sleep) -> Quantity,
}

/// Picks each figure from its best source.
struct Picker<'a> {
    imported: &'a mut Imported,
    typical: Sleep,
    /// The flags whose figures were the typical server's.
    assumed: Vec<&'static str>,
    /// Whether a number of seconds was needed in a problem whose unit of time is not known.
    guessed_seconds: bool,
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
            typical: typical_server::sleep(idle_power),
            assumed: Vec::new(),
            guessed_seconds: false,
        };
        let sleep = self.pick(&mut picker);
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

    fn pick(&self, picker: &mut Picker) -> Sleep {
        use Quantity::{Plain, Seconds};
        let (rows, own) = (
            picker.imported.sleep_rows,
            picker.imported.draft.problem.sleep,
        );
        let mut sleep = Sleep::new(picker.pick(Offers {
            field: "/sleep/power",
            flag: ("--sleep-power", self.sleep_power.map(Plain)),
            row: rows.off_power.map(Plain),
            of: |it| Plain(it.power),
        }));
        let down_time = picker.pick(Offers {
            field: "/sleep/down/time",
            flag: ("--shutdown-time", self.shutdown_time),
            row: rows.shutdown_time.map(Seconds),
            of: |it| Seconds(it.down.map_or(0.0, |down| down.time)),
        });
        // A transition that takes no time is left out, and needs no power.
        if down_time != 0.0 {
            let power = picker.pick(Offers {
                field: "/sleep/down/power",
                flag: ("--shutdown-power", self.shutdown_power.map(Plain)),
                row: rows.shutdown_power.map(Plain),
                of: |it| Plain(it.down.map_or(it.power, |down| down.power)),
            });
            sleep = sleep.with_down(down_time, power);
        }
        let up_time = picker.pick(Offers {
            field: "/sleep/up/time",
            flag: ("--boot-time", self.boot_time),
            row: rows.boot_time.map(Seconds),
            of: |it| Seconds(it.up.map_or(0.0, |up| up.time)),
        });
        if up_time != 0.0 {
            let power = picker.pick(Offers {
                field: "/sleep/up/power",
                flag: ("--boot-power", self.boot_power.map(Plain)),
                row: rows.boot_power.map(Plain),
                of: |it| Plain(it.up.map_or(it.power, |up| up.power)),
            });
            sleep = sleep.with_up(up_time, power);
        }
        sleep.with_least_time(match self.least_sleep {
            Some(time) => picker.take("/sleep/least_time", Source::Flag("--least-sleep"), time),
            None => own.map_or(0.0, |own| own.least_time),
        })
    }
}

impl Picker<'_> {
    fn pick(
        &mut self,
        Offers {
            field,
            flag: (flag, given),
            row,
            of,
        }: Offers,
    ) -> f64 {
        if let Some(given) = given {
            self.take(field, Source::Flag(flag), given)
        } else if let Some(row) = row {
            let file = self.imported.sources.locate("/cost");
            self.take(
                field,
                Source::Within(file, "the rows off, shutdown and boot"),
                row,
            )
        } else if let Some(own) = &self.imported.draft.problem.sleep {
            // The problem's own figures are in its units already.
            of(own).value()
        } else {
            self.assumed.push(flag);
            self.take(field, Source::Flag(flag), of(&self.typical))
        }
    }

    /// Records where a figure came from, and returns it in the problem's units.
    fn take(&mut self, field: &'static str, source: Source, quantity: Quantity) -> f64 {
        let draft = self.imported.replace(field, source);
        let Quantity::Seconds(seconds) = quantity else {
            return quantity.value();
        };
        let unit = draft.units.seconds();
        self.guessed_seconds |= unit.is_none();
        seconds / unit.unwrap_or(1.0)
    }
}
