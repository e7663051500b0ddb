//! Charts of problems, and of answers that are sent back.

use serde_json::{Value, json};

use crate::problems::{batch, nested, priced, rich, stream, with};
use crate::server::Server;

fn drawing(server: &Server, problem: &Value) -> Value {
    json!({"problem": problem, "schedule": server.solve(problem).ok()})
}

#[track_caller]
fn svg(server: &Server, path: &str, body: &Value) -> String {
    let reply = server.post(path, body);
    assert_eq!(reply.status, 200, "{}", reply.text());
    assert_eq!(reply.headers["content-type"], "image/svg+xml");
    roxmltree::Document::parse(&reply.text()).unwrap();
    reply.text()
}

#[test]
fn an_answer_gives_the_chart_of_its_problem_without_a_solve() {
    let server = Server::start("");
    let mut dropping = rich();
    dropping["jobs"][1]["work"] = json!(100);
    for problem in [rich(), priced(), batch(), dropping, stream(2600)] {
        let drawing = drawing(&server, &problem);
        for query in ["", "?zoom=1.5..4&width=360"] {
            let solves = server.metric("solve_duration_seconds_count");
            let drawn = svg(&server, &format!("/v1/draw{query}"), &drawing);
            assert!(solves > 0.0 && server.metric("solve_duration_seconds_count") == solves);
            assert_eq!(drawn, svg(&server, &format!("/v1/gantt{query}"), &problem));
        }
    }
}

#[test]
fn answers_saved_by_the_releases_are_drawn() {
    let server = Server::start("");
    let first = ["basic", "cluster", "cpufreq", "drop", "gpu"].map(|name| ("a221220", name));
    let second = ["batch", "log", "prices"].map(|name| ("171d1cc", name));
    for (release, name) in first.into_iter().chain(second) {
        let [problem, schedule] = ["problems", "answers"].map(|kind| {
            let saved = std::fs::read(format!("tests/released/saved/{release}/{kind}/{name}.json"));
            serde_json::from_slice::<Value>(&saved.unwrap()).unwrap()
        });
        let is_optimal = schedule["gap"].as_f64().unwrap() <= 1e-9;
        let drawn = svg(
            &server,
            "/v1/draw",
            &json!({"problem": problem, "schedule": schedule}),
        );
        assert_eq!(drawn.contains("proved optimal"), is_optimal, "{name}");
    }
}

#[test]
fn a_zoom_needs_only_its_own_segments_in_any_order() {
    let server = Server::start("");
    let mut drawing = drawing(&server, &stream(200));
    let whole = svg(&server, "/v1/draw?zoom=50..70", &drawing);
    let machines = drawing["schedule"]["machines"].as_array_mut().unwrap();
    machines.reverse();
    for machine in machines {
        let segments = machine["segments"].as_array_mut().unwrap();
        segments.retain(|segment| {
            segment["end"].as_f64() > Some(50.0) && segment["start"].as_f64() < Some(70.0)
        });
        segments.reverse();
    }
    assert_eq!(svg(&server, "/v1/draw?zoom=50..70", &drawing), whole);
}

#[test]
fn with_the_overview_a_zoom_needs_only_its_own_jobs() {
    let (server, zoom) = (Server::start(""), "/v1/draw?zoom=4.5..7.5");
    let job = |id: u32| json!({"id": id, "release": id, "deadline": id + 1, "work": 1 + id % 2});
    let cost = json!({"type": "power_law", "max_speed": 2});
    let problem = json!({"machines": 1, "cost": cost, "jobs": Vec::from_iter((0..20).map(job))});
    let mut drawing = drawing(&server, &problem);
    let of_all = svg(&server, zoom, &drawing);
    let document = roxmltree::Document::parse(&of_all).unwrap();
    let metadata = document.root_element().first_element_child().unwrap();
    let metadata: Value = serde_json::from_str(metadata.text().unwrap()).unwrap();

    drawing["overview"] = metadata["overview"].clone();
    for list in [
        "/problem/jobs",
        "/schedule/jobs",
        "/schedule/machines/0/segments",
    ] {
        let items = drawing.pointer_mut(list).unwrap();
        *items = json!(items.as_array().unwrap()[4..8]);
    }
    let visible = |svg: &str| svg.split_once("</metadata>").unwrap().1.to_owned();
    assert_eq!(visible(&svg(&server, zoom, &drawing)), visible(&of_all));

    drawing["overview"]["figures"] = json!(["<b>\u{0}"]);
    assert!(svg(&server, zoom, &drawing).contains(">&lt;b&gt;"));
    for (field, value) in [("end", json!(-1)), ("figures", json!(vec![""; 33]))] {
        let mut bad = drawing.clone();
        bad["overview"][field] = value;
        let refusal = server.post(zoom, &bad).json();
        assert_eq!(
            refusal["errors"][0]["pointer"],
            format!("/overview/{field}")
        );
    }
}

