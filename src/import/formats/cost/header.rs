//! The names that the columns of a power file go by.

use crate::import::error::{Column, ImportError};
use crate::import::text::names::{has_word, key};
use crate::import::text::table::Table;
use crate::import::text::value::{Heading, Notation, is_key_with_unit, split_amount};
use crate::units::{Dimension, Unit};

/// How a column is recognised: by one of `keys`, the earlier the better, or else as the only one
/// that has one of `words` or a unit of `dimension`. Neither counts beside a word of `unless`.
pub struct Sought {
    keys: &'static str,
    words: &'static str,
    dimension: Option<Dimension>,
    unless: &'static str,
}

impl Sought {
    const fn by_key(keys: &'static str) -> Self {
        Self {
            keys,
            words: "",
            dimension: None,
            unless: "",
        }
    }
}

// Beside the plain names stand those of `nvidia-smi`, of its `dmon` and of `turbostat`.
pub const CLOCK: Sought = Sought {
    keys: "frequency freq clock clockspeed cpufrequency cpufreq corefrequency corefreq coref coreclock \
           clockscurrentsm clockssm clockscurrentgraphics clocksgr clocksapplicationsgraphics pclk bzy",
    words: "frequency freq clock clocks sclk",
    dimension: Some(Dimension::Frequency),
    unless: "mem memory mclk uncore video tsc min max wall time reasons sensitivity",
};
pub const POWER: Sought = Sought {
    keys: "power powerdraw powerdrawaverage powerdrawinstant totalpower total nodepower \
           systempower averagepower avgpower meanpower pwr pkg",
    words: "power pwr",
    dimension: Some(Dimension::Power),
    unless: "idle limit cap tdp min max peak std stddev stdev sd error ratio efficiency \
             performance perf state mode management",
};
/// The power of a busy machine, in a file that sets it against the idle one.
pub const FULL_POWER: Sought = Sought::by_key("maxpower powermax peakpower power");
pub const ENERGY: Sought = Sought {
    keys: "energy totalenergy consumedenergy",
    words: "energy",
    dimension: Some(Dimension::Energy),
    unless: "idle efficiency delay std stddev stdev",
};
pub const RUN_TIME: Sought = Sought {
    words: "runtime walltime",
    unless: "std stddev stdev sd error",
    ..Sought::by_key(
        "runtime walltime wallclock wallclocktime executiontime exectime timetosolution \
         timeperepoch timeperstep timeperiteration steptime latency",
    )
};
pub const THROUGHPUT: Sought = Sought {
    words: "throughput gflops tflops",
    unless: "std stddev stdev sd error watt w",
    ..Sought::by_key("throughput performance perf relativeperformance score ssjops ops mips fps")
};
pub const SPEED: Sought = Sought::by_key("speed cpuspeed relativespeed");
pub const TIME: Sought = Sought::by_key("duration elapsed elapsedtime time");
pub const LIMIT: Sought = Sought::by_key("powerlimit powercap enforcedpowerlimit limit cap");
pub const LABEL: Sought = Sought::by_key("label setting");
pub const IDLE: Sought = Sought::by_key("idlepower poweridle idle");
pub const LOAD: Sought = Sought::by_key(
    "targetload load loadlevel actualload cpuload utilizationgpu utilization utilisation util \
     gpuutilization gpuutil cpuutilization cpuutilisation cpuutil cpuusage busy sm",
);

#[derive(Clone)]
pub struct Named<'a> {
    pub column: &'a Column,
    pub heading: Heading,
}

/// The table of a power file. Without a header, as from `nvidia-smi --format=csv,noheader`, its
/// columns are named by the units of their cells.
pub fn table(text: &str) -> Option<Table> {
    // turbostat describes the machine first, at some length if it has many cores.
    const MOST_LINES_ABOVE: usize = 2000;
    let plain = Table::find_within(text, MOST_LINES_ABOVE, is_plain_header);
    let table = plain.or_else(|| Table::find(text, is_header))?;
    let cells = || {
        table
            .columns()
            .iter()
            .map(|column| split_amount(&column.name))
    };
    if !cells().any(|(number, unit)| Notation::is_number(number) && Unit::named(unit).is_some()) {
        return Some(table);
    }
    let units = Vec::from_iter(cells().map(|(_, unit)| unit.to_owned()));
    let above = table.header_line() - 1;
    let rows = String::from_iter(text.split_inclusive('\n').skip(above));
    Some(Table::new(table.delimiter, &units, above, &rows))
}

/// A header in the usual words. It is sought first, as a title may pass for any other.
fn is_plain_header(keys: &[String]) -> bool {
    let has = |sought: &Sought| {
        let mut names = sought.keys.split_whitespace();
        names.any(|name| keys.iter().any(|key| is_key_with_unit(key, name)))
    };
    (has(&POWER) || has(&ENERGY)) && [CLOCK, SPEED, RUN_TIME, THROUGHPUT].iter().any(has)
}

fn is_header(keys: &[String]) -> bool {
    let has = |key: &str, stems: &str| stems.split(' ').any(|stem| key.contains(stem));
    let is_draw = |key: &String| has(key, "power watt pwr energy joule") || key.ends_with('w');
    let stems = "speed freq clock hz time throughput perf flops score pers load util limit cap";
    let mut draws = (0..keys.len()).filter(|&at| is_draw(&keys[at]));
    let (Some(draw), another) = (draws.next(), draws.next()) else {
        return false;
    };
    (0..keys.len()).any(|at| has(&keys[at], stems) && (at != draw || another.is_some()))
}

pub fn find<'a>(
    table: &Table,
    all: &[Named<'a>],
    sought: &Sought,
) -> Result<Option<Named<'a>>, ImportError> {
    let [words, unless] =
        [sought.words, sought.unless].map(|list| Vec::from_iter(list.split_whitespace()));
    let allowed = |named: &&Named| !has_word(&named.column.name, &unless);
    let allowed: Vec<&Named> = all.iter().filter(allowed).collect();
    let only = |matches: &dyn Fn(&Named) -> bool| {
        let mut found = allowed.iter().copied().filter(|named| matches(named));
        match (found.next(), found.next()) {
            (Some(one), Some(other)) => Err(table.header_error(format!(
                "either of {} and {} could be the {}; remove one",
                one.column,
                other.column,
                sought.keys.split(' ').next().unwrap_or_default()
            ))),
            (found, _) => Ok(found.cloned()),
        }
    };
    let has_unit = |named: &Named| sought.dimension.is_some_and(|kind| is_in(named, kind));
    for name in sought.keys.split_whitespace() {
        // These say what they are of only by their unit.
        let has_right_unit = |named: &Named| match name {
            "total" | "pkg" => has_unit(named),
            "sm" => is_in(named, Dimension::Share),
            _ => true,
        };
        let is_it = |named: &Named| named.heading.key == name && has_right_unit(named);
        if let Some(found) = only(&|named| key(&named.column.name) == name && is_it(named))? {
            return Ok(Some(found));
        } else if let Some(found) = only(&is_it)? {
            return Ok(Some(found));
        }
    }
    only(&|named| has_word(&named.column.name, &words) || has_unit(named) && !named.heading.is_per)
}

pub fn is_in(named: &Named, dimension: Dimension) -> bool {
    named.heading.unit_of(&[dimension]).is_some()
}
