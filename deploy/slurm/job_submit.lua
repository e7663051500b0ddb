-- A job_submit.lua for Slurm, with which a job opts in to Slackwatt by its comment alone.
-- If the site has such a file already, copy `slackwatt_submit` there and call it.

local function slackwatt_submit(job)
    -- Long enough for a few passes of `slackwatt slurm apply --every 1m`. If none comes, the job
    -- starts by itself. Slurm does not show Lua a job's deadline, so that must leave this much time.
    local wait = 180
    local comment = (job.comment or ""):lower()
    local is_marked = comment:match("^%s*slackwatt%s*$") or comment:match("^%s*slackwatt=")

    -- The task prolog asks slurmctld about no job that is flagged as unmarked. Only a job with a
    -- batch script has an environment here.
    if job.script then
        job.environment.SLURM_SLACKWATT_MARKED = is_marked and "yes" or "no"
    end

    local begin = os.time() + wait
    local is_held = job.priority == 0
    if is_marked and not is_held and job.begin_time < begin then
        job.begin_time = begin
    end
end

function slurm_job_submit(job)
    slackwatt_submit(job)
    return slurm.SUCCESS
end

function slurm_job_modify()
    return slurm.SUCCESS
end
