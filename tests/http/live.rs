//! A running cluster and sleeping machines, from the request to every view of the answer.

use serde_json::json;

use crate::problems::{assert_close, column, job, live, sleeping, with};
use crate::server::Server;

#[test]
fn an_answer_gives_its_totals_in_kilowatt_hours_and_money() {
    let answer = Server::start("").solve(&live()).ok();
    let quoted = &answer["summary"]["in_units"];
    assert_close(&quoted["energy_kwh"], (20.0 + 6.0) * 0.095);
    // Two idle machines, and 95 W more for three hours at 120 and three at 20.
    let price_hours = 2.0 * (3.0 * 120.0 + 3.0 * 20.0 + 4.0 * 150.0) + 3.0 * 120.0 + 3.0 * 20.0;
    assert_close(&quoted["bill"], 95e-6 * price_hours);
    assert_eq!(quoted["bill_unit"], "EUR");
}

#[test]
fn the_saving_to_quote_is_of_the_bill_or_the_carbon() {
    let server = Server::start("");
    for (price, unit, size) in [("USD/kWh", "USD", 1.0), ("gCO2/kWh", "kg CO2", 1e-3)] {
        let problem = json!({
            "machines": 1, "cost": {"type": "table", "levels": [{"speed": 1, "power": 2000}]},
            "jobs": [{"id": "a", "release": 0, "deadline": 120, "work": 60}],
            "energy_prices": [{"start": 0, "end": 60, "price": 4}, {"start": 60, "end": 120, "price": 1}],
            "units": {"time": "min", "power": "W", "price": price},
        });
        let answer = server.solve(&problem).ok();
        let quoted = &answer["summary"]["in_units"];
        assert_eq!(
            [&quoted["bill_unit"], &quoted["against"]],
            [unit, "top_speed"]
        );
        assert_close(&quoted["bill"], 2.0 * size);
        assert_close(&quoted["bill_saved"], 6.0 * size);
        assert_close(&quoted["share_saved"], 0.75);
        assert_eq!(quoted["energy_saved_kwh"], 0.0);

        let unknown = with(problem, json!({"units": {"time": "ticks", "power": "W"}}));
        assert_eq!(server.solve(&unknown).ok()["summary"].get("in_units"), None);
    }
}

#[test]
fn answers_verify_with_their_own_totals_and_can_be_drawn() {
    let server = Server::start("");
    for preemption in [false, true] {
        for mut problem in [live(), sleeping()] {
            if preemption {
                problem["preemption"] = json!(true);
                problem["jobs"][1]["after"] = json!(null);
            }
            let answer = server.solve(&problem).ok();
            let body = json!({"problem": problem, "machines": answer["machines"]});
            let verdict = server.post("/v1/verify", &body).ok();
            assert_eq!(verdict["violations"], json!([]));
            for total in ["energy", "bill"] {
                assert_close(&verdict[total], answer[total].as_f64().unwrap());
            }
            let drawing = json!({"problem": problem, "schedule": answer});
            assert_eq!(server.post("/v1/draw", &drawing).status, 200);
            assert_eq!(server.post("/v1/gantt", &problem).status, 200);
        }
    }
}

#[test]
fn jobs_name_their_machines_without_segments_too() {
    let problem = with(live(), json!({"include_segments": false}));
    let answer = Server::start("").solve(&problem).ok();
    assert_eq!(
        column(&answer["jobs"], "machines"),
        json!([["0"], ["0"], ["1"]])
    );
    let limited = Server::start("--max-total-parallelism=3");
    let mut wide = problem;
    wide["jobs"][2]["max_parallelism"] = json!(2);
    limited.solve(&wide).refused(413, "too_large");
}

#[test]
fn a_hint_may_name_a_machine_that_has_gone_but_other_unknown_ids_are_faults() {
    let server = Server::start("");
    let mut problem = live();
    problem["jobs"][1]["hint"]["machines"] = json!(["gone"]);
    assert_eq!(server.solve(&problem).ok()["jobs"][1]["start"], 13.0);

    problem["jobs"][0]["running"]["machines"] = json!(["gone"]);
    problem["jobs"][1]["after"] = json!(["train", "ended"]);
    let pointers = ["/jobs/0/running/machines/0", "/jobs/1/after/1"];
    assert_eq!(server.solve(&problem).pointers(), pointers);
}

#[test]
fn a_job_joins_its_neighbour_where_that_spares_a_sleep() {
    let hinted = with(job("free", 0.0, 40.0, 2.0), json!({"hint": {"start": 20}}));
    let problem = json!({
        "machines": 1, "preemption": false, "idle_power": 2,
        "cost": {"type": "table", "levels": [{"speed": 1, "power": 4}]},
        "sleep": {"power": 0, "up": {"time": 1, "power": 5}},
        "energy_prices": [{"start": 0, "end": 40, "price": 1}],
        "jobs": [job("first", 0.0, 2.0, 2.0), hinted, job("last", 38.0, 40.0, 2.0)],
    });
    let answer = Server::start("").solve(&problem).ok();
    assert_eq!(answer["summary"]["sleeps"], 1);
    assert_close(&answer["bill"], 6.0 * 4.0 + 5.0);
}
