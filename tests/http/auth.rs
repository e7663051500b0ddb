//! The bearer token.

use crate::problems::nested;
use crate::server::{Server, command};

const SECRET: &str = "correct-horse";
const NO_TOKEN: &str = r#"Bearer realm="slackwatt""#;
const WRONG_TOKEN: &str = r#"Bearer realm="slackwatt", error="invalid_token""#;

#[test]
fn a_token_guards_the_api_and_leaves_probes_and_pages_open() {
    let file = tempfile::NamedTempFile::new().unwrap();
    std::fs::write(&file, format!("{SECRET}\r\n")).unwrap();
    for server in [
        Server::spawn(command("--log-level=trace").env("SLACKWATT_TOKEN", SECRET)),
        Server::spawn(command("").env("SLACKWATT_TOKEN_FILE", file.path())),
    ] {
        let send = |line, header: &str| server.call(line, &[header], nested().to_string());
        for line in [
            "POST /v1/solve",
            "POST /v1/verify",
            "POST /v1/gantt",
            "POST /v1/draw",
            "POST /v1/convert",
            "POST /page/kind",
            "GET /metrics",
        ] {
            for (header, challenge) in [
                ("accept: */*", NO_TOKEN),
                ("authorization: Bearer correct-hors", WRONG_TOKEN),
                ("authorization: Bearer correct-horsf", WRONG_TOKEN),
                ("authorization: Basic correct-horse", NO_TOKEN),
            ] {
                let reply = send(line, header);
                reply.refused(401, "unauthorized");
                assert_eq!(reply.headers["www-authenticate"], challenge);
            }
        }
        for path in ["/healthz", "/readyz", "/", "/openapi.json", "/docs/"] {
            assert_eq!(server.get(path).status, 200, "{path}");
        }
        send("POST /v1/solve", &format!("authorization: bearer {SECRET}")).ok();
        assert!(
            !server
                .log_with(r#"route="/v1/solve" status=200"#)
                .contains("correct-hors")
        );
    }
}

#[test]
fn the_help_does_not_show_the_token() {
    let output = command("--help")
        .env("SLACKWATT_TOKEN", SECRET)
        .output()
        .unwrap();
    let help = String::from_utf8(output.stdout).unwrap();
    assert!(help.contains("SLACKWATT_TOKEN") && !help.contains(SECRET));
}

#[test]
fn a_token_that_failed_to_arrive_stops_the_start() {
    for (variable, value) in [
        ("SLACKWATT_TOKEN", ""),
        ("SLACKWATT_TOKEN_FILE", "no-such-file"),
    ] {
        let output = command("").env(variable, value).output().unwrap();
        assert!(!output.status.success());
        assert!(String::from_utf8(output.stderr).unwrap().contains("token"));
    }
}
