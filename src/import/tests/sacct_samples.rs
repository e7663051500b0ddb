//! Random exports of `sacct`, with columns in any order and users' texts in several of them.

use fastrand::Rng;
use jiff::Timestamp;

use super::samples::{NEW_YEAR, Sample, clock, logged_run, pick};

/// Each column, and its width in the fixed form.
const COLUMNS: [(&str, usize); 12] = [
    ("JobID", 12),
    ("JobName", 10),
    ("Submit", 19),
    ("Start", 19),
    ("Elapsed", 10),
    ("NCPUS", 10),
    ("Timelimit", 10),
    ("State", 10),
    ("AllocTRES", 40),
    ("NodeList", 15),
    ("SubmitLine", 20),
    ("WorkDir", 20),
];

/// A few jobs, each followed by a step. `text` makes up what users wrote.
fn export(
    rng: &mut Rng,
    head: impl Fn(&[usize]) -> Vec<String>,
    line: impl Fn(&[usize], &[String]) -> String,
    text: impl Fn(&mut Rng, bool) -> String,
) -> Sample {
    let mut order: Vec<usize> = (0..COLUMNS.len()).collect();
    rng.shuffle(&mut order);
    order.retain(|&column| column < 6 || rng.bool());
    let is_unix = rng.bool();
    let time = |offset: i64| match Timestamp::from_second(NEW_YEAR + offset).unwrap() {
        moment if is_unix => moment.as_second().to_string(),
        moment => moment.strftime("%FT%T").to_string(),
    };
    let mut sample = Sample::new(head(&order));
    for id in 1..rng.usize(2..8) {
        let ([submit, wait, run, width], job) = logged_run(rng, id);
        // Only a first cell that is never text or empty shows on which line a row starts.
        let may_break = matches!(order[0], 0 | 2..=5 | 7);
        let [name, command, folder] = [may_break; 3].map(|may_break| text(rng, may_break));
        let mut cells = [
            id.to_string(),
            name,
            time(submit),
            time(submit + wait),
            clock(run),
            width.to_string(),
            pick(rng, &["UNLIMITED", "Partition_Limit", "15-00:00:00"]).to_owned(),
            pick(rng, &["COMPLETED", "CANCELLED by 1001", "OUT_OF_MEMORY"]).to_owned(),
            format!("billing=1,cpu={width},mem=8G,node=1"),
            "n[1-2,7]".to_owned(),
            command,
            folder,
        ];
        sample.add(rng, line(&order, &cells), job);
        cells[0] += ".batch";
        cells[6].clear();
        sample
            .lines
            .extend(line(&order, &cells).split('\n').map(str::to_owned));
    }
    sample
}

fn users_text(rng: &mut Rng, delimiter: &str, may_break: bool) -> String {
    let line_break = if may_break { "\n" } else { "" };
    let pieces = [
        "run", "é", "\"", " ", "x=1 y", delimiter, delimiter, line_break,
    ];
    (0..rng.usize(..6)).map(|_| pick(rng, &pieces)).collect()
}

pub fn delimited_log(rng: &mut Rng) -> Sample {
    let delimiter = pick(
        rng,
        &["|", "|", ",", ";", "\t", "^|^", "@@", "\\t", "<SEP>"],
    );
    let end = pick(rng, &["", delimiter]);
    let line = |order: &[usize], cells: &[String]| {
        let cells: Vec<&str> = order.iter().map(|&column| cells[column].as_str()).collect();
        cells.join(delimiter) + end
    };
    let head = |order: &[usize]| vec![line(order, &COLUMNS.map(|(name, _)| name.to_owned()))];
    export(rng, head, line, |rng, may_break| {
        users_text(rng, delimiter, may_break)
    })
}

pub fn fixed_width_log(rng: &mut Rng) -> Sample {
    let line = |order: &[usize], cells: &[String]| {
        let padded = order
            .iter()
            .map(|&column| match (&cells[column], COLUMNS[column].1) {
                (cell, width) if cell.len() > width => format!("{}+ ", &cell[..width - 1]),
                (cell, width) => format!("{}{cell} ", " ".repeat(width - cell.len())),
            });
        padded.collect()
    };
    let head = |order: &[usize]| {
        let names = COLUMNS.map(|(name, _)| name.to_owned());
        let rule = COLUMNS.map(|(_, width)| "-".repeat(width));
        vec![line(order, &names), line(order, &rule)]
    };
    let text = |rng: &mut Rng, may_break| users_text(rng, "|", may_break).replace('é', "");
    export(rng, head, line, text)
}
