//! Mutated and extreme requests get a valid schedule or a 4xx: never a 500, never a hang.

use fastrand::Rng;
use serde_json::{Value, json};

use crate::problems::{batch, live, nested, priced, rich, sleeping, stream, with};
use crate::server::Server;
use crate::socket::Reply;

const EXTREMES: &[f64] = &[
    0.0,
    -0.0,
    -1.0,
    1.0,
    2.0,
    0.1,
    1.000_000_000_000_000_2,
    1e-9,
    1e9,
    1.79e9,
    1e15,
    1e-150,
    1e150,
    5e-324,
    f64::MIN_POSITIVE,
    f64::MAX,
    f64::MIN,
    50.0,
    1000.0,
];

/// `MUTATION_SEEDS` asks for a longer run.
fn seeds() -> impl Iterator<Item = (u64, Rng)> {
    let count = std::env::var("MUTATION_SEEDS").map_or(1000, |count| count.parse().unwrap());
    (0..count).map(|seed| (seed, Rng::with_seed(seed)))
}

fn original(random: &mut Rng) -> Value {
    if random.u8(..4) == 0 {
        let mut problem = random.choice([live(), sleeping()]).unwrap();
        if random.bool() {
            problem["preemption"] = json!(true);
            problem["jobs"][1]["after"] = json!(null);
        }
        return problem;
    }
    let problem = [nested(), rich(), rich(), priced(), batch(), stream(12)];
    let options = json!({
        "engine": random.choice(["auto", "network"]),
        "on_infeasible": random.choice(["reject", "drop", "late"]),
        "one_speed_per_job": random.u8(..4) == 0,
    });
    with(random.choice(problem).unwrap(), options)
}

fn pointers(value: &Value, at: String, found: &mut Vec<String>) {
    for (key, child) in value.as_object().into_iter().flatten() {
        pointers(child, format!("{at}/{key}"), found);
    }
    for (position, child) in value.as_array().into_iter().flatten().enumerate() {
        pointers(child, format!("{at}/{position}"), found);
    }
    found.push(at);
}

/// Mostly changes a number, since that is what gets past the reader to the solver.
fn mutate(document: &mut Value, random: &mut Rng) {
    let mut places = Vec::new();
    pointers(document, String::new(), &mut places);
    let other = document
        .pointer(random.choice(&places).unwrap())
        .unwrap()
        .clone();
    if random.u8(..5) > 0 {
        places.retain(|place| document.pointer(place).unwrap().is_number());
    }
    places.retain(|place| !place.ends_with("time_limit_ms") && !place.ends_with("effort"));
    let Some(place) = random.choice(&places) else {
        return;
    };
    let value = document.pointer_mut(place).unwrap();
    let extreme = *random.choice(EXTREMES).unwrap();
    *value = match (value.as_f64(), random.u8(..4)) {
        (Some(number), 0) => json!(number * extreme),
        (Some(number), 1) => json!(number + extreme),
        (Some(_), _) => json!(extreme),
        (None, 0) => random
            .choice([json!(null), json!([]), json!({}), json!("")])
            .unwrap(),
        (None, _) => other,
    };
}

/// Whether the problem was solved, or else what is wrong with how it was answered.
fn try_problem(server: &Server, problem: &Value, random: &mut Rng) -> Result<bool, String> {
    let require = |holds: bool, reply: &Reply| holds.then_some(()).ok_or_else(|| reply.text());
    let reply = server.solve(problem);
    require(!reply.text().contains("\":null"), &reply)?;
    if reply.status != 200 {
        return require(matches!(reply.status, 413 | 422), &reply).map(|()| false);
    }
    let answer = reply.json();
    let is_proved = answer["gap"].as_f64().unwrap() <= 1e-9;
    require(is_proved == (answer["status"] == "optimal"), &reply)?;
    let is_exact = problem["one_speed_per_job"] != true
        && problem["preemption"] != false
        && problem["sleep"].is_null();
    require(is_proved || !is_exact, &reply)?;
    let chart = server.post("/v1/gantt", problem);
    require(chart.status == 200, &chart)?;
    let mut drawing = json!({"problem": problem, "schedule": answer});
    let drawn = server.post("/v1/draw", &drawing);
    require(drawn.body == chart.body, &drawn)?;
    mutate(&mut drawing, random);
    let drawn = server.post("/v1/draw?zoom=1..", &drawing);
    require(matches!(drawn.status, 200 | 413 | 422), &drawn)?;

    let mut body = json!({"problem": problem, "machines": answer["machines"]});
    let verdict = server.post("/v1/verify", &body);
    require(verdict.json()["valid"] == true, &verdict)?;
    require(
        verdict.json()["excess"]
            .as_f64()
            .is_none_or(|excess| excess >= 0.0),
        &verdict,
    )?;
    mutate(&mut body["machines"], random);
    let verdict = server.post("/v1/verify", &body);
    require(matches!(verdict.status, 200 | 422), &verdict).map(|()| true)
}

#[test]
fn mutated_values_get_a_valid_schedule_or_a_refusal() {
    let server = Server::start("--time-limit=20s");
    let (mut solved, mut refused, mut failures) = (0, 0, Vec::new());
    for (seed, mut random) in seeds() {
        let mut problem = original(&mut random);
        for _ in 0..random.usize(1..4) {
            mutate(&mut problem, &mut random);
        }
        match try_problem(&server, &problem, &mut random) {
            Ok(true) => solved += 1,
            Ok(false) => refused += 1,
            Err(answer) => failures.push(format!(
                "seed {seed}: {problem} got {:.1000}",
                answer.trim()
            )),
        }
    }
    assert!(failures.is_empty(), "\n{}", failures.join("\n"));
    assert!(
        solved > refused / 10 && refused > solved / 10,
        "{solved} solved, {refused} refused"
    );
}

#[test]
fn mutated_bytes_are_malformed_only_if_another_parser_agrees() {
    const SYNTAX: &[u8] = b"{}[]\",:\\-+.eE0129 \n\0\xFFnNIu";
    let server = Server::start("--time-limit=20s");
    for (seed, mut random) in seeds() {
        let mut body = original(&mut random).to_string().into_bytes();
        for _ in 0..random.usize(1..3) {
            let start = random.usize(..body.len());
            let end = body.len().min(start + random.usize(..3));
            body.splice(
                start..end,
                random.choice(SYNTAX).copied().filter(|_| random.bool()),
            );
        }
        let reply = server.call("POST /v1/solve", &[], &body);
        let case = format!(
            "seed {seed}: {} got {}",
            String::from_utf8_lossy(&body),
            reply.text()
        );
        match (reply.status, serde_json::from_slice::<Value>(&body)) {
            (200, parsed) => assert!(parsed.is_ok(), "{case}"),
            (400, parsed) => assert!(parsed.is_err(), "{case}"),
            (status, _) => assert!(matches!(status, 413 | 422 | 504), "{case}"),
        }
    }
}
