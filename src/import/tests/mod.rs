//! Seeded properties of the readers: however the same jobs are saved, they are read back the
//! same, and however a file is damaged, nothing panics.

mod sacct_samples;
mod samples;

use fastrand::Rng;
use serde_json::{Value, json};

use super::additions::Additions;
use super::error::ImportError;
use super::imported::Imported;
use super::jobs_file::add_jobs;
use super::settings::Settings;
use super::text::decode;
use crate::Stop;
use crate::wire::{Draft, Limits};
use samples::{WRITERS, pick};

fn import(bytes: Vec<u8>) -> Result<Imported, ImportError> {
    let mut imported = Imported::new(Draft::new(&Limits::default()), String::new());
    imported.draft.set_machines(8);
    let (settings, additions) = (Settings::default(), Additions::default());
    let text = decode(bytes, None, |_| false, &mut Vec::new())?;
    add_jobs(&mut imported, &text, &settings, &additions, &mut Vec::new())?;
    Ok(imported)
}

#[test]
fn jobs_are_read_back_however_they_are_saved() {
    for (seed, writer) in (0..200).flat_map(|seed| WRITERS.map(|writer| (seed, writer))) {
        let mut rng = Rng::with_seed(seed);
        let sample = writer(&mut rng);
        let file = sample.lines.join("\n");
        let imported = import(sample.save(&mut rng));
        let imported = imported.unwrap_or_else(|error| panic!("seed {seed}: {error}\n{file}"));
        let request = imported.draft.judge(&Stop::new()).unwrap();
        let problem: Value = serde_json::from_slice(&request.to_json()).unwrap();
        assert_eq!(problem["jobs"], json!(sample.jobs), "seed {seed}\n{file}");
        assert_eq!(
            imported.sources.lines, sample.job_lines,
            "seed {seed}\n{file}"
        );
    }
}

#[test]
fn a_damaged_file_gives_an_error_or_whole_jobs() {
    let splinters = [
        "\"",
        "\n",
        "|",
        ",",
        ";",
        ":",
        "-",
        " ",
        "\0",
        "é",
        "\u{a0}",
        "1e308",
        "99999999999999999999",
        "K",
        "NaN",
        "/",
        "Z",
    ];
    let mut refused = 0;
    for seed in 0..1000 {
        let mut rng = Rng::with_seed(seed);
        let mut bytes = pick(&mut rng, &WRITERS)(&mut rng)
            .lines
            .join("\n")
            .into_bytes();
        for _ in 0..rng.usize(1..4) {
            let at = rng.usize(..=bytes.len());
            let lost = at..(at + pick(&mut rng, &[0, 1, 3, 999])).min(bytes.len());
            bytes.splice(lost, pick(&mut rng, &splinters).bytes());
        }
        let Ok(Ok(request)) = import(bytes).map(|it| it.draft.judge(&Stop::new())) else {
            refused += 1;
            continue;
        };
        let problem: Value = serde_json::from_slice(&request.to_json()).unwrap();
        for job in problem["jobs"].as_array().unwrap() {
            let numbers = ["release", "deadline", "work"].map(|field| job[field].is_number());
            assert_eq!(numbers, [true; 3], "seed {seed}: {job}");
        }
    }
    // Both outcomes must be common, or the test has little to check.
    assert!((50..950).contains(&refused), "{refused} refused");
}
