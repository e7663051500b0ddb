//! Every command keeps its flags, with their letters, variables, defaults and choices.

use std::collections::BTreeSet;

use crate::saved::{self, today};

/// A flag, and one thing that the help says of it.
type Promise = (String, String);

/// The help's entries for flags, each as its words.
fn entries(help: &str) -> Vec<Vec<&str>> {
    let mut entries: Vec<Vec<&str>> = Vec::new();
    for line in help.lines() {
        let is_description = line.is_empty() || line.starts_with("        ");
        match entries.last_mut() {
            Some(entry) if is_description => entry.extend(line.split_whitespace()),
            _ => entries.push(line.split_whitespace().collect()),
        }
    }
    entries.retain(|words| words.first().is_some_and(|word| word.starts_with('-')));
    entries
}

fn promises(help: &str) -> BTreeSet<Promise> {
    let mut promises = BTreeSet::new();
    for words in entries(help) {
        let long = words.iter().position(|word| word.starts_with("--"));
        let (letter, rest) = words.split_at(long.unwrap());
        let mut promise = |what: String| promises.insert((rest[0].to_owned(), what));
        let has_value = rest.get(1).is_some_and(|word| word.starts_with('<'));
        promise(format!("takes a value: {has_value}"));
        if let [letter] = letter {
            promise(format!("letter {}", letter.trim_end_matches(',')));
        }
        let text = rest.join(" ");
        let bracket = |key: &str| Some(text.rsplit_once(key)?.1.split_once(']')?.0);
        if let Some(variable) = bracket("[env: ") {
            promise(format!("variable {}", variable.split('=').next().unwrap()));
            // Other defaults are prose.
            if let Some(default) = bracket("] [default: ") {
                promise(format!("default {default}"));
            }
        }
        let bulleted = rest.windows(2).filter(|pair| pair[0] == "-");
        let bulleted = bulleted.filter_map(|pair| pair[1].strip_suffix(':'));
        let listed = bracket("[possible values: ").into_iter();
        for choice in bulleted.chain(listed.flat_map(|list| list.split(", "))) {
            promise(format!("choice {choice}"));
        }
    }
    promises
}

#[test]
fn the_help_is_read_for_all_kinds_of_promise() {
    let promises = promises(&saved::text("a221220/help/solve.txt"));
    for (flag, what) in [
        ("--format", "letter -f"),
        ("--format", "choice svg"),
        ("--decimal", "choice comma"),
        ("--no-segments", "takes a value: false"),
        ("--max-jobs", "variable SLACKWATT_MAX_JOBS"),
        ("--max-jobs", "default 2000000"),
    ] {
        assert!(promises.contains(&(flag.into(), what.into())), "{what}");
    }
}

#[test]
fn every_command_keeps_its_flags() {
    for (release, command) in saved::names("help") {
        let released = promises(&saved::text(&format!("{release}/help/{command}.txt")));
        let words: Vec<&str> = command.split('-').chain(["--help"]).collect();
        let help = String::from_utf8(today(&words).stdout).unwrap();
        let kept = promises(&help);
        let broken: Vec<_> = released.difference(&kept).collect();
        assert!(
            broken.is_empty(),
            "{command} of {release} has lost {broken:#?}"
        );
    }
}

#[test]
fn the_flags_of_serve_work_without_a_command() {
    for (flag, what) in promises(&saved::text("171d1cc/help/serve.txt")) {
        let value = match what.split_once(' ') {
            Some(("default" | "choice", value)) => value,
            Some(("variable", _)) if flag != "--listen" && flag != "--log-format" => "1",
            _ => continue,
        };
        // What comes before `--help` is still checked.
        let output = today(&[&flag, value, "--help"]);
        assert!(output.status.success(), "{flag} {value}");
    }
}
