"""The problem as a CP-SAT model: a start and a level for each job, under cumulatives.

Time is in whole ticks. Durations and draws are rounded up and windows inwards, so each
solution is a valid plan.
"""

import math
from dataclasses import dataclass

from ortools.sat.python import cp_model

from problem import Job, Mode, Problem

DIGITS = 10_000  # the largest price, and the largest draw, as a whole number


@dataclass(frozen=True)
class Choice:
    start: cp_model.IntVar
    end: cp_model.IntVar
    interval: cp_model.IntervalVar
    picks: list[tuple[Mode, cp_model.IntVar]]


class Model:
    def __init__(self, problem: Problem, tick: float) -> None:
        self.problem, self.tick = problem, tick
        self.model = cp_model.CpModel()
        draws = [abs(mode.draw) for job in problem.jobs for mode in job.modes]
        self.watt = (max(draws) or 1) / DIGITS / 100
        self.cent = (max(map(abs, problem.prices.values)) or 1) / DIGITS
        self.choices = [self.add_job(job) for job in problem.jobs]
        self.limit_machines()
        if problem.caps:
            self.limit_power()
        costs = [self.cost(*both) for both in zip(problem.jobs, self.choices)]
        self.model.minimize(sum(costs))
        self.complete_hints()

    def complete_hints(self) -> None:
        """CP-SAT takes a hint at once only if it gives every variable a value."""
        if not all(job.hint for job in self.problem.jobs):
            return
        solver = cp_model.CpSolver()
        solver.parameters.fix_variables_to_their_hinted_value = True
        solver.parameters.stop_after_first_solution = True
        solver.parameters.max_time_in_seconds = 60
        if solver.solve(self.model) in (cp_model.OPTIMAL, cp_model.FEASIBLE):
            self.model.clear_hints()  # type: ignore[no-untyped-call]
            for index, value in enumerate(solver.response_proto.solution):
                self.model.add_hint(
                    self.model.get_int_var_from_proto_index(index), value
                )

    def blocks(self, solver: cp_model.CpSolver) -> list[tuple[float, Mode]]:
        return [
            (self.problem.start + self.tick * solver.value(choice.start), mode)
            for choice in self.choices
            for mode, is_picked in choice.picks
            if solver.value(is_picked)
        ]

    def ticks(self, duration: float) -> int:
        return math.ceil(duration / self.tick - 1e-9)

    def after(self, time: float) -> int:
        return self.ticks(time - self.problem.start)

    def before(self, time: float) -> int:
        return -self.ticks(self.problem.start - time)

    def add_job(self, job: Job) -> Choice:
        model = self.model
        first, last = self.after(job.release), self.before(job.deadline)
        start = model.new_int_var(first, first if job.is_running else last, "")
        end = model.new_int_var(first, last, "")
        picks = [(mode, model.new_bool_var("")) for mode in job.modes]
        model.add_exactly_one(is_picked for _, is_picked in picks)
        lengths = [self.ticks(mode.duration) for mode in job.modes]
        domain = cp_model.Domain.from_values(lengths)
        length = model.new_int_var_from_domain(domain, "")
        model.add(length == sum(n * pick for n, (_, pick) in zip(lengths, picks)))
        if job.hint:
            time, speed = job.hint
            model.add_hint(start, self.after(time))
            for ticks, (mode, is_picked) in zip(lengths, picks):
                model.add_hint(is_picked, mode.speed == speed)
                if mode.speed == speed:
                    model.add_hint(length, ticks)
                    model.add_hint(end, self.after(time) + ticks)
        return Choice(start, end, model.new_interval_var(start, length, end, ""), picks)

    def blocked(self, start: float, end: float) -> cp_model.IntervalVar:
        first = self.before(max(start, self.problem.start))
        length = max(self.after(min(end, self.problem.end)) - first, 0)
        return self.model.new_fixed_size_interval_var(first, length, "")

    def limit_machines(self) -> None:
        jobs, pools = self.problem.jobs, self.problem.pools
        shares: list[list[cp_model.LinearExprT]] = []
        for index, job in enumerate(jobs):
            if len(pools) == 1:
                shares.append([job.width])
            elif job.names_machines:
                shares.append([n * (index in by) for (_, by), n in pools.items()])
            else:
                own = [self.model.new_int_var(0, n, "") for n in pools.values()]
                self.model.add(sum(own) == job.width)
                shares.append([*own])
        intervals = [choice.interval for choice in self.choices]
        for pool, ((outages, _), count) in enumerate(pools.items()):
            demands = [own[pool] for own in shares]
            down = [
                self.blocked(start, end)
                for start, end in self.problem.pieces()
                if any(a <= start < b for a, b in outages)
            ]
            self.model.add_cumulative(
                intervals + down, demands + [count] * len(down), count
            )

    def limit_power(self) -> None:
        """A cumulative takes no negative demand, so a draw below idling counts as none."""
        problem, intervals = self.problem, []
        demands: list[cp_model.LinearExprT] = []
        most = 0
        for choice in self.choices:
            draws = [max(math.ceil(m.draw / self.watt), 0) for m, _ in choice.picks]
            demand = self.model.new_int_var(min(draws), max(draws), "")
            picked = (draw * pick for draw, (_, pick) in zip(draws, choice.picks))
            self.model.add(demand == sum(picked))
            intervals.append(choice.interval)
            demands.append(demand)
            most += max(draws)
        for start, end in problem.pieces():
            caps = [power for a, b, power in problem.caps if a <= start < b]
            if caps:
                headroom = min(caps) - problem.idle_power * problem.machines_up(start)
                intervals.append(self.blocked(start, end))
                demands.append(max(most - math.floor(headroom / self.watt), 0))
        self.model.add_cumulative(intervals, demands, most)

    def cost(self, job: Job, choice: Choice) -> cp_model.LinearExprT:
        prices = self.problem.prices
        steps = range(prices.step_at(job.release), prices.step_at(job.deadline) + 1)
        if len({prices.values[step] for step in steps}) == 1:
            price = prices.values[steps[0]]
            return sum(price * m.draw * m.duration * pick for m, pick in choice.picks)
        paid = self.paid_until(choice.end, job, steps)
        paid -= self.paid_until(choice.start, job, steps)
        reach = DIGITS * self.ticks(job.deadline - job.release)
        terms = []
        for mode, is_picked in choice.picks:
            own = self.model.new_int_var(-reach, reach, "")
            self.model.add(own == paid).only_enforce_if(is_picked)
            self.model.add(own == 0).only_enforce_if(~is_picked)
            terms.append(mode.draw * self.cent * self.tick * own)
        return sum(terms)

    def paid_until(
        self, time: cp_model.IntVar, job: Job, steps: range
    ) -> cp_model.LinearExpr:
        """The integral of the price from the job's release to `time`."""
        prices, terms = self.problem.prices, []
        edges = [self.after(prices.starts[step]) for step in steps[1:]]
        edges = [self.after(job.release), *edges, self.after(job.deadline)]
        value = 0
        for step, edge in zip(steps, edges):
            beyond = self.model.new_int_var(0, edges[-1] - edge, "")
            self.model.add_max_equality(beyond, [time - edge, 0])
            change = round(prices.values[step] / self.cent) - value
            terms.append(change * beyond)
            value += change
        return cp_model.LinearExpr.sum(terms)
