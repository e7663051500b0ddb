//! `/v1/convert` under the service's limits.

use crate::convert::{JOBS, LOG, bare, complaint, form};
use crate::encodings::gzip;
use crate::problems::endless;
use crate::server::Server;
use crate::socket::Reply;

#[track_caller]
fn assert_exceeds(reply: Reply, setting: &str) {
    assert_eq!(reply.refused(413, "too_large")["limit"]["setting"], setting);
}

#[test]
fn the_limit_on_a_body_holds_for_all_files_together_unpacked() {
    let server = Server::start("--max-body-bytes=10000");
    let padded = |text: &str, blanks| gzip((text.to_owned() + &"\n".repeat(blanks)).as_bytes());
    let (jobs, power) = (padded(JOBS, 6000), padded("speed,power\n2,8\n", 6000));
    bare(&server, "machines=1", &jobs).ok();
    for reply in [
        bare(&server, "machines=1", padded(JOBS, 1_000_000)),
        form(&server, "machines=1", &[("file", &jobs), ("cost", &power)]),
    ] {
        assert_exceeds(reply, "SLACKWATT_MAX_BODY_BYTES");
    }
    let nested = gzip(&padded(JOBS, 1_000_000));
    assert!(complaint(bare(&server, "machines=1", nested)).contains("another gzip file"));
    server.wait_for("inflight_bytes", 0);
}

#[test]
fn the_memory_for_reading_rows_is_charged_beforehand() {
    let server = Server::start("--max-inflight-bytes=1MB");
    let rows = (0..10_000).map(|id| format!("{id},0,1,1\n"));
    let long = JOBS.to_owned() + &rows.collect::<String>();
    assert_exceeds(
        bare(&server, "machines=1", long),
        "SLACKWATT_MAX_INFLIGHT_BYTES",
    );
    // 40 kB of bare numbers become a tree of more than a megabyte.
    let zeros = format!("[{}0]", "0,".repeat(20_000));
    let parts = [("file", LOG.as_bytes()), ("prices", zeros.as_bytes())];
    assert_exceeds(form(&server, "", &parts), "SLACKWATT_MAX_INFLIGHT_BYTES");
    bare(&server, "machines=1", JOBS).ok();
    server.wait_for("inflight_bytes", 0);
}

#[test]
fn the_jobs_that_are_kept_are_counted() {
    let server = Server::start("--max-jobs=1");
    assert_exceeds(bare(&server, "machines=1", JOBS), "SLACKWATT_MAX_JOBS");
    bare(&server, "machines=1&first=1", JOBS).ok();
}

#[test]
fn replayed_prices_stop_at_the_limit_on_steps() {
    let server = Server::start("--max-price-steps=500");
    let hours = (0..24).map(|hour| format!("2026-01-05T{hour:02}:00Z,{hour}\n"));
    let prices = "time,price\n".to_owned() + &hours.collect::<String>();
    let parts = [("file", LOG.as_bytes()), ("prices", prices.as_bytes())];
    form(&server, "replay-prices&deadline=delay:48h", &parts).ok();
    let detail = complaint(form(&server, "replay-prices&deadline=delay:9000h", &parts));
    assert!(
        detail.contains("`replay-prices`") && detail.contains("500"),
        "{detail}"
    );
}

#[test]
fn a_conversion_is_held_to_the_time_limit() {
    let server = Server::start("--time-limit=0");
    bare(&server, "machines=1", JOBS).refused(504, "time_limit_exceeded");
}

#[test]
fn a_conversion_needs_a_place_in_a_lane() {
    let server = Server::start("--concurrency=1 --max-queue=0");
    let medium = endless().to_string() + &" ".repeat(600_000);
    let busy = (server.connect()).request("POST /v1/solve", &[], medium.as_bytes());
    server.wait_for(r#"running_solves{lane="medium""#, 1);
    bare(&server, "machines=1", JOBS).refused(503, "overloaded");
    drop(busy);
    server.wait_for("running_solves", 0);
    bare(&server, "machines=1", JOBS).ok();
}
