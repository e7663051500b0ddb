//! gzip, byte-order marks and UTF-16.

use std::io::{Read, Write};

use flate2::{Compression, read::GzDecoder, write::GzEncoder};
use serde_json::json;

use crate::problems::{job, nested, stream};
use crate::server::Server;

pub fn gzip(bytes: &[u8]) -> Vec<u8> {
    let mut encoder = GzEncoder::new(Vec::new(), Compression::fast());
    encoder.write_all(bytes).unwrap();
    encoder.finish().unwrap()
}

#[test]
fn every_way_to_save_json_gives_the_same_answer() {
    let server = Server::start("");
    let problem = json!({"machines": 1, "jobs": [job("größe-😀", 0.0, 2.0, 1.0)]});
    let expected = server.solve(&problem).ok();
    for text in [format!("{problem:#}"), format!("\u{feff}{problem:#}\r\n")] {
        let little: Vec<u8> = text.encode_utf16().flat_map(u16::to_le_bytes).collect();
        let big: Vec<u8> = text.encode_utf16().flat_map(u16::to_be_bytes).collect();
        for body in [text.into_bytes(), little, big] {
            assert_eq!(server.call("POST /v1/solve", &[], &body).ok(), expected);
            let zipped = server.call("POST /v1/solve", &["content-encoding: gzip"], gzip(&body));
            assert_eq!(zipped.ok(), expected);
        }
    }
}

#[test]
fn damaged_encodings_are_malformed() {
    let server = Server::start("");
    let zipped = gzip(nested().to_string().as_bytes());
    let cut = &zipped[..zipped.len() - 5];
    server
        .call("POST /v1/solve", &["content-encoding: gzip"], cut)
        .refused(400, "malformed_json");
    server
        .call("POST /v1/solve", &[], b"\xFF\xFE{\0\0\xD8}\0")
        .refused(400, "malformed_json");
}

#[test]
fn answers_are_gzipped_only_on_request() {
    let server = Server::start("");
    for problem in [nested(), stream(3000)] {
        let send = |header| server.call("POST /v1/solve", &[header], problem.to_string());
        let plain = send("accept-encoding: br, gzip;q=0");
        assert!(!plain.headers.contains_key("content-encoding"));
        plain.ok();

        let zipped = send("accept-encoding: deflate, GZIP;q=0.5");
        assert_eq!(zipped.headers["content-encoding"], "gzip");
        assert!(zipped.body.len() < plain.body.len());
        let mut unzipped = Vec::new();
        GzDecoder::new(&zipped.body[..])
            .read_to_end(&mut unzipped)
            .unwrap();
        assert!(unzipped == plain.body);
    }
}

#[test]
fn the_coding_of_most_weight_is_chosen() {
    let server = Server::start("");
    for (accepted, is_gzipped) in [
        ("", false),
        ("br", false),
        ("*", true),
        ("x-gzip", true),
        ("identity, gzip", true),
        ("gzip;q=0.5, identity", false),
        ("gzip ; Q=0.5, identity;q=0.4", true),
        ("gzip;q=0.5, *", false),
        ("gzip;q=0.000, *", false),
        ("identity;q=0, *;q=0.1", true),
        ("gzip;q=0.1, *;q=0", true),
        ("*;q=0", false),
        ("gzip;q=NaN", false),
    ] {
        let header = format!("accept-encoding: {accepted}");
        let reply = server.call("POST /v1/solve", &[&header], nested().to_string());
        assert_eq!(reply.status, 200);
        let coding = reply.headers.get("content-encoding");
        assert_eq!(coding.is_some(), is_gzipped, "{accepted}");
    }
}