#[test]
fn a_zoom_gets_blocks_where_the_whole_has_too_many_segments() {
    let (problem, zoom) = (stream(200), "/v1/gantt?zoom=50..55");
    let strict = Server::start("--max-total-parallelism=50 --max-segments=150");
    assert!(svg(&strict, "/v1/gantt", &problem).contains("Machines in use"));
    let (zoomed, usual) = (svg(&strict, zoom, &problem), Server::start(""));
    assert!(zoomed.contains("Jobs by machine"));
    assert_eq!(
        zoomed,
        svg(&usual, "/v1/draw?zoom=50..55", &drawing(&usual, &problem))
    );
}

#[test]
fn an_answer_without_segments_is_drawn_from_its_jobs() {
    let server = Server::start("");
    let power = |svg: &str| {
        svg.lines()
            .find(|line| line.contains(r#"class="power""#))
            .unwrap()
            .to_owned()
    };
    let bare = |problem| {
        let problem = with(problem, json!({"include_segments": false}));
        svg(&server, "/v1/draw", &drawing(&server, &problem))
    };
    let (exact, approximate) = (bare(batch()), bare(nested()));
    assert!(exact.contains("Machines in use") && !exact.contains("spread evenly"));
    assert!(approximate.contains("spread evenly"));

    // Too many machines to name, so `/v1/gantt` counts them too.
    let wide = with(
        batch(),
        json!({"power_caps": null, "machines": [{"id": "spare"}, {"id": "rack", "count": 300_000}]}),
    );
    assert_eq!(
        power(&bare(wide.clone())),
        power(&svg(&server, "/v1/gantt", &wide))
    );
}

#[test]
fn an_answer_to_another_problem_is_refused_by_its_pointer() {
    let server = Server::start("");
    let sound = drawing(&server, &batch());
    let (segment, machines) = ("/schedule/machines/2/segments/0", "/schedule/machines");
    for (place, value, blamed) in [
        ("/schedule/jobs/1/id", json!("nobody"), None),
        ("/schedule/jobs/1/id", json!("a"), None),
        ("/schedule/jobs/0/finish", json!(-1), None),
        ("/schedule/summary/peak_power", json!("high"), None),
        ("/problem/jobs/0/work", json!(-1), None),
        ("/schedule/machines/2/id", json!("nowhere"), Some(machines)),
        (&format!("{segment}/job"), json!("nobody"), Some(machines)),
        (&format!("{segment}/speed"), json!(-2), Some(machines)),
        (&format!("{segment}/end"), json!(-2), Some(machines)),
    ] {
        let mut drawing = sound.clone();
        *drawing.pointer_mut(place).unwrap() = value;
        assert_eq!(
            server.post("/v1/draw", &drawing).pointers(),
            [blamed.unwrap_or(place)]
        );
    }
}

#[test]
fn a_bad_query_is_refused_by_name_and_a_foreign_one_passed_over() {
    let server = Server::start("");
    let drawing = drawing(&server, &nested());
    for (route, body) in [("/v1/gantt", &nested()), ("/v1/draw", &drawing)] {
        for (query, words) in [
            (
                "width=319",
                "`width` is \"319\", but it must be a whole number from 320",
            ),
            ("zoom=4", "`zoom` is \"4\", but it must be FROM..UNTIL"),
            ("zoom=nan..inf", "each side must be a number"),
            ("zoom=6..4", "must begin before it ends"),
            ("zoom=2026-03-02..", "the plan, which runs from 0 to 10"),
        ] {
            let error = server
                .post(&format!("{route}?{query}"), body)
                .refused(422, "invalid_request");
            assert!(error["detail"].as_str().unwrap().contains(words), "{error}");
        }
        assert_eq!(
            svg(&server, &format!("{route}?cache=1&zoom=-5.."), body),
            svg(&server, route, body)
        );
    }
}

#[test]
fn a_drawing_is_held_to_the_size_limits() {
    let drawing = drawing(&Server::start(""), &nested());
    let error = Server::start("--max-segments=2")
        .post("/v1/draw", &drawing)
        .refused(413, "too_large");
    assert_eq!(error["limit"]["setting"], "SLACKWATT_MAX_SEGMENTS");
}

#[test]
fn the_example_of_the_spec_is_drawn() {
    let server = Server::start("");
    let spec = server.get("/openapi.json").json();
    let example = &spec["components"]["schemas"]["Drawing"]["examples"][0];
    assert!(svg(&server, "/v1/draw", example).contains("report: 4 to 6 at speed 2"));
}
