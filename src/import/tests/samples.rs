//! Random files in each format, saved in the many ways that people save them.

use std::io::Write;

use fastrand::Rng;
use flate2::{Compression, write::GzEncoder};
use jiff::{Timestamp, tz::Offset};
use serde_json::{Value, json};

use super::sacct_samples::{delimited_log, fixed_width_log};

pub const NEW_YEAR: i64 = 1_767_225_600;

pub fn pick<T: Copy>(rng: &mut Rng, options: &[T]) -> T {
    options[rng.usize(..options.len())]
}

/// A file's lines, the jobs that it holds, and the line of each.
pub struct Sample {
    pub lines: Vec<String>,
    pub jobs: Vec<Value>,
    pub job_lines: Vec<usize>,
}

impl Sample {
    pub fn new(head: Vec<String>) -> Self {
        Self {
            lines: head,
            jobs: Vec::new(),
            job_lines: Vec::new(),
        }
    }

    pub fn add(&mut self, rng: &mut Rng, line: String, job: Value) {
        self.lines
            .extend(vec![pick(rng, &["", "  "]).to_owned(); rng.usize(..3)]);
        self.job_lines.push(self.lines.len() + 1);
        self.lines.extend(line.split('\n').map(str::to_owned));
        self.jobs.push(job);
    }

    pub fn save(&self, rng: &mut Rng) -> Vec<u8> {
        let line_end = pick(rng, &["\n", "\r\n", "\r"]);
        let text = self.lines.join(line_end) + pick(rng, &["", line_end]);
        let marked = pick(rng, &["", "\u{feff}"]).to_owned() + &text;
        let bytes = match rng.u8(..4) {
            0 => marked.encode_utf16().flat_map(u16::to_le_bytes).collect(),
            1 => marked.encode_utf16().flat_map(u16::to_be_bytes).collect(),
            2 => encoding_rs::WINDOWS_1252.encode(&text).0.into_owned(),
            _ => marked.into_bytes(),
        };
        if rng.bool() {
            return bytes;
        }
        let mut packer = GzEncoder::new(Vec::new(), Compression::fast());
        packer.write_all(&bytes).unwrap();
        packer.finish().unwrap()
    }
}

pub fn clock(seconds: i64) -> String {
    let time = format!(
        "{:02}:{:02}:{:02}",
        seconds / 3600 % 24,
        seconds / 60 % 60,
        seconds % 60
    );
    match seconds / 86_400 {
        0 => time,
        days => format!("{days}-{time}"),
    }
}

fn shuffled(order: &[usize], cells: &[String], delimiter: &str) -> String {
    let cells: Vec<&str> = order.iter().map(|&at| cells[at].as_str()).collect();
    cells.join(delimiter)
}

fn job_list(rng: &mut Rng) -> Sample {
    let delimiter = pick(rng, &[",", ", ", ";", "\t", " | "]);
    let mark = pick(rng, &[".", ","]);
    let date_format = pick(rng, &["", "offset", "%F %T", "%FT%TZ", "%d.%m.%Y %T"]);
    let time = |seconds: i64| {
        let moment = Timestamp::from_second(seconds).unwrap();
        match date_format {
            "" => seconds.to_string(),
            "offset" => moment.display_with_offset(Offset::constant(-7)).to_string(),
            format => moment.strftime(format).to_string(),
        }
    };
    let quoted = |text: &str| format!("\"{}\"", text.replace('"', "\"\""));
    let mut order = [0, 1, 2, 3, 4];
    rng.shuffle(&mut order);
    let case = pick(rng, &[str::to_lowercase, str::to_uppercase, str::to_owned]);
    let header = ["Id", "Release", "Deadline", "Work", "Owner"].map(case);
    let mut head = vec!["Jobs, week 1; draft".to_owned(); rng.usize(..3)];
    head.push(shuffled(&order, &header, delimiter));

    let mut sample = Sample::new(head);
    for number in 0..rng.usize(1..8) {
        let id = format!(
            "{}{number}",
            pick(rng, &["café ", "a,b;c|", "say \"hi\" ", "00", "=1+"])
        );
        let release = NEW_YEAR + rng.i64(..) % 10_000_000;
        let (deadline, whole) = (release + rng.i64(1..500_000), rng.i64(1..200_000));
        let (work, work_text) = match rng.bool() {
            true => (whole as f64, clock(whole)),
            false => (whole as f64 + 0.25, quoted(&format!("{whole}{mark}25"))),
        };
        let cells = [
            quoted(&id),
            time(release),
            time(deadline),
            work_text,
            "ann".to_owned(),
        ];
        let job =
            json!({"id": id, "release": release as f64, "deadline": deadline as f64, "work": work});
        sample.add(rng, shuffled(&order, &cells, delimiter), job);
    }
    sample
}

/// Submit time, wait, run time and processors, and the job that the default rule makes of them.
pub fn logged_run(rng: &mut Rng, id: usize) -> ([i64; 4], Value) {
    let [submit, wait, run, width] = [
        rng.i64(0..900_000),
        rng.i64(0..9000),
        rng.i64(1..200_000),
        rng.i64(2..9),
    ];
    let job = json!({
        "id": id.to_string(),
        "release": (NEW_YEAR + submit) as f64,
        "deadline": (NEW_YEAR + submit + wait + 2 * run) as f64,
        "work": (run * width) as f64,
        "max_parallelism": width,
        "hint": {"start": (NEW_YEAR + submit + wait) as f64},
    });
    ([submit, wait, run, width], job)
}

fn swf_log(rng: &mut Rng) -> Sample {
    let mut sample = Sample::new(vec![
        format!(";  UnixStartTime: {NEW_YEAR}"),
        "; Site: Orléans".to_owned(),
    ]);
    for id in 1..rng.usize(2..8) {
        let ([submit, wait, run, width], job) = logged_run(rng, id);
        let allocated = pick(rng, &[width, -1]);
        let line = format!(
            " {id} {submit} {wait} {run} {allocated} -1 -1 {width} -1 -1 1 1 1 1 1 1 -1 -1"
        );
        let line = line.replace(' ', pick(rng, &[" ", "\t", "    "]));
        sample.add(rng, line, job);
        sample
            .lines
            .push(format!("99 {submit} -1 -1{}", " -1".repeat(14)));
    }
    sample
}

pub const WRITERS: [fn(&mut Rng) -> Sample; 4] =
    [job_list, swf_log, delimited_log, fixed_width_log];
