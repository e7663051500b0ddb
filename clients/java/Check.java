import java.io.File;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import slackwatt.ApiClient;
import slackwatt.ApiException;
import slackwatt.api.ImportingApi;
import slackwatt.api.PlanningApi;
import slackwatt.model.*;

/** Calls the service at the URL given through the client that openapi-generator generates. */
public final class Check {
    private final ApiClient client = new ApiClient();
    private final PlanningApi planning;

    private Check(String url) {
        client.updateBaseUri(url);
        planning = new PlanningApi(client);
    }

    public static void main(String[] arguments) throws Exception {
        MachineList racks = new MachineList();
        Outage outage = new Outage().start(8.0).end(9.0);
        racks.add(new MachineGroup().id("rack").count(2).addUnavailableItem(outage));

        Check check = new Check(arguments[0]);
        check.solves(everyCostType(new Machines(2)), List.of("0", "1"));
        check.solves(everyCostType(new Machines(racks)), List.of("rack/0", "rack/1"));
        check.readsConflict();
        check.solvesWithPrices();
        check.plansBatch();
        check.plansLive();
        check.converts();
        System.out.println("The Java client works.");
    }

    /** Three jobs that each have their window to themselves, and draw 2, 20 and 10. */
    private static Problem everyCostType(Machines machines) {
        Cost curve = new Cost().type(CostType.POLYNOMIAL)
                .addTermsItem(new Term().coefficient(1.0).exponent(1.0))
                .addTermsItem(new Term().coefficient(1.0).exponent(3.0));
        Cost table = new Cost().type(CostType.TABLE)
                .addLevelsItem(new Level().speed(1.0).power(1.0))
                .addLevelsItem(new Level().speed(3.0).power(9.0));
        return new Problem()
                .machines(machines)
                .cost(new Cost().type(CostType.POWER_LAW).exponent(2.0))
                .costProfiles(Map.of("curve", curve))
                .addJobsItem(job("a", 0, 2, 2))
                .addJobsItem(job("b", 2, 4, 4).costProfile("curve"))
                .addJobsItem(job("c", 4, 6, 4).cost(table));
    }

    private static Job job(String id, double release, double deadline, double work) {
        return new Job().id(id).release(release).deadline(deadline).work(work);
    }

    private void solves(Problem problem, List<String> ids) throws ApiException {
        Schedule schedule = planning.solve(problem);
        require(Math.abs(schedule.getEnergy() - 32) < 1e-8, schedule);
        require(schedule.getMachines().stream().map(MachinePlan::getId).toList().equals(ids), schedule);

        Verdict verdict = planning.verify(new Verification().problem(problem).machines(schedule.getMachines()));
        require(verdict.getValid(), verdict);
    }

    private void readsConflict() throws Exception {
        Problem problem = new Problem()
                .machines(new Machines(1))
                .cost(new Cost().type(CostType.POWER_LAW).maxSpeed(1.0))
                .addJobsItem(job("late", 0, 4, 5));
        ApiError error = refusalOf(problem);
        require(error.getCode() == ErrorCode.INFEASIBLE, error);
        require(error.getConflict().getJobs().equals(List.of("late")), error);
        require(Math.abs(error.getConflict().getSpeedupNeeded() - 1.25) < 1e-9, error);
    }

    private void solvesWithPrices() throws ApiException {
        Schedule schedule = planning.solve(new Problem()
                .machines(new Machines(1))
                .addJobsItem(job("a", 0, 2, 3))
                .addEnergyPricesItem(new PriceStep().start(0.0).end(1.0).price(1.0))
                .addEnergyPricesItem(new PriceStep().start(1.0).end(2.0).price(4.0))
                .units(new Units().time("h").power("kW").price("EUR/kWh")));
        require(schedule.getStatus() == ScheduleStatus.OPTIMAL, schedule);
        require(Math.abs(schedule.getBill() - 12) < 1e-8, schedule);
        require(Math.abs(schedule.getJobs().get(0).getWorkPrice() - 12) < 1e-8, schedule);
    }

