//! Mutated and extreme requests get a valid schedule or a 4xx: never a 500, never a hang.

use fastrand::Rng;
use serde_json::{Value, json};

use crate::problems::{nested, rich, stream, with};
use crate::server::Server;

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
    let problem = [nested(), rich(), rich(), stream(12)];
    let options = json!({
        "engine": random.choice(["auto", "network"]),
        "on_infeasible": random.choice(["reject", "drop"]),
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
    places.retain(|place| !place.ends_with("time_limit_ms"));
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

#[test]
fn mutated_values_get_a_valid_schedule_or_a_refusal() {
    let server = Server::start("--time-limit=20s");
    let (mut solved, mut refused) = (0, 0);
    for (seed, mut random) in seeds() {
        let mut problem = original(&mut random);
        for _ in 0..random.usize(1..4) {
            mutate(&mut problem, &mut random);
        }
        let reply = server.solve(&problem);
        let case = format!("seed {seed}: {problem} got {:.2000}", reply.text());
        if reply.status != 200 {
            assert!(
                matches!(reply.status, 413 | 422) && !reply.json().to_string().contains(":null"),
                "{case}"
            );
            refused += 1;
            continue;
        }
        solved += 1;
        let answer = reply.json();
        assert!(
            problem["one_speed_per_job"] == true || answer["gap"].as_f64() <= Some(1e-9),
            "{case}"
        );
        assert_eq!(server.post("/v1/gantt", &problem).status, 200, "{case}");

        let mut body = json!({"problem": problem, "machines": answer["machines"]});
        let verdict = server.post("/v1/verify", &body).json();
        assert_eq!(verdict["valid"], true, "{case}: {verdict}");
        mutate(&mut body["machines"], &mut random);
        let status = server.post("/v1/verify", &body).status;
        assert!(
            matches!(status, 200 | 422),
            "seed {seed}: {body} got {status}"
        );
    }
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
