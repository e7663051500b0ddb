//! The Gantt chart, read back as XML.

use roxmltree::{Document, Node};
use serde_json::{Value, json};

use crate::run::run;

const MOST_BYTES: usize = 2_000_000;

pub fn chart(problem: &Value) -> String {
    chart_with("", problem)
}

pub fn chart_with(flags: &str, problem: &Value) -> String {
    let drawn = run(&format!("solve - -f svg {flags}"), problem.to_string());
    let svg = drawn.text().to_owned();
    assert!(!svg.contains("NaN") && !svg.contains("inf"), "{svg}");
    svg
}

pub fn metadata(svg: &Document) -> Value {
    serde_json::from_str(texts(svg, "metadata")[0]).unwrap()
}

#[track_caller]
pub fn assert_says(svg: &Document, words: &str) {
    let texts = texts(svg, "text");
    assert!(
        texts.iter().any(|text| text.contains(words)),
        "no {words:?} in {texts:?}"
    );
}

/// The time at `x`, as the page works it out.
pub fn time_at(svg: &Document, x: f64) -> f64 {
    let metadata = metadata(svg);
    let [left, width, from, until] = ["/plot/left", "/plot/width", "/shown/0", "/shown/1"]
        .map(|pointer| metadata.pointer(pointer).unwrap().as_f64().unwrap());
    from + (x - left) / width * (until - from)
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

/// The `y` at `time` of the first path of `class`, if it is there.
pub fn level(svg: &Document, class: &str, time: f64) -> Option<f64> {
    let (mut x, mut y) = (0.0, 0.0);
    let path = paths(svg, class)[0];
    let commands = path.matches(['M', 'V', 'H']);
    for (command, numbers) in commands.zip(path.split(['M', 'V', 'H']).skip(1)) {
        let numbers: Vec<f64> = numbers.split(' ').map(|n| n.parse().unwrap()).collect();
        match command {
            "M" => (x, y) = (numbers[0], numbers[1]),
            "V" => y = numbers[0],
            _ if (time_at(svg, x)..time_at(svg, numbers[0])).contains(&time) => return Some(y),
            _ => x = numbers[0],
        }
    }
    None
}

/// How far the first path of `class` is above the base of the first fill of `base` at `time`.
pub fn height(svg: &Document, class: &str, base: &str, time: f64) -> f64 {
    let (_, zero) = paths(svg, base)[0].rsplit_once('V').unwrap();
    zero.parse::<f64>().unwrap() - level(svg, class, time).unwrap()
}

#[test]
fn the_chart_in_the_docs_is_current() {
    let command = "solve examples/sacct.txt --cost examples/power.csv --prices examples/prices.csv \
        --deadline delay:8h --no-preemption --time-zone Europe/Berlin";
    let drawn = run(&format!("{command} -f svg"), "");
    assert!(
        drawn.text() == std::fs::read_to_string("docs/chart.svg").unwrap(),
        "run: cargo run -- {command} -o docs/chart.svg"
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
    let starts = [fast, outage, slow].map(|bar| time_at(&svg, number(bar, "x")));
    assert_eq!(
        starts.map(|time| (100.0 * time).round()),
        [0.0, 200.0, 400.0]
    );
    assert_ne!(fast.attribute("fill"), slow.attribute("fill"));
    for label in ["compute…0042", "outage", "plan (peak 8)"] {
        assert_says(&svg, label);
    }

    let [high, down, low] = [1.0, 3.0, 6.0].map(|time| height(&svg, "power", "idle", time));
    assert_eq!(down, 0.0);
    assert!((high / low - 8.0).abs() < 0.1);
}

#[test]
fn a_job_on_neighbouring_machines_is_one_outlined_block_even_with_preemption() {
    let job = |job: usize| json!({"id": job, "release": job / 10, "deadline": job / 10 + 1, "work": 20, "max_parallelism": 20});
    let svg = chart(&json!({"machines": 200, "jobs": (0..300).map(job).collect::<Value>()}));
    let svg = Document::parse(&svg).unwrap();
    bar(&svg, "299: 29 to 30 at speed 1 on 20 machines");
    assert_eq!(texts(&svg, "title").len(), 300);
    let sides: Vec<_> = paths(&svg, "job")
        .iter()
        .map(|path| path.matches('M').count())
        .collect();
    assert_eq!(sides, [4; 300]);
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
            assert_says(&Document::parse(&svg).unwrap(), "Jobs by machine");
        }
    }
}

/// Jobs that fill every machine end to end, at speeds that make each cell differ from the next.
pub fn crowd(machines: usize, rounds: usize, name: &str) -> Value {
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
    assert_says(
        &Document::parse(&grid).unwrap(),
        "100,000 jobs on 160 machines",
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
    assert_says(&svg, "2 jobs on 8,000,000 machines");
    assert_says(&svg, "plan (peak 18,000,000)");
    // The first layer is the total. A quarter of the machines is 50 pixels.
    assert_eq!(
        [0.5, 1.5].map(|time| height(&svg, "speed", "speed", time)),
        [100.0, 50.0]
    );
    assert_eq!(paths(&svg, "speed").len(), 2);
}
