//! The OpenAPI document.

use serde_json::Value;

use crate::server::Server;

const COMMITTED: &str = include_str!("../../openapi/openapi.json");

fn schemas() -> Value {
    serde_json::from_str::<Value>(COMMITTED).unwrap()["components"]["schemas"].take()
}

#[test]
fn the_committed_spec_is_the_served_one() {
    assert!(
        Server::start("")
            .get("/openapi.json")
            .text()
            .lines()
            .eq(COMMITTED.lines()),
        "run: cargo run -- openapi > openapi/openapi.json"
    );
}

#[test]
fn every_field_has_a_description_and_every_value_an_example() {
    for (name, schema) in schemas().as_object().unwrap() {
        assert!(schema["description"].is_string(), "{name}");
        for (field, property) in schema["properties"].as_object().into_iter().flatten() {
            let is_reference = property["$ref"].is_string();
            assert!(
                is_reference || property["description"].is_string(),
                "{name}.{field}"
            );
            let value = property.get("items").unwrap_or(property);
            let has_example = value["$ref"].is_string() || value["examples"].is_array();
            let is_file = value["format"] == "binary";
            assert!(has_example || is_file, "{name}.{field}");
        }
    }
}

#[test]
fn the_example_requests_work() {
    let (server, schemas) = (Server::start(""), schemas());
    assert_eq!(
        server.solve(&schemas["Problem"]["examples"][0]).ok()["energy"],
        17.0
    );
    let spec: Value = serde_json::from_str(COMMITTED).unwrap();
    let body = &spec["paths"]["/v1/solve"]["post"]["requestBody"]["content"]["application/json"];
    let live = server.solve(&body["examples"]["live"]["value"]).ok();
    assert_eq!(live["jobs"][0]["lateness"], 1.0);
    let verdict = server
        .post("/v1/verify", &schemas["Verification"]["examples"][0])
        .ok();
    assert_eq!(verdict["valid"], true);
}

#[test]
fn the_browser_for_the_spec_needs_no_other_host() {
    let server = Server::start("");
    assert_eq!(server.get("/docs").headers["location"], "/docs/");
    let start = server.get("/docs/swagger-initializer.js").text();
    assert!(start.contains("../openapi.json") && start.contains(r#""validatorUrl": "none""#));
    assert!(!start.contains("://") && !server.get("/docs/").text().contains("://"));
    assert_eq!(server.get("/docs/swagger-ui-bundle.js").status, 200);
}
