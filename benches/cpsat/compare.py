#!/usr/bin/env python3
"""Plan problems without preemption with Slackwatt and with OR-Tools CP-SAT.

Prints a Markdown table. Both plans are costed alike, and both gaps are to Slackwatt's
bound. CP-SAT gets the problem's hints, and its time excludes building the model.
"""

import argparse
import json
import subprocess
import time
from pathlib import Path

from ortools.sat.python import cp_model

from model import Model
from problem import Json, Problem


def by_slackwatt(binary: str, request: Json) -> tuple[Json, float]:
    """The answer and its seconds."""
    body = json.dumps(request | {"preemption": False, "include_segments": False})
    began = time.perf_counter()
    command = [binary, "solve", "-", "--format", "json"]
    output = subprocess.check_output(command, input=body, text=True)
    seconds = time.perf_counter() - began
    return json.loads(output), seconds


def by_cp_sat(
    problem: Problem, options: argparse.Namespace
) -> tuple[float | None, float]:
    """The cost of its best plan, if it finds one, and its seconds."""
    model, solver = Model(problem, options.tick), cp_model.CpSolver()
    solver.parameters.num_workers = options.workers
    solver.parameters.max_time_in_seconds = options.seconds
    status = solver.solve(model.model)
    if status == cp_model.MODEL_INVALID:
        raise ValueError(solver.solution_info())
    has_plan = status in (cp_model.OPTIMAL, cp_model.FEASIBLE)
    return problem.cost(model.blocks(solver)) if has_plan else None, solver.wall_time


def main() -> None:
    cli = argparse.ArgumentParser(description=__doc__)
    cli.add_argument("problems", nargs="+", type=Path, help="requests in JSON")
    cli.add_argument("--slackwatt", default="target/release/slackwatt")
    cli.add_argument("--seconds", type=float, default=60, help="CP-SAT's time limit")
    cli.add_argument("--workers", type=int, default=2, help="CP-SAT's threads")
    cli.add_argument("--tick", type=float, default=1, help="CP-SAT's unit of time")
    options = cli.parse_args()
    print("| problem | jobs | planner | energy or bill | above the bound | seconds |")
    print("|---|---|---|---|---|---|")
    for path in options.problems:
        request = json.loads(path.read_text())
        answer, seconds = by_slackwatt(options.slackwatt, request)
        rows = {
            "Slackwatt": (answer.get("bill", answer["energy"]), seconds),
            "CP-SAT": by_cp_sat(Problem(request), options),
        }
        for planner, (cost, seconds) in rows.items():
            figures = "no plan | "
            if cost is not None:
                gap = (cost - answer["lower_bound"]) / (abs(cost) or 1)
                figures = f"{cost:.6g} | {gap:.2%}"
            name = f"{path.stem} | {len(request['jobs'])} | {planner}"
            print(f"| {name} | {figures} | {seconds:.1f} |", flush=True)


if __name__ == "__main__":
    main()
