"""Calls the service at the URL given through the client that openapi-python-client generates."""

import io
import math
import sys

from slackwatt_client import Client, models
from slackwatt_client.api.importing import convert
from slackwatt_client.api.planning import gantt, solve, verify
from slackwatt_client.types import File


def every_cost_type(machines: int | list[models.MachineGroup]) -> models.Problem:
    """Three jobs that each have their window to themselves, and draw 2, 20 and 10."""
    profiles = models.ProblemCostProfiles()
    profiles["curve"] = models.Cost(
        type_=models.CostType.POLYNOMIAL,
        terms=[models.Term(1, exponent=1), models.Term(1, exponent=3)],
    )
    table = models.Cost(
        type_=models.CostType.TABLE,
        levels=[models.Level(speed=1, power=1), models.Level(speed=3, power=9)],
    )
    return models.Problem(
        machines=machines,
        cost=models.Cost(type_=models.CostType.POWER_LAW, exponent=2),
        cost_profiles=profiles,
        jobs=[
            models.Job("a", release=0, deadline=2, work=2),
            models.Job("b", release=2, deadline=4, work=4, cost_profile="curve"),
            models.Job("c", release=4, deadline=6, work=4, cost=table),
        ],
    )


def check_solves(client: Client, problem: models.Problem, ids: list[str]) -> None:
    schedule = solve.sync(client=client, body=problem)
    assert isinstance(schedule, models.Schedule), schedule
    assert math.isclose(schedule.energy, 32)
    assert schedule.machines
    assert [machine.id for machine in schedule.machines] == ids

    verification = models.Verification(problem, schedule.machines)
    verdict = verify.sync(client=client, body=verification)
    assert isinstance(verdict, models.Verdict) and verdict.valid, verdict

    chart = gantt.sync(client=client, body=problem)
    assert isinstance(chart, str) and "<svg" in chart, chart


def check_conflict(client: Client) -> None:
    problem = models.Problem(
        machines=1,
        cost=models.Cost(type_=models.CostType.POWER_LAW, max_speed=1),
        jobs=[models.Job("late", release=0, deadline=4, work=5)],
    )
    error = solve.sync(client=client, body=problem)
    assert isinstance(error, models.ApiError), error
    assert error.code is models.ErrorCode.INFEASIBLE
    assert error.conflict and error.conflict.jobs == ["late"]
    assert math.isclose(error.conflict.speedup_needed or 0, 1.25)


def check_prices(client: Client) -> None:
    problem = models.Problem(
        machines=1,
        jobs=[models.Job("a", release=0, deadline=2, work=3)],
        energy_prices=[
            models.PriceStep(0, 1, price=1),
            models.PriceStep(1, 2, price=4),
        ],
        units=models.Units(time="h", power="kW", price="EUR/kWh"),
    )
    schedule = solve.sync(client=client, body=problem)
    assert isinstance(schedule, models.Schedule), schedule
    assert schedule.status is models.ScheduleStatus.OPTIMAL
    assert math.isclose(schedule.bill or 0, 12)
    assert math.isclose(schedule.jobs[0].work_price or 0, 12)


def batch(second: models.Job) -> models.Problem:
    """A running job holds both machines until time 2, and a cap stops all work from 2 to 3."""
    level = models.Level(speed=1, power=1, label="1800000")
    running = models.Running(speed=1, machines=["0", "1"])
    return models.Problem(
        machines=2,
        preemption=False,
        cost=models.Cost(type_=models.CostType.TABLE, levels=[level]),
        power_caps=[models.PowerCap(2, 3, power=0)],
        jobs=[
            models.Job("a", 0, 9, work=4, max_parallelism=2, running=running),
            second,
        ],
    )


def check_batch(client: Client) -> None:
    problem = batch(models.Job("b", 0, 4, work=1, hint=models.Hint(start=3)))
    schedule = solve.sync(client=client, body=problem)
    assert isinstance(schedule, models.Schedule), schedule
    assert schedule.solver is models.SolverUsed.BATCH and schedule.machines
    assert (schedule.jobs[1].start, schedule.jobs[1].label) == (3, "1800000")

    verification = models.Verification(problem, schedule.machines)
    verdict = verify.sync(client=client, body=verification)
    assert isinstance(verdict, models.Verdict) and verdict.valid, verdict

    error = solve.sync(client=client, body=batch(models.Job("b", 0, 3, work=1)))
    assert isinstance(error, models.ApiError), error
    assert error.code is models.ErrorCode.NO_PLAN_FOUND
    assert error.unplaced and error.unplaced[0].id == "b"


def check_live(client: Client) -> None:
    """At time 1 a job runs until 2, past its deadline. Its follower is promised time 8."""
    problem = models.Problem(
        now=1,
        machines=[models.MachineGroup("on"), models.MachineGroup("off", asleep=True)],
        preemption=False,
        on_infeasible=models.OnInfeasible.LATE,
        min_gain=100,
        cost=models.Cost(type_=models.CostType.TABLE, levels=[models.Level(1, 4)]),
        idle_power=2,
        sleep=models.Sleep(0, up=models.Transition(time=1, power=3)),
        units=models.Units(time="h", power="kW"),
        jobs=[
            models.Job("a", 0, 1, 2, running=models.Running(machines=["on"], since=0)),
            models.Job("b", 0, 9, 1, hint=models.Hint(8, machines=["on"]), after=["a"]),
        ],
    )
    schedule = solve.sync(client=client, body=problem)
    assert isinstance(schedule, models.Schedule) and schedule.machines, schedule
    assert (schedule.jobs[0].lateness, schedule.jobs[1].machines) == (1, ["on"])
    assert schedule.machines[0].sleeps == [models.SleepPeriod(2, 8)]
    assert schedule.summary.in_units
    assert math.isclose(schedule.summary.in_units.energy_kwh, 11)

    verification = models.Verification(problem, schedule.machines)
    verdict = verify.sync(client=client, body=verification)
    assert isinstance(verdict, models.Verdict) and verdict.valid, verdict


def check_converts(client: Client) -> None:
    jobs = File(io.BytesIO(b"id,release,deadline,work\na,0,2,2\n"), "jobs.csv")
    power = File(io.BytesIO(b"speed,power\n1,5\n"), "power.csv")
    form = models.ConvertForm(jobs, cost=power)
    problem = convert.sync(client=client, body=form, machines=1, no_preemption=True)
    assert isinstance(problem, models.Problem), problem
    schedule = solve.sync(client=client, body=problem)
    assert isinstance(schedule, models.Schedule), schedule
    assert schedule.solver is models.SolverUsed.BATCH
    assert math.isclose(schedule.energy, 10)


def main(url: str) -> None:
    outage = models.Outage(start=8, end=9)
    rack = models.MachineGroup("rack", count=2, unavailable=[outage])
    with Client(url, raise_on_unexpected_status=True) as client:
        check_solves(client, every_cost_type(2), ["0", "1"])
        check_solves(client, every_cost_type([rack]), ["rack/0", "rack/1"])
        check_conflict(client)
        check_prices(client)
        check_batch(client)
        check_live(client)
        check_converts(client)
    print("The Python client works.")


if __name__ == "__main__":
    main(sys.argv[1])
