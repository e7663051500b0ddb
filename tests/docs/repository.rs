//! The files under test.

use std::path::{Path, PathBuf};

use serde_json::Value;

pub fn root() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR"))
}

pub fn read(path: impl AsRef<Path>) -> String {
    let path = root().join(path);
    std::fs::read_to_string(&path).unwrap_or_else(|error| panic!("{}: {error}", path.display()))
}

pub fn files(directory: &str, extension: &str) -> Vec<PathBuf> {
    let entries = root().join(directory).read_dir().unwrap();
    let paths = entries.map(|entry| entry.unwrap().path());
    let found = Vec::from_iter(paths.filter(|path| path.extension() == Some(extension.as_ref())));
    assert!(!found.is_empty(), "no .{extension} file in {directory}");
    found
}

pub fn request(path: impl AsRef<Path>) -> Value {
    serde_json::from_str(&read(path)).unwrap()
}

/// The body that `/v1/solve` gives, a schedule or an error.
pub fn answer(request: &Value) -> Value {
    let mut body = Vec::new();
    slackwatt::solve_json(request.to_string().as_bytes(), &mut body).unwrap();
    serde_json::from_slice(&body).unwrap()
}
