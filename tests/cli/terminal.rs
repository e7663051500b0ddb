//! Help, colour, completions and the flags that say where and how a command prints.

use std::fs;

use crate::run::{command, run, with_file};

const LOG: &str = "1 0 0 3600 1 -1 -1 1 -1 -1 1 1 1 -1 1 1 -1 -1";

/// The commands that a help lists.
fn commands(parent: &str) -> Vec<String> {
    let help = run(&format!("{parent} -h"), "").stdout;
    let listed = help.lines().skip_while(|&line| line != "Commands:").skip(1);
    let names = listed.map_while(|line| line.split_whitespace().next());
    let names = names.filter(|&name| name != "help");
    let names = names.map(|name| format!("{parent} {name}"));
    names
        .flat_map(|name| [vec![name.clone()], commands(&name)].concat())
        .collect()
}

#[test]
fn every_short_help_fits_a_screen_and_the_long_one_has_the_rest() {
    let commands = commands("");
    assert_eq!(commands[0], " solve");
    for name in commands.iter().chain([&String::new()]) {
        let output = command(&format!("{name} -h")).env("COLUMNS", "80").output();
        let help = String::from_utf8(output.unwrap().stdout).unwrap();
        let fits = help.lines().all(|line| line.chars().count() <= 80);
        assert!(fits && (3..24).contains(&help.lines().count()), "{help}");
    }
    assert!(!run("--help", "").text().contains("--listen"));
    run("serve --help", "").prints("Size limits:");
    run("solve --help", "")
        .prints("--date-order")
        .prints("sacct --allusers");
}

#[test]
fn a_message_cites_only_flags_of_its_command() {
    let wide = r#"{"machines": 9, "jobs": [{"id": "a", "release": 0, "deadline": 1, "work": 1, "max_parallelism": 9}]}"#;
    let request = format!(r#"{{"problem": {wide}, "machines": []}}"#);
    let inputs = [
        wide.as_bytes(),
        request.as_bytes(),
        LOG.as_bytes(),
        b"\xc4\xe4\xe5\xf1\xfc",
        b"id,release,deadline,work\na,0,1,1",
    ];
    let limits = [
        "",
        "--max-total-parallelism 1",
        "--max-machines 1",
        "--max-jobs 0",
        "--max-segments 0",
    ];
    let mut cited = 0;
    for name in ["solve", "convert", "verify"] {
        let help = run(&format!("{name} --help"), "").stdout;
        for (input, limit) in inputs
            .iter()
            .flat_map(|input| limits.map(|limit| (input, limit)))
        {
            let said = run(&format!("{name} - {limit}"), input).stderr;
            let words = said.split(|c: char| c != '-' && !c.is_alphanumeric());
            for flag in words.filter(|word| word.starts_with("--")) {
                assert!(help.contains(&format!(" {flag}")), "{name}: {said}");
                cited += 1;
            }
        }
    }
    assert!(cited > 20);
}

#[test]
fn the_output_files_name_sets_the_format() {
    let folder = tempfile::tempdir().unwrap();
    for (args, name, start) in [
        ("solve", "a.svg", "<svg"),
        ("solve", "a.CSV", "\"machine\","),
        ("solve", "a.txt", "4 jobs on 2 machines\n"),
        ("solve", "a", "{\"solver\""),
        ("solve -f summary", "a.json", "4 jobs"),
        ("convert", "b.json", "{"),
    ] {
        let path = folder.path().join(name);
        let outcome = run(
            &format!("{args} examples/basic.json -o {}", path.display()),
            "",
        );
        assert_eq!(outcome.text(), "");
        let written = fs::read_to_string(path).unwrap();
        assert!(written.starts_with(start), "{name}: {written}");
    }
}

#[test]
fn no_file_is_lost_to_the_output() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("kept.json");
    fs::copy("examples/basic.json", &path).unwrap();
    let (kept, folder) = (path.display(), folder.path().display());
    run(&format!("solve examples/infeasible.json -o {kept}"), "").fails(3, "error");
    run(&format!("solve {kept} -o {folder}/./kept.json"), "").fails(2, "also an input");
    run(&format!("convert - -c {kept} -o {kept}"), LOG).fails(2, "also an input");
    run(&format!("verify - {kept} -o {kept}"), "").fails(2, "also an input");
    run(&format!("solve {kept} -o {folder}/no/a.json"), "").fails(2, "folder");
    assert_eq!(
        fs::read(&path).unwrap(),
        fs::read("examples/basic.json").unwrap()
    );
}

