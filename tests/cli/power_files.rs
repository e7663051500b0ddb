//! Files of power measurements: the levels, the idle power and the unit that they come to.

use serde_json::{Value, json};

use crate::run::{Outcome, with_file};

const LOG: &str = "JobID|Start|Elapsed|AllocCPUS\n1|1767225600|01:00:00|1\n";

fn convert(flags: &str, table: &str) -> Outcome {
    with_file(&format!("convert - --cost FILE {flags}"), table, LOG)
}

/// Speed, power and label of each.
fn levels(outcome: &Outcome) -> Value {
    let levels = outcome.json()["cost"]["levels"].take();
    let row = |level: &Value| json!([level["speed"], level["power"], level["label"]]);
    levels.as_array().unwrap().iter().map(row).collect()
}

#[test]
fn spaces_part_no_columns_where_a_name_has_two_words() {
    convert("", "CPU frequency power temperature\n1200 50 70").fails(2, "not a CSV table");
}

#[test]
fn a_row_without_a_setting_that_mentions_idle_is_the_idle_one() {
    let table = "state,MHz,W\nP0,1600,180\nP1 (near idle),800,95\nC1 (idle),-,10";
    let outcome = convert("", table);
    assert_eq!(outcome.remarks("draw 10 W").json()["idle_power"], 10.0);
}

#[test]
fn units_are_found_in_headers_and_cells() {
    let tables = [
        "Speed (MHz),Power (W)\n800,95\n1600,180",
        "frequency/MHz;power/W\n1600;180\n800;95,0",
        "freq_mhz\tavg_power_watts\n800\t95\n1600\t180",
        "Clock in MHz,Node power in W\n800,95\n1600,180",
        "800 MHz, 95.00 W\n1600 MHz, 180.00 W",
        "频率（MHz）,功率（W）\n800,95\n1600,180",
        "Clock (MHz),Perf,Max power (W)\n800,P2,95\n1600,P0,180",
        "# Frequency (MHz)  Power (W)\n  800   95\n 1600  180\n",
        "clock power\n800 MHz 95 W\n1600 MHz 180 W",
        "MHz,Watts\n800,95\n1600,180",
        "Frequenz [MHz];Leistung [W]\n800;95\n1600;180",
        "\"Clock (MHz)\", \"Power (W)\"\n800, 95\n1600, 180",
        "Power draw, by frequency\nfrequency,power\n800 MHz,95 W\n1600MHz,180W",
        "frequency,power\nMHz,W\n800,95\n1600,180",
        "frequency,power\n800 MHz,95 W\n1.6 GHz,0.18 kW",
        "frequency [MHz],power [W]\n800000 kHz,95000 mW\n1600,180",
        "Avg_MHz\tBzy_MHz\tTSC_MHz\tCorWatt\tPkgWatt\n790\t800\t2000\t60\t95\n1590\t1600\t2000\t120\t180",
        "freq (MHz),power_min,power_max,power_mean (W)\n800,1,999,95\n1600,1,999,180",
    ];
    for table in tables {
        let outcome = convert("", table);
        let right = json!([[800.0, 95.0, "800 MHz"], [1600.0, 180.0, "1600 MHz"]]);
        assert_eq!(levels(&outcome), right, "{table}");
        assert_eq!(outcome.json()["units"]["power"], "W", "{table}");
    }
}

#[test]
fn a_file_keeps_its_own_units() {
    let small = convert("", "freq_khz,power_mw\n600000,52.5");
    assert_eq!(levels(&small), json!([[600_000.0, 52.5, "600000 kHz"]]));
    assert_eq!(small.json()["units"]["power"], "mW");

    let bare = convert("", "speed,power\n1.2,10");
    assert_eq!(levels(&bare), json!([[1.2, 10.0, "1.2"]]));
    assert_eq!(
        bare.remarks("taken to be in watts").json()["units"]["power"],
        "W"
    );
    convert("--nominal-speed 1", "speed,power\n1.2,10").remarks("has no speed 1,");

    let shares = convert("", "speed,power\n70%,55 %\n100%,100 %");
    assert_eq!(
        levels(&shares),
        json!([[0.7, 0.55, "70%"], [1.0, 1.0, "100%"]])
    );
}

#[test]
fn a_log_of_nvidia_smi_gives_busy_means_and_idle_power() {
    let header = "timestamp, power.limit [W], power.draw [W], clocks.current.memory [MHz], \
                  clocks.current.sm [MHz], utilization.gpu [%]";
    let samples = [
        ("31.00 W", "210", 0),
        ("33.00 W", "210", 0),
        ("45.00 W", "420", 4),
        ("140.00 W", "900", 100),
        ("[N/A]", "900", 100),
        ("90.00 W", "1500", 30),
        ("260.00 W", "1500", 99),
        ("270.00 W", "1500", 100),
    ];
    let rows = samples.map(|(power, clock, load)| {
        format!("2026/02/03 10:00:00.120, 300.00 W, {power}, 877 MHz, {clock} MHz, {load} %\n")
    });
    let outcome = convert("", &format!("{header}\n{}{header}\n", rows.concat()));
    assert_eq!(
        levels(&outcome),
        json!([[900.0, 140.0, "900 MHz"], [1500.0, 265.0, "1500 MHz"]])
    );
    assert_eq!(outcome.json()["idle_power"], 32.0);
    outcome
        .remarks("2 rows of the power file: not at full load")
        .remarks("1 row of the power file: no measurement");
}

#[test]
fn repeated_samples_are_averaged_aloud() {
    let outcome = convert(
        "",
        "cpu,speed,power\n0,1.1 GHz,10\n4,1100 MHz,15\n4,1100 MHz,35\n4,900 MHz,8",
    );
    assert_eq!(
        levels(&outcome),
        json!([[900.0, 8.0, "900 MHz"], [1100.0, 20.0, "1100 MHz"]])
    );
    outcome
        .remarks("3 at 1100 (power 10 to 35)")
        .remarks("differ in column 1 (cpu)");
}

