//! `--prices`, `--power-cap` and units: from flags and files to the problem's fields.

use serde_json::json;

use crate::run::{run, with_file};

/// One processor for an hour from 2025-01-06 00:00 UTC, on a cluster of two.
const LOG: &str = "\
; UnixStartTime: 1736121600
; MaxProcs: 2
1 0 0 3600 1 -1 -1 1 -1 -1 1 1 1 -1 1 1 -1 -1";
const MIDNIGHT: f64 = 1_736_121_600.0;
const PRICES: &str = "\
Time (CET);Price [€/MWh]
06.01.2025 00:00;5,00
06.01.2025 01:00;300,00
06.01.2025 02:00;100,00
06.01.2025 03:00;7,00";

#[test]
fn the_steps_that_meet_the_jobs_are_added_with_their_units() {
    let outcome = with_file("convert - --prices FILE", PRICES, LOG);
    let problem = outcome.remarks("assumed to draw 16 W a processor").json();
    let steps = json!([
        {"start": MIDNIGHT, "end": MIDNIGHT + 3600.0, "price": 300.0},
        {"start": MIDNIGHT + 3600.0, "end": MIDNIGHT + 7200.0, "price": 100.0},
    ]);
    assert_eq!(problem["energy_prices"], steps);
    assert_eq!(
        problem["units"],
        json!({"time": "s", "power": "W", "price": "EUR/MWh"})
    );
    assert_eq!(problem["idle_power"], 8.0);
}

#[test]
fn a_json_problem_keeps_the_units_that_nothing_outranks() {
    let problem = json!({
        "machines": 1,
        "units": {"time": "h", "power": "kW", "price": "p/kWh"},
        "jobs": [{"id": "a", "release": 0, "deadline": 2, "work": 3}],
    });
    let convert =
        |flags, content| with_file(&format!("convert - {flags}"), content, &problem.to_string());
    let units = |flags, content| convert(flags, content).json()["units"].take();
    assert_eq!(units("-p FILE", "time,price\n0,1\n1,4"), problem["units"]);
    assert_eq!(
        units("-p FILE --price-unit g/kWh", "time,EUR/MWh\n0,1\n1,4")["price"],
        "g/kWh"
    );
    assert_eq!(
        units("-c FILE", "speed,Power (W)\n2,9"),
        json!({"time": "h", "power": "W", "price": "p/kWh"})
    );
    convert("-p FILE", PRICES).fails(2, "must be Unix seconds");
}

#[test]
fn what_is_assumed_about_units_and_zones_is_said() {
    let list = "id,release,deadline,work\na,2025-01-06 00:00,2025-01-06 02:00,01:00:00";
    let unnamed = PRICES.replace(" [€/MWh]", "");
    with_file("convert - -m 1 -p FILE", &unnamed, list)
        .remarks("the dates name no zone")
        .remarks("the bill has none");
    with_file("convert - -m 1 -p FILE", PRICES, list).remarks("power has no unit");
    with_file(
        "convert - -p FILE",
        &unnamed.replace("Price", "Intensity"),
        LOG,
    )
    .remarks("taken to be in gCO2eq/kWh");
    run("convert - --power-unit kW", LOG).fails(2, "--machine-watts");
    run("convert - -m 1 --machine-watts 9", list).fails(2, "is for logs");
}

#[test]
fn flags_reach_the_reader() {
    let first_price = |flags: &str, prices: &str| {
        with_file(&format!("convert - -p FILE {flags}"), prices, LOG).json()["energy_prices"][0]["price"].take()
    };
    assert_eq!(first_price("--time-zone UTC", PRICES), 300.0);
    assert_eq!(first_price("--price-zone UTC", PRICES), 5.0);
    let day: String = (0..24)
        .map(|hour| format!("2020-05-05 {hour:02}:00Z,{hour}.5,1{hour}\n"))
        .collect();
    let day = format!("time,direct,life cycle\n{day}");
    with_file("convert - -p FILE", &day, LOG)
        .fails(2, "--price-column: \"direct\", \"life cycle\"");
    with_file("convert - -p FILE --price-column life", &day, LOG).fails(2, "--replay-prices");
    assert_eq!(
        first_price("--price-column life --replay-prices", &day),
        10.0
    );
}

#[test]
fn a_cap_is_a_number_a_power_or_a_share() {
    let cap = |cap: &str, table| {
        let args = format!("convert - -c FILE --no-preemption --power-cap {cap}");
        with_file(&args, table, LOG).json()["power_caps"].take()
    };
    let (watts, kilowatts) = (
        "speed,power\n1,100\n2,400",
        "speed,power [kW]\n1,0.125\n2,0.5",
    );
    let whole = json!([{"start": MIDNIGHT, "end": MIDNIGHT + 7200.0, "power": 500.0}]);
    for typed in ["500", "500W", "0.5kW", "0,5kw", "0.0005MW", "62.5%"] {
        assert_eq!(cap(typed, watts), whole, "{typed}");
    }
    assert_eq!(cap("750W", kilowatts)[0]["power"], 0.75);
    run("convert - --power-cap 80%", LOG).fails(2, "add --no-preemption");
    run("convert - --no-preemption --power-cap 5kWh", LOG).fails(2, "such as 9500, 250kW");
}

#[test]
fn a_power_table_may_have_units_settings_and_an_idle_row() {
    let table =
        "clocks.current.sm [MHz], power.draw [W], setting\n0 MHz, 40 W,\n690 MHz, 112.5 W, slow";
    let problem = with_file("convert - -c FILE", table, LOG).json();
    assert_eq!(
        problem["cost"]["levels"],
        json!([{"speed": 690.0, "power": 112.5, "label": "slow"}])
    );
    assert_eq!(problem["idle_power"], 40.0);
    assert_eq!(problem["units"]["power"], "W");
}

#[test]
fn jobs_without_dates_meet_a_replay_at_midnight() {
    let day: String = (0..24)
        .map(|hour| format!("2020-05-05 {hour:02}:00Z,{hour}.5\n"))
        .collect();
    let job = json!({"id": "a", "release": 7200, "deadline": 9000, "work": 1});
    let problem = json!({"machines": 1, "units": null, "jobs": [job]}).to_string();
    let outcome = with_file("convert - -p FILE --replay-prices", &day, &problem);
    let steps = json!([{"start": 7200.0, "end": 10800.0, "price": 2.5}]);
    assert_eq!(
        outcome.remarks("the jobs have no dates").json()["energy_prices"],
        steps
    );
}

#[test]
fn a_replay_is_refused_before_it_outgrows_a_request() {
    let minutes =
        (0..=1440).map(|minute| format!("{},{}\n", 1_780_272_000 + 60 * minute, minute % 2));
    let prices = format!("time,price\n{}", minutes.collect::<String>());
    let years = "JobID|Start|ElapsedRaw|NCPUS\n1|1000000000|200000000|1";
    with_file("convert - -p FILE --replay-prices", &prices, years)
        .fails(2, "more than 2000000 price steps");
}

#[test]
fn a_header_far_wider_than_its_rows_is_refused() {
    let rows = (0..400).map(|hour| format!("{},1\n", 1_780_272_000 + 3600 * hour));
    let prices = format!(
        "time,price{}\n{}",
        ",x".repeat(400),
        rows.collect::<String>()
    );
    with_file("convert - -p FILE", &prices, LOG).fails(2, "the rows lack most of them");
}
