#!/usr/bin/env python3
"""Runs commands as Slackwatt plans them: manager.py URL <JOBS. See docs/live.md."""

import json
import os
import queue
import subprocess
import sys
import threading
import time
import urllib.request
from typing import Any

Json = dict[str, Any]
LEVELS = [{"speed": 0.5, "power": 110}, {"speed": 1, "power": 190}]
SITE = {"machines": 4, "idle_power": 95, "cost": {"type": "table", "levels": LEVELS}}
RULES = {"preemption": False, "on_infeasible": "late", "min_gain": 0.01}

jobs: dict[str, Json] = {}  # The waiting and running jobs, as the service takes them.
commands: dict[str, str] = {}
events: queue.Queue[tuple[str, Any]] = queue.Queue()


def read_submissions() -> None:
    try:
        for line in sys.stdin:
            events.put(("submitted", json.loads(line)))
    finally:
        events.put(("closed", None))


def submit(order: Json) -> None:
    now, width, seconds = time.time(), order.get("machines", 1), order["seconds"]
    commands[order["id"]] = order["command"]
    jobs[order["id"]] = {
        "id": order["id"],
        "release": now,
        "deadline": now + order.get("within", 0),  # 0 is as soon as possible.
        "work": seconds * width,
        "max_parallelism": width,
    }


def run(name: str, machines: list[str], speed: float) -> None:
    # A real manager would pin the process to the machines, and set their frequency.
    variables = os.environ | {"MACHINES": " ".join(machines), "SPEED": str(speed)}
    status = subprocess.call(commands.pop(name), shell=True, env=variables)
    events.put(("ended", (name, status)))


def plan_and_start(url: str) -> float | None:
    """Starts the jobs that are due, and returns the next planned start."""
    now = time.time()
    request = SITE | RULES | {"now": now, "jobs": list(jobs.values())}
    with urllib.request.urlopen(f"{url}/v1/solve", json.dumps(request).encode()) as reply:
        answer = json.load(reply)
    for left_out in answer["unscheduled"]:
        print(left_out["id"], "cannot run:", left_out["reason"], flush=True)
        del jobs[left_out["id"]], commands[left_out["id"]]
    later_starts = []
    for plan in answer["jobs"]:
        job = jobs[plan["id"]]
        if "running" in job:
            continue
        place = {"machines": plan["machines"], "speed": plan["speed"]}
        if plan["start"] > now:
            job["hint"] = place | {"start": plan["start"]}
            later_starts.append(plan["start"])
            continue
        job.pop("hint", None)
        job["running"] = place | {"since": now}
        print(job["id"], "starts on", *plan["machines"], "at speed", plan["speed"], flush=True)
        threading.Thread(target=run, args=(job["id"],), kwargs=place).start()
    return min(later_starts, default=None)


def main(url: str) -> None:
    threading.Thread(target=read_submissions, daemon=True).start()
    is_open, next_start = True, None
    while is_open or jobs:
        wait = None if next_start is None else max(next_start - time.time(), 0)
        try:
            kind, value = events.get(timeout=wait)
        except queue.Empty:
            kind, value = "due", None
        if kind == "submitted":
            submit(value)
        elif kind == "ended":
            name, status = value
            print(name, "ends with status", status, flush=True)
            del jobs[name]
        elif kind == "closed":
            is_open = False
        next_start = plan_and_start(url)


if __name__ == "__main__":
    main(sys.argv[1])