#[test]
fn idle_power_comes_from_the_flag_or_the_file_or_is_asked_for() {
    let tables = [
        "speed,power\n0,40\n2,90",
        "speed,power\n2,90\nIdle,38\nidle (C1),42\noff,9",
        "state,speed,power\nidle,1,40\nP0,2,90",
        "speed,power (W),idle power (kW)\n2,90,0.04",
    ];
    for table in tables {
        let outcome = convert("", table);
        assert_eq!(levels(&outcome), json!([[2.0, 90.0, "2"]]), "{table}");
        assert_eq!(outcome.json()["idle_power"], 40.0, "{table}");
        assert_eq!(convert("--idle-power 7", table).json()["idle_power"], 7.0);
    }
    convert("", "speed,power\n2,90").remarks("may save nothing; give --idle-power");
}

#[test]
fn a_load_is_no_speed() {
    let table = "Target Load,Actual Load,ssj_ops,Average Active Power (W),Performance to Power Ratio\n\
                 100%,99.6%,\"2,000,000\",310,6452\n90%,90.2%,\"1,800,000\",281,6406\n\
                 10%,10.0%,\"200,000\",120,1667\nActive Idle,,0,64.5,0\n∑ssj_ops / ∑power =,,,,5158";
    let outcome = convert("", table);
    assert_eq!(levels(&outcome), json!([[1.0, 310.0, null]]));
    assert_eq!(
        outcome.remarks("not how fast it runs").json()["idle_power"],
        64.5
    );
}

#[test]
fn measured_run_times_and_throughputs_give_the_speeds() {
    // A quarter longer at half the clock.
    let tables = [
        "frequency (GHz),run time,power\n1,125,60\n2,100,90",
        "frequency (GHz),runtime (min),power\n1,02:05:00,60\n2,100,90",
        "frequency (GHz),Time (s),power\n2,100,90\n1,125,60",
        "frequency (GHz),images/s,power\n1,400,60\n2,500,90",
        "frequency (GHz),elapsed (h),energy (kWh)\n1,1.25,0.075\n2,1,0.09",
        "frequency (GHz),runtime,power\n1,120,59\n1,130,61\n2,100,90",
    ];
    for table in tables {
        let right = json!([[1.6, 60.0, "1 GHz"], [2.0, 90.0, "2 GHz"]]);
        assert_eq!(levels(&convert("", table)), right, "{table}");
    }
    let slowed = convert("--nominal-speed 1", tables[0]);
    assert_eq!(
        levels(&slowed),
        json!([[1.0, 60.0, "1 GHz"], [1.25, 90.0, "2 GHz"]])
    );

    let limits = convert(
        "",
        "power_limit (W),time_per_epoch,average_power\n150,80,140\n250,60,210",
    );
    assert_eq!(
        levels(&limits),
        json!([[0.75, 140.0, "150 W limit"], [1.0, 210.0, "250 W limit"]])
    );
    let rates = convert(
        "",
        "setting,throughput,power\neco,30 img/s,140\nmax,40 img/s,210",
    );
    assert_eq!(
        levels(&rates),
        json!([[30.0, 140.0, "eco"], [40.0, 210.0, "max"]])
    );
}

#[test]
fn the_top_setting_stays_the_baseline_where_a_lower_one_is_as_fast() {
    let table = "frequency,run time,power\n1000,100,60\n2000,100,80";
    let answer = with_file("solve - --cost FILE -f json", table, LOG).json();
    assert_eq!(answer["jobs"][0]["label"], "1000");
    assert_eq!(answer["summary"]["energy_at_max_speed"], 80.0 * 3600.0);
}

#[test]
fn the_time_of_a_sample_is_no_run_time() {
    let traces = [
        "time,speed,power\n10,2,90\n11,2,90\n12,1,60",
        "time,speed,power\n10:00:00,1,60\n10:00:01,2,90",
        "time,speed,power\n1767225600,2,90\n1767225601,1,60",
        "time,clock,power limit,power\n10:00:00,1,70,60\n10:00:01,2,99,90",
        "duration,speed,power\n60,1,60\n60,2,90",
    ];
    for trace in traces {
        let outcome = convert("", trace);
        assert_eq!(
            levels(&outcome),
            json!([[1.0, 60.0, "1"], [2.0, 90.0, "2"]]),
            "{trace}"
        );
        outcome.remarks("does not look like a run time");
    }
}

#[test]
fn what_cannot_be_a_curve_is_refused_with_its_cause() {
    let cases = [
        (
            "speed,power\n1,5\n1,-1",
            "line 3, column 2 (power): \"-1\" is below 0",
        ),
        ("speed,power (W)\n1,5 MHz", "cannot be converted to W"),
        ("speed,power\n1 GHz,5\n900 MHz,4\n2,9", "names no unit"),
        ("speed,power\n50%,5\n2 GHz,9", "cannot be converted"),
        ("speed,power\nturbo,5", "is not a number"),
        ("speed,cpu power,gpu power\n1,5,6", "could be the power"),
        ("time,power\n1,5\n2,6", "no column is named frequency"),
        (
            "power limit,power\n100,90\n200,150",
            "run time or throughput",
        ),
        ("speed,energy\n1,5", "no column is named power"),
        ("speed,runtime,power\n1,0,5", "is no run time"),
        ("speed,power\nidle,5", "no measurement of a machine at work"),
        ("speed,power\n1,1e308\n1,1e308", "too large"),
    ];
    for (table, cause) in cases {
        convert("", table).fails(2, cause);
    }
}
