//! The size limits.

use serde_json::{Value, json};

use crate::encodings::gzip;
use crate::problems::{job, nested, priced, rich, stream, with};
use crate::server::Server;
use crate::socket::Reply;

#[track_caller]
fn assert_exceeds(reply: &Reply, flag: &str) {
    let error = reply.refused(413, "too_large");
    let variable = format!("SLACKWATT_{}", flag.to_uppercase().replace('-', "_"));
    assert_eq!(error["limit"]["setting"], variable);
    assert!(
        error["detail"]
            .as_str()
            .unwrap()
            .contains(&format!("--{flag}")),
        "{error}"
    );
}

#[test]
fn each_limit_admits_its_value_and_refuses_one_more() {
    let problem = rich();
    for (flag, needed) in [
        ("max-jobs", 4),
        ("max-machines", 3),
        ("max-total-parallelism", 5),
        ("max-outages", 2),
        ("max-levels", 2),
        ("max-id-bytes", 5),
        ("max-body-bytes", problem.to_string().len()),
    ] {
        Server::start(&format!("--{flag}={needed}"))
            .solve(&problem)
            .ok();
        let reply = Server::start(&format!("--{flag}={}", needed - 1)).solve(&problem);
        assert_exceeds(&reply, flag);
        assert_eq!(reply.json()["limit"]["allowed"], needed - 1);
    }
}

#[test]
fn limits_that_show_only_while_solving_are_named_too() {
    let network = with(stream(200), json!({"engine": "network"}));
    assert_exceeds(
        &Server::start("--max-network-arcs=10").solve(&network),
        "max-network-arcs",
    );
    assert_exceeds(
        &Server::start("--max-inflight-bytes=30kB").solve(&network),
        "max-inflight-bytes",
    );

    assert_exceeds(
        &Server::start("--max-price-pairs=3").solve(&priced()),
        "max-price-pairs",
    );

    let server = Server::start("--max-segments=2");
    assert_exceeds(&server.solve(&nested()), "max-segments");
    let segment = json!({"job": "outer", "start": 0, "end": 1, "speed": 1});
    let machines = vec![json!({"id": "0", "segments": [segment]}); 3];
    let body = json!({"problem": nested(), "machines": machines});
    assert_exceeds(&server.post("/v1/verify", &body), "max-segments");
}

#[test]
fn width_is_limited_only_where_segments_are_written() {
    let server = Server::start("");
    let wide = |i: u32| {
        let job = job(&i.to_string(), f64::from(i), 100.0, 1e6);
        with(job, json!({"max_parallelism": 200_000}))
    };
    let jobs: Value = (0..60).map(wide).collect();
    let outage = json!([{"start": 0, "end": 1}]);
    let fugaku = json!([{"id": "core", "count": 7_630_848, "unavailable": outage}]);
    for (machines, flag, needed) in [
        (json!(200_000), "max-total-parallelism", 12_000_000),
        (fugaku, "max-machines", 7_630_848),
    ] {
        let problem = json!({"machines": machines, "jobs": jobs});
        let reply = server.solve(&problem);
        assert_exceeds(&reply, flag);
        assert_eq!(reply.json()["limit"]["needed"], needed);
        assert!(reply.text().contains("`include_segments: false`"));
        let answer = server
            .solve(&with(problem, json!({"include_segments": false})))
            .ok();
        assert_eq!(answer["status"], "optimal");
        assert!(answer["summary"]["segments"].as_u64().unwrap() >= 12_000_000);
    }
}

#[test]
fn without_segments_the_machine_limit_is_64_times_as_wide() {
    let server = Server::start("--max-machines=2");
    let solve = |machines: usize| {
        server.solve(&with(
            nested(),
            json!({"machines": machines, "include_segments": false}),
        ))
    };
    solve(128).ok();
    let reply = solve(129);
    assert_exceeds(&reply, "max-machines");
    assert_eq!(reply.json()["limit"]["allowed"], 2);
}

#[test]
fn prices_caps_and_running_machines_are_limited() {
    let steps = |field: &str| -> Value {
        let step = |i: u32| json!({"start": 4 * i, "end": 4 * i + 4, field: 1});
        (0..3).map(step).collect()
    };
    let running = |id: &str| {
        with(
            job(id, 0.0, 1.0, 1.0),
            json!({"running": {"machines": [0, 1]}}),
        )
    };
    let server = Server::start("--max-price-steps=2 --max-total-parallelism=3");
    for (change, flag) in [
        (json!({"energy_prices": steps("price")}), "max-price-steps"),
        (json!({"power_caps": steps("power")}), "max-price-steps"),
        (
            json!({"machines": 2, "jobs": [running("a"), running("b")]}),
            "max-total-parallelism",
        ),
    ] {
        assert_exceeds(&server.solve(&with(nested(), change)), flag);
    }
}

#[test]
fn a_long_list_is_cut_off_at_its_limit_too() {
    assert_exceeds(
        &Server::start("--max-jobs=9999").solve(&stream(10_000)),
        "max-jobs",
    );
}

#[test]
fn a_tiny_request_cannot_make_large_work() {
    let server = Server::start("");
    let wide = |i: usize| {
        with(
            job(&i.to_string(), 0.0, 1.0, 1.0),
            json!({"max_parallelism": 1e30}),
        )
    };
    let outages = vec![json!({"start": 0, "end": 1}); 20];
    for (change, flag) in [
        (json!({"machines": 1e12}), "max-machines"),
        (
            json!({"machines": [{"id": "a".repeat(1000), "count": 200_000}]}),
            "max-machines",
        ),
        (
            json!({"machines": [{"id": "a", "count": 1e300}, {"id": "b", "count": 1e300}]}),
            "max-machines",
        ),
        (
            json!({"machines": [{"id": "a", "count": 200_000, "unavailable": outages}]}),
            "max-outages",
        ),
        (
            json!({"machines": 200_000, "jobs": (0..60).map(wide).collect::<Value>()}),
            "max-total-parallelism",
        ),
    ] {
        assert_exceeds(&server.solve(&with(nested(), change)), flag);
    }
}

#[test]
fn the_body_limit_holds_however_the_body_comes() {
    let server = Server::start("--max-body-bytes=1MiB");
    let spaces = vec![b' '; 16 << 20];

    let mut declared = server
        .connect()
        .head("POST /v1/solve", &["expect: 100-continue"], 1 << 40);
    assert_exceeds(&declared.reply(), "max-body-bytes");

    // This client reads nothing until it has sent everything.
    assert_exceeds(
        &server.call("POST /v1/solve", &[], &spaces),
        "max-body-bytes",
    );

    let head =
        "POST /v1/solve HTTP/1.1\r\nhost: test\r\ntransfer-encoding: chunked\r\n\r\n1000000\r\n";
    assert_exceeds(
        &server.connect().send(head).send(&spaces).reply(),
        "max-body-bytes",
    );

    let bomb = gzip(&spaces[..1 << 20]).repeat(50);
    assert!(bomb.len() < 1 << 20);
    let reply = server.call("POST /v1/solve", &["content-encoding: gzip"], bomb);
    assert_exceeds(&reply, "max-body-bytes");
    server.wait_for("inflight_bytes", 0);
}