    /** A running job holds both machines until time 2, and a cap stops all work from 2 to 3. */
    private static Problem batch(Job second) {
        Level level = new Level().speed(1.0).power(1.0).label("1800000");
        Running running = new Running().speed(1.0).machines(List.of("0", "1"));
        return new Problem()
                .machines(new Machines(2))
                .preemption(false)
                .cost(new Cost().type(CostType.TABLE).addLevelsItem(level))
                .addPowerCapsItem(new PowerCap().start(2.0).end(3.0).power(0.0))
                .addJobsItem(job("a", 0, 9, 4).maxParallelism(2).running(running))
                .addJobsItem(second);
    }

    private void plansBatch() throws Exception {
        Problem problem = batch(job("b", 0, 4, 1).hint(new Hint().start(3.0)));
        Schedule schedule = planning.solve(problem);
        JobPlan second = schedule.getJobs().get(1);
        require(schedule.getSolver() == SolverUsed.BATCH, schedule);
        require(second.getStart() == 3 && second.getLabel().equals("1800000"), schedule);

        Verdict verdict = planning.verify(new Verification().problem(problem).machines(schedule.getMachines()));
        require(verdict.getValid(), verdict);

        ApiError error = refusalOf(batch(job("b", 0, 3, 1)));
        require(error.getCode() == ErrorCode.NO_PLAN_FOUND, error);
        require(error.getUnplaced().get(0).getId().equals("b"), error);
    }

    /** At time 1 a job runs until 2, past its deadline. Its follower is promised time 8. */
    private void plansLive() throws ApiException {
        MachineList machines = new MachineList();
        machines.add(new MachineGroup().id("on"));
        machines.add(new MachineGroup().id("off").asleep(true));
        Problem problem = new Problem()
                .now(1.0)
                .machines(new Machines(machines))
                .preemption(false)
                .onInfeasible(OnInfeasible.LATE)
                .minGain(100.0)
                .cost(new Cost().type(CostType.TABLE).addLevelsItem(new Level().speed(1.0).power(4.0)))
                .idlePower(2.0)
                .sleep(new Sleep().power(0.0).up(new Transition().time(1.0).power(3.0)))
                .units(new Units().time("h").power("kW"))
                .addJobsItem(job("a", 0, 1, 2).running(new Running().addMachinesItem("on").since(0.0)))
                .addJobsItem(job("b", 0, 9, 1).hint(new Hint().start(8.0).addMachinesItem("on")).addAfterItem("a"));
        Schedule schedule = planning.solve(problem);
        require(schedule.getJobs().get(0).getLateness() == 1, schedule);
        require(schedule.getJobs().get(1).getMachines().equals(List.of("on")), schedule);
        SleepPeriod between = new SleepPeriod().start(2.0).end(8.0);
        require(schedule.getMachines().get(0).getSleeps().equals(List.of(between)), schedule);
        require(Math.abs(schedule.getSummary().getInUnits().getEnergyKwh() - 11) < 1e-8, schedule);

        Verdict verdict = planning.verify(new Verification().problem(problem).machines(schedule.getMachines()));
        require(verdict.getValid(), verdict);
    }

    /** Sends every file, since the generator's native library fails on one that is left out. */
    private void converts() throws Exception {
        var request = ImportingApi.APIConvertRequest.newBuilder()
                ._file(file("jobs.csv", "id,release,deadline,work\na,0,2,2\n"))
                .cost(file("power.csv", "speed,power\n1,5\n"))
                .costProfiles(file("profiles.json", "{}"))
                .prices(file("prices.csv", "start,end,price\n0,2,3\n"))
                .machines(1)
                .build();
        Schedule schedule = planning.solve(new ImportingApi(client).convert(request));
        require(Math.abs(schedule.getBill() - 30) < 1e-8, schedule);
    }

    private static File file(String name, String text) throws Exception {
        return Files.writeString(Path.of(name), text).toFile();
    }

    private ApiError refusalOf(Problem problem) throws Exception {
        try {
            throw new AssertionError(planning.solve(problem));
        } catch (ApiException refusal) {
            return client.getObjectMapper().readValue(refusal.getResponseBody(), ApiError.class);
        }
    }

    private static void require(boolean holds, Object seen) {
        if (!holds) {
            throw new AssertionError(seen);
        }
    }
}
