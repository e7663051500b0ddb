//! The Gantt chart, read back as XML.

use roxmltree::{Document, Node};
use serde_json::{Value, json};

use crate::run::run;

const MOST_BYTES: usize = 2_000_000;

pub fn chart(problem: &Value) -> String {
    let svg = run("solve - -f svg", problem.to_string()).text().to_owned();
    assert!(!svg.contains("NaN") && !svg.contains("inf"), "{svg}");
    svg
}

pub fn texts<'a>(svg: &'a Document, tag: &str) -> Vec<&'a str> {
    let nodes = svg.descendants().filter(|node| node.has_tag_name(tag));
    nodes.filter_map(|node| node.text()).collect()
}

pub fn bar<'a>(svg: &'a Document, tooltip: &str) -> Node<'a, 'a> {
    let title = svg
        .descendants()
        .find(|node| node.is_element() && node.text() == Some(tooltip));
    title
        .and_then(|title| title.parent())
        .unwrap_or_else(|| panic!("no bar {tooltip:?}"))
}

pub fn number(node: Node, attribute: &str) -> f64 {
    node.attribute(attribute).unwrap().parse().unwrap()
}

pub fn paths<'a>(svg: &'a Document, class: &str) -> Vec<&'a str> {
    let nodes = svg.descendants();
    let of_class = nodes.filter(|node| node.attribute("class") == Some(class));
    of_class.filter_map(|node| node.attribute("d")).collect()
}

/// The height and width of each step of a filled curve, and then the height of its base.
pub fn steps(path: &str) -> Vec<f64> {
    let numbers = path.split(['V', 'h']).skip(1);
    numbers.map(|number| number.parse().unwrap()).collect()
}

#[test]
fn the_chart_in_the_docs_is_current() {
    let drawn = run("solve examples/cluster.json --format svg", "");
    assert!(
        drawn.text() == std::fs::read_to_string("docs/chart.svg").unwrap(),
        "run: cargo run -- solve examples/cluster.json --format svg > docs/chart.svg"
    );
}

#[test]
fn bars_outages_and_power_are_drawn_to_scale() {
    let svg = chart(&json!({
        "machines": [{"id": "compute-node-0042", "unavailable": [{"start": 2, "end": 4}, {"start": 50, "end": 60}]}],
        "idle_power": 0.5,
        "jobs": [
            {"id": "fast", "release": 0, "deadline": 2, "work": 4},
            {"id": "slow", "release": 4, "deadline": 8, "work": 4},
        ],
    }));
    let svg = Document::parse(&svg).unwrap();
    let tooltips = [
        "fast: 0 to 2 at speed 2",
        "outage: 2 to 4",
        "slow: 4 to 8 at speed 1",
    ];
    let [fast, outage, slow] = tooltips.map(|tooltip| bar(&svg, tooltip));
    assert_eq!(texts(&svg, "title").len(), 3);
    let x = |bar| number(bar, "x") - number(fast, "x");
    assert_eq!([x(outage), x(slow)], [210.0, 420.0]);
    assert_ne!(fast.attribute("fill"), slow.attribute("fill"));
    for label in ["compu…0042", "speed", "outage", "total power (peak 8)"] {
        assert!(texts(&svg, "text").contains(&label), "{label}");
    }

    let outline = steps(paths(&svg, "power")[0]);
    let [high, 210.0, down, 210.0, low, 420.0, zero] = outline[..] else {
        panic!("{outline:?}");
    };
    assert_eq!(down, zero);
    assert!(((zero - high) / (zero - low) - 8.0).abs() < 0.1);
}

#[test]
fn names_stay_text() {
    let name = "</text><script>\"&'\u{0}\u{ffff}]]>";
    let job = json!({"id": name, "release": 0, "deadline": 1, "work": 1});
    let svg = chart(&json!({"machines": [{"id": name}], "jobs": [job]}));
    let svg = Document::parse(&svg).unwrap();
    assert!(!svg.descendants().any(|node| node.has_tag_name("script")));
    assert!(texts(&svg, "text").contains(&"</text><script>\"&'��]]>"));
}

#[test]
fn odd_problems_are_drawn_too() {
    let job = |release: f64, deadline: f64| json!([{"id": "a", "release": release, "deadline": deadline, "work": deadline - release}]);
    for jobs in [
        json!([]),
        job(-1e-90, 1e-90),
        job(-1e90, 1e90),
        job(1e15, 1e15 + 4.0),
    ] {
        for machines in [1, 5000] {
            let svg = chart(&json!({"machines": machines, "jobs": jobs}));
            assert!(texts(&Document::parse(&svg).unwrap(), "text").contains(&"machine"));
        }
    }
}

/// Jobs that fill every machine end to end, at speeds that make each cell differ from the next.
fn crowd(machines: usize, rounds: usize, name: &str) -> Value {
    let mut rng = fastrand::Rng::with_seed(1);
    let jobs = (0..machines * rounds).map(|job| {
        let (release, work) = (job / machines, 1.0 + rng.f64());
        json!({"id": format!("{name}{job}"), "release": release, "deadline": release + 1, "work": work})
    });
    json!({"machines": machines, "jobs": jobs.collect::<Vec<_>>()})
}

#[test]
fn the_size_is_bounded_for_the_most_bars_and_for_100_000_jobs() {
    let bars = chart(&crowd(25, 100, &"&".repeat(500)));
    assert_eq!(texts(&Document::parse(&bars).unwrap(), "title").len(), 2500);
    assert!(bars.len() < MOST_BYTES, "{}", bars.len());

    let grid = chart(&crowd(160, 625, "j"));
    assert!(
        texts(&Document::parse(&grid).unwrap(), "text").contains(&"100,000 jobs on 160 machines")
    );
    assert!(grid.len() < MOST_BYTES, "{}", grid.len());
}

#[test]
fn a_cluster_too_wide_for_segments_is_drawn_as_machines_in_use() {
    let wide = |id, deadline, work| json!({"id": id, "release": 0, "deadline": deadline, "work": work, "max_parallelism": 2_000_000});
    let svg = chart(
        &json!({"machines": 8_000_000, "jobs": [wide("fast", 1, 4e6), wide("slow", 2, 4e6)]}),
    );
    let svg = Document::parse(&svg).unwrap();
    for label in [
        "2 jobs on 8,000,000 machines",
        "total power (peak 18,000,000)",
    ] {
        assert!(texts(&svg, "text").contains(&label), "{label}");
    }
    // A quarter of the machines is 80 pixels.
    let layers: Vec<_> = paths(&svg, "speed").into_iter().map(steps).collect();
    assert_eq!(
        layers,
        [
            vec![244.0, 420.0, 324.0, 420.0, 404.0],
            vec![324.0, 840.0, 404.0]
        ]
    );
}