#[test]
fn quiet_drops_notes_and_keeps_errors() {
    let (loud, quiet) = (run("solve -", LOG), run("solve - -q", LOG));
    loud.remarks("note: ");
    assert_eq!((quiet.text(), &*quiet.stderr), (loud.text(), ""));
    run("solve -q examples/infeasible.json", "").fails(3, "error: ");
}

#[test]
fn colour_is_for_terminals_and_never_in_data() {
    let printed = |args: &str, variables: &[&str]| {
        let mut command = command(args);
        command
            .env_remove("NO_COLOR")
            .envs(variables.iter().map(|name| (name, "1")));
        let output = command.output().unwrap();
        [output.stdout, output.stderr].concat().contains(&0x1b)
    };
    for args in [
        "solve examples/basic.json -f summary",
        "solve missing",
        "-h",
    ] {
        assert!(!printed(args, &[]));
        assert!(printed(args, &["CLICOLOR_FORCE"]));
        assert!(!printed(args, &["CLICOLOR_FORCE", "NO_COLOR"]));
    }
    assert!(!printed(
        "solve examples/basic.json -f csv",
        &["CLICOLOR_FORCE"]
    ));
}

#[test]
fn bash_completes_commands_and_flags() {
    let complete = "COMP_WORDS=(slackwatt solve --no-pre); COMP_CWORD=2; _slackwatt slackwatt --no-pre solve; echo ${COMPREPLY[@]}";
    let script = format!("{}\n{complete}", run("completions bash", "").text());
    let script = crate::run::file(script);
    let output = std::process::Command::new("bash")
        .arg(script.path())
        .output();
    assert_eq!(output.unwrap().stdout, b"--no-preemption\n");
    run("completions zsh", "").prints("#compdef slackwatt");
    run("completions fish", "").prints("complete -c slackwatt");
}

#[test]
fn threads_change_no_byte_and_time_limits_are_spelt_as_the_servers() {
    let solve = |flags| run(&format!("solve examples/batch.json {flags}"), "");
    assert_eq!(solve("--threads 1").text(), solve("--threads 3").text());
    solve("--threads 0").fails(2, "--threads");
    let limit = |flags| with_file(&format!("convert FILE {flags}"), LOG, "");
    assert_eq!(limit("--time-limit 5s").json()["time_limit_ms"], 5000);
    assert_eq!(limit("--time-limit 1m30s").json()["time_limit_ms"], 90_000);
    limit("--time-limit soon").fails(2, "such as 500ms");
}

#[test]
fn every_date_is_printed_in_the_zone_and_names_it() {
    // The log begins at 03:42 UTC, its first conflict at 05:36, and the prices at 22:00 of the day before.
    let solve = |flags| {
        let files = "examples/sacct.txt -c examples/power.csv -p examples/prices.csv --first 9";
        run(
            &format!("solve {files} --time-zone Asia/Tokyo -f summary {flags}"),
            "",
        )
    };
    solve("")
        .remarks("from 2024-05-13 07:00 to 2024-05-18 07:00 Asia/Tokyo")
        .prints("Tightest jobs (times in Asia/Tokyo)");
    solve("--from 2030-01-01")
        .fails(2, "from 2024-05-13 12:42:10 to")
        .remarks("(Asia/Tokyo)");
    solve("-m 1")
        .fails(3, "Between 2024-05-13 14:36:13 and")
        .remarks("machine-hours at top speed");
}

#[test]
fn a_cap_that_no_search_can_meet_is_named_as_the_cause() {
    run("solve - --no-preemption --power-cap 55%", LOG)
        .fails(6, "it would pass a power cap at any speed");
}
