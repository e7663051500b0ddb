"""A request for a plan without preemption, with speeds as levels and machines in pools."""

import bisect
import itertools
import math
from collections import Counter
from dataclasses import dataclass
from typing import Any

Json = dict[str, Any]
Outages = tuple[tuple[float, float], ...]
Pool = tuple[Outages, tuple[int, ...]]  # and the running jobs that name its machines

LADDER = 16  # speeds that stand in for a continuous curve


@dataclass(frozen=True)
class Mode:
    speed: float
    duration: float
    draw: float  # of all the job's machines, beyond idling


@dataclass(frozen=True)
class Job:
    release: float
    deadline: float
    width: int
    modes: list[Mode]  # slowest first
    is_running: bool
    names_machines: bool
    hint: tuple[float, float] | None  # start and speed


class Prices:
    """The price of energy over time; 1 where the request gives none."""

    def __init__(self, request: Json, start: float, end: float) -> None:
        flat = [{"start": start, "end": end, "price": 1.0}]
        steps = sorted(request.get("energy_prices") or flat, key=lambda s: s["start"])
        self.starts: list[float] = [step["start"] for step in steps]
        self.values: list[float] = [step["price"] for step in steps]
        lengths = (b - a for a, b in itertools.pairwise(self.starts))
        costs = (length * value for length, value in zip(lengths, self.values))
        self.totals = [0.0, *itertools.accumulate(costs)]

    def step_at(self, time: float) -> int:
        return max(bisect.bisect_right(self.starts, time) - 1, 0)

    def over(self, start: float, end: float) -> float:
        def until(time: float) -> float:
            step = self.step_at(time)
            return self.totals[step] + (time - self.starts[step]) * self.values[step]

        return until(end) - until(start)


class Problem:
    def __init__(self, request: Json) -> None:
        self.idle_power: float = request.get("idle_power") or 0
        self.jobs = [read_job(job, request, self.idle_power) for job in request["jobs"]]
        self.start = min(job.release for job in self.jobs)
        self.end = max(job.deadline for job in self.jobs)
        self.prices = Prices(request, self.start, self.end)
        self.caps: list[tuple[float, float, float]] = [
            (cap["start"], cap["end"], cap["power"])
            for cap in request.get("power_caps") or []
        ]
        self.pools = read_pools(request)

    def machines_up(self, time: float) -> int:
        return sum(
            count
            for (outages, _), count in self.pools.items()
            if not any(start <= time < end for start, end in outages)
        )

    def pieces(self) -> list[tuple[float, float]]:
        """The horizon, cut wherever an outage or a cap begins or ends."""
        spans = [o for outages, _ in self.pools for o in outages]
        spans += [(start, end) for start, end, _ in self.caps]
        inner = {t for span in spans for t in span if self.start < t < self.end}
        return list(itertools.pairwise(sorted({self.start, self.end, *inner})))

    def cost(self, blocks: list[tuple[float, Mode]]) -> float:
        """The energy or the bill of a start and a mode for each job, with idling."""
        over = self.prices.over
        idle = (self.machines_up(a) * over(a, b) for a, b in self.pieces())
        added = (m.draw * over(start, start + m.duration) for start, m in blocks)
        return self.idle_power * math.fsum(idle) + math.fsum(added)


def levels(cost: Json, least: float, wanted: list[float]) -> dict[float, float]:
    """Power by speed, from the `least` speed that is in time."""
    static = cost.get("static_power") or 0
    low = max(cost.get("min_speed") or 0, least)
    high = cost.get("max_speed") or math.inf
    if cost["type"] == "table":
        rows = sorted(cost["levels"], key=lambda row: -row["power"])
        usable = (row for row in rows if low * (1 - 1e-9) <= row["speed"] <= high)
        return {row["speed"]: static + row["power"] for row in usable}
    high = high if math.isfinite(high) else 16 * low
    ladder = [low * (high / low) ** (i / (LADDER - 1)) for i in range(LADDER)]
    terms = cost.get("terms") or [cost]
    return {
        speed: static
        + sum(t.get("coefficient", 1) * speed ** t.get("exponent", 3) for t in terms)
        for speed in ladder + wanted
    }


def read_job(job: Json, request: Json, idle_power: float) -> Job:
    profile = (request.get("cost_profiles") or {}).get(job.get("cost_profile"))
    cost = job.get("cost") or profile or request.get("cost") or {"type": "power_law"}
    width = job.get("max_parallelism") or 1
    volume, window = job["work"] / width, job["deadline"] - job["release"]
    hint, running = job.get("hint") or {}, job.get("running") or {}
    wanted = [given["speed"] for given in (hint, running) if given.get("speed")]
    modes = [
        Mode(speed, min(volume / speed, window), width * (power - idle_power))
        for speed, power in sorted(levels(cost, volume / window, wanted).items())
        if speed == (running.get("speed") or speed)
    ]
    if not modes:
        raise ValueError(f"job {job['id']} is late at any speed")
    return Job(
        job["release"],
        job["deadline"],
        width,
        modes,
        is_running=job.get("running") is not None,
        names_machines=bool(running.get("machines")),
        hint=(hint["start"], hint.get("speed") or modes[-1].speed) if hint else None,
    )


def read_pools(request: Json) -> Counter[Pool]:
    """Counts the machines that no outage or running job tells apart."""
    machines = request["machines"]
    if isinstance(machines, int):
        machines = [{"id": number} for number in range(machines)]
    claims: dict[str, tuple[int, ...]] = {}
    for index, job in enumerate(request["jobs"]):
        for name in (job.get("running") or {}).get("machines") or []:
            claims[str(name)] = (*claims.get(str(name), ()), index)
    pools: Counter[Pool] = Counter()
    for group in machines:
        outages = tuple((o["start"], o["end"]) for o in group.get("unavailable") or [])
        numbered = [f"{group['id']}/{i}" for i in range(group.get("count") or 0)]
        names = numbered or [str(group["id"])]
        pools.update((outages, claims.get(name, ())) for name in names)
    return pools
