//! What the docs point at exists.

use std::path::PathBuf;

use crate::repository::{files, read, root};

fn pages() -> Vec<PathBuf> {
    [files(".", "md"), files("docs", "md")].concat()
}

/// The text outside fenced blocks.
fn prose(page: &str) -> String {
    page.split("```").step_by(2).collect()
}

/// The anchors that GitHub gives a page's headings.
fn anchors(page: &str) -> Vec<String> {
    let anchor = |heading: &str| {
        let title = heading.trim_start_matches('#').trim().to_lowercase();
        let kept = |c: char| c.is_alphanumeric() || "-_ ".contains(c);
        title.replace(|c| !kept(c), "").replace(' ', "-")
    };
    let prose = prose(page);
    prose
        .lines()
        .filter(|line| line.starts_with('#'))
        .map(anchor)
        .collect()
}

#[test]
fn links_resolve() {
    for page in pages() {
        for after in prose(&read(&page)).split("](").skip(1) {
            let link = after.split_once(')').unwrap().0;
            if link.contains("://") {
                continue;
            }
            let (file, anchor) = link.split_once('#').unwrap_or((link, ""));
            let target = if file.is_empty() {
                page.clone()
            } else {
                page.with_file_name(file)
            };
            let found = target.exists()
                && (anchor.is_empty() || anchors(&read(&target)).contains(&anchor.into()));
            assert!(found, "{} links to {link}", page.display());
        }
    }
}

#[test]
fn the_examples_that_commands_name_exist() {
    for page in pages() {
        for after in read(&page).split("examples/").skip(1) {
            let mut words = after.split(|c: char| !c.is_alphanumeric() && !"-_.".contains(c));
            let name = words.next().unwrap().trim_end_matches('.');
            let found = root().join("examples").join(name).exists();
            assert!(found, "{} names examples/{name}", page.display());
        }
    }
}
