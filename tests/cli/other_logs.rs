//! Logs of other schedulers than Slurm, the roles of columns, and what a machine is.

use serde_json::json;

use crate::run::{run, with_file};

/// 2026-03-16 08:00 UTC.
const EIGHT: f64 = 1_773_648_000.0;

#[test]
fn a_table_of_runs_with_widths_is_a_log_however_it_is_named() {
    for (flags, log) in [
        ("", "job_id,submit_time,start_time,duration,cpus,time_limit
              a,2026-03-16 08:00,2026-03-16 08:10,02:00:00,16,03:00:00
              b,2026-03-16 08:00,2026-03-16 08:30,00:30:00,4,UNLIMITED
              c,2026-03-16 08:00,,,4,01:00:00"),
        ("", "jobid;submit;start;end;cores;nodes;walltime (min)
              a;16.03.2026 08:00;16.03.2026 08:10;16.03.2026 10:10;16;n[1-2];180
              b;16.03.2026 08:00;16.03.2026 08:30;16.03.2026 09:00;4;n3;"),
        ("", "job_number,submission_time,start_time,end_time,slots,h_rt
              a,1773648000000,1773648600000,1773655800000,16,10800
              b,1773648000000,1773649800000,1773651600000,4,-1\nc,1773648000000,0,0,1,60"),
        ("", "jobId,submitTime,startTime,eventTime,numProcessors,time_limit
              a,1773648000,1773648600,1773655800,16,10800\nb,1773648000,1773649800,1773651600,4,"),
        ("", "id|submit|start|runtime|nodes|limit
              a|Mon Mar 16 08:00:00 2026|Mar 16 08:10:00 2026|7200 second(s)|16|3h
              a.batch|Mon Mar 16 08:10:00 2026|Mar 16 08:10:00 2026|7200 second(s)|1|
              b|Mon Mar 16 08:00:00 2026|Mar 16 08:30:00 2026|1800 second(s)|4|"),
        ("", "id,submit,end,runtime_h,processors,requested time (h)
              a,46097.333333,46097.423611,2,16,3\nb,46097.333333,46097.375,0.5,4,"),
        ("--column id=Nr,submit=Eingang,start=Beginn --column run-time=Dauer,cpus=np,limit=duration",
         "Nr,Eingang,Beginn,Dauer (min),np,duration (h),cpus
              a,2026-03-16 08:00,2026-03-16 08:10,120,16,3,1\nb,2026-03-16 08:00,2026-03-16 08:30,30,4,,1"),
    ] {
        let outcome = run(&format!("convert - --deadline limit {flags}"), log);
        outcome.remarks("read as a log");
        assert_eq!(outcome.json()["machines"], 20, "{log}");
        assert_eq!(outcome.jobs("id"), json!(["a", "b"]), "{log}");
        assert_eq!(outcome.jobs("release"), json!([EIGHT, EIGHT]), "{log}");
        assert_eq!(outcome.jobs("work"), json!([115_200.0, 7200.0]), "{log}");
        let deadlines = [EIGHT + 600.0 + 10_800.0, EIGHT + 1800.0 + 3600.0];
        assert_eq!(outcome.jobs("deadline"), json!(deadlines), "{log}");
    }
}

#[test]
fn what_a_table_leaves_open_is_said_or_asked() {
    let log = "id,submit,start,runtime,cpus,limit\n7,0,5,600,2,10\n7,0,5,900,2,20";
    let outcome = run("convert - --deadline limit", log);
    outcome
        .remarks("taken to be in s")
        .remarks("ignored the time limits in column 6");
    assert_eq!(outcome.jobs("id"), json!(["7", "7#2"]));
    run("convert - --per gpu", log).fails(2, "--column gpus=NAME");
    run("convert - --column cpus=np", log).fails(2, "no column is named np");
    run("convert - --column size=cpus", log).fails(2, "the roles are id, release");
    run("convert -", log.replace(",2,20", ",2.5,20")).fails(2, "line 3, column 5 (cpus)");
    let mixed = "submit,start,end,cpus\n2026-03-16 08:00,17,2026-03-16 09:00,1";
    run("convert -", mixed).fails(2, "is not a date, though");
}

#[test]
fn a_width_is_known_by_the_words_of_its_name() {
    let log =
        |name| format!("job_id,submit,start,end,{name}\n12.srv,1773648000,1773648000,1773648010,4");
    for name in [
        "ncpus",
        "Number of CPUs",
        "req_cores",
        "#procs",
        "cpu_count",
        "num_nodes_alloc",
    ] {
        let outcome = run("convert -", log(name));
        assert_eq!(outcome.jobs("work"), json!([40.0]), "{name}");
    }
    for name in ["cpu_hours", "TotalCPU", "cores per node"] {
        run("convert -", log(name)).fails(2, "--column cpus=NAME");
    }
    let unknown = "id,submit,start,runtime,np\n1,0,10,100,4";
    run("convert -", unknown).fails(2, "--column cpus=NAME");
    run("convert - -m 4 --deadline limit", unknown).remarks("--column cpus=NAME");
}

#[test]
fn a_list_keeps_its_widths_and_numbers_repeated_ids() {
    let list = "id,release,deadline,run time,cores\nx,0h,9h,1h,8\nx#2,0h,9h,1h,1\nx,0h,9h,2h,2";
    let outcome = run("convert - -m 8", list);
    assert_eq!(outcome.jobs("id"), json!(["x", "x#2", "x#3"]));
    assert_eq!(outcome.jobs("work"), json!([28_800.0, 3600.0, 14_400.0]));
    outcome.remarks("renamed").remarks("gives the jobs' widths");
    let narrow = run("convert - -m 8 --column cpus=", list);
    assert_eq!(narrow.jobs("work"), json!([3600.0, 3600.0, 7200.0]));
}

#[test]
fn a_word_in_a_header_is_a_zone_only_where_it_can_be_nothing_else() {
    let deadline = |name: &str| {
        let list = format!("id,release,{name},work\na,2026-03-16 01:00,2026-03-16 09:00,1h");
        run("convert - -m 1 --time-zone +01:00", list)
    };
    for name in [
        "Deadline (est.)",
        "Deadline (est)",
        "DEADLINE (EST)",
        "Due (EST.)",
        "Due (West)",
    ] {
        assert_eq!(deadline(name).jobs("deadline"), json!([EIGHT]), "{name}");
    }
    for name in [
        "Deadline (EST)",
        "deadline (est/edt)",
        "Deadline (America/New_York)",
    ] {
        let outcome = deadline(name);
        outcome.remarks("are in America/New_York, as its name says");
        assert_eq!(outcome.jobs("deadline"), json!([EIGHT + 5.0 * 3600.0]));
    }
}

const PBS: &str = "\
03/16/2026 08:00:00;Q;1.srv;queue=workq
03/16/2026 09:00:00;E;1.srv;jobname=\"a start=5\" ctime=1773647000 qtime=1773647000 etime=1773648000 start=1773648000 exec_host=a/0*16+a/1*16+b/0*8 Resource_List.ncpus=40 Resource_List.ngpus=2 Resource_List.nodect=3 Resource_List.walltime=100:00:00 end=1773651620 resources_used.walltime=01:00:00
03/16/2026 09:00:00;R;2.srv;ctime=1773648000 qtime=1773648000 etime=0 start=1773648000 exec_host=c/0-2,7+d/0-3 exec_gpus=c-gpu/0+d-gpu/0+d-gpu/1 Resource_List.ncpus=1 end=1773648100
03/16/2026 10:00:00;E;2.srv;qtime=1773648000 start=1773651600 Resource_List.nodect=3 Resource_List.nodes=2:ppn=4:gpus=1+big end=1773651700 resources_used.walltime=100
03/16/2026 10:00:00;E;3[].srv;qtime=1773648000 start=1773648000 Resource_List.ncpus=1 end=1773651700
03/16/2026 10:00:00;E;3[1].srv;qtime=1773648000 start=1773648000 exec_host=e/4 end=1773651700 resources_used.walltime=00:00:10
03/16/2026 10:00:00;E;4.srv;qtime=1773648000 start=0 Resource_List.ncpus=4 end=1773651700
";

#[test]
fn a_pbs_log_is_read_by_processor_node_or_gpu() {
    let outcome = run("convert - --deadline limit", PBS.repeat(2));
    outcome
        .remarks("2 rows: a whole array")
        .remarks("give --per gpu");
    assert_eq!(
        outcome.jobs("id"),
        json!(["1.srv", "2.srv", "2.srv#2", "3[1].srv"])
    );
    assert_eq!(outcome.jobs("release"), json!([EIGHT, EIGHT, EIGHT, EIGHT]));
    assert_eq!(outcome.jobs("work"), json!([144_000.0, 800.0, 900.0, 10.0]));
    let deadlines = [360_000.0, 200.0, 3800.0, 3710.0].map(|seconds| EIGHT + seconds);
    assert_eq!(outcome.jobs("deadline"), json!(deadlines));
    let work = |per| run(&format!("convert - --per {per}"), PBS).jobs("work");
    assert_eq!(work("node"), json!([7200.0, 200.0, 300.0, 10.0]));
    assert_eq!(work("gpu"), json!([7200.0, 300.0, 200.0]));
    run("convert -", PBS.replace("end=1773648100", "end=soon")).fails(2, "line 3: end=soon");
}

#[test]
fn a_slurm_log_is_read_by_processor_node_or_gpu() {
    let text = "JobID|Submit|Start|ElapsedRaw|AllocTRES
1|1773648000|1773648000|10|cpu=64,gres/gpu:a100=8,gres/gpu=8,gres/gpumem=9G,node=2
2|1773648000|1773648000|10|cpu=4,gres/gpu:a100=1,gres/gpu:v100=2,node=1
3|1773648000|1773648000|10|cpu=2,node=1";
    let job = |id: u32, cpus: u32, nodes: u32, gpus: &[(&str, u32)]| {
        let mut tres = vec![
            json!({"type": "cpu", "name": null, "count": cpus}),
            json!({"type": "node", "name": "", "count": nodes}),
        ];
        tres.extend(
            gpus.iter()
                .map(|(name, count)| json!({"type": "gres", "name": name, "count": count})),
        );
        let time = json!({"submission": EIGHT, "start": EIGHT, "end": EIGHT + 10.0, "elapsed": 10});
        json!({"job_id": id, "time": time, "tres": {"allocated": tres}})
    };
    let mut cancelled = job(4, 1, 1, &[]);
    cancelled["time"] = json!({"submission": EIGHT, "start": 1, "end": 2, "elapsed": 1});
    let export = json!({"jobs": [
        job(1, 64, 2, &[("gpu:a100", 8), ("gpu", 8)]),
        job(2, 4, 1, &[("gpu:a100", 1), ("gpu:v100", 2)]),
        job(3, 2, 1, &[]),
        cancelled,
    ]});
    for log in [text, &export.to_string()] {
        let by = |per| {
            run(
                &format!("convert - --per {per} --no-preemption --power-cap 100%"),
                log,
            )
        };
        assert_eq!(
            by("cpu").remarks("2 jobs with GPUs").jobs("work"),
            json!([640.0, 40.0, 20.0])
        );
        assert_eq!(
            by("node").remarks("191 W a node").jobs("work"),
            json!([20.0, 10.0, 10.0])
        );
        assert_eq!(
            by("gpu").remarks("1 row: no GPU").jobs("work"),
            json!([80.0, 30.0])
        );
    }
    run("convert -", export.to_string()).remarks("1 row: times that cannot be right");
    let plain = "JobID|Submit|Start|ElapsedRaw|AllocCPUS|NNodes\n1|1773648000|1773648000|10|8|2";
    assert_eq!(
        run("convert - --per node", plain).jobs("work"),
        json!([20.0])
    );
    run("convert - --per gpu", plain).fails(2, "no column is named AllocTRES");
    let swf = "1 0 0 60 1 -1 -1 1 -1 -1 1 1 1 -1 1 1 -1 -1";
    run("convert - --per node", swf).fails(2, "counts only processors");
}

#[test]
fn lsf_and_grid_engine_are_named_with_the_columns_to_export() {
    let lsf = r#""JOB_FINISH" "10.1" 1773651700 81 500 0 2 1773648000 0 0 1773648100 "ann" "short" "a | b""#;
    let grid_engine = format!(
        "# Version: 8.1.9\nall.q:n1:staff:ann:sim:81:sge:0:1773648000:1773648100:1773651700{}",
        ":0".repeat(34)
    );
    run("convert -", lsf)
        .fails(2, "LSF")
        .remarks("numProcessors");
    for log in [&grid_engine, "=====\nqname        all.q\njobnumber    81"] {
        run("convert -", log)
            .fails(2, "Grid Engine")
            .remarks("slots");
    }
}

#[test]
fn turbostat_and_dmon_are_read_as_they_print() {
    let sample = |mhz: u32, watts: u32| {
        format!(
            "Package\tCore\tCPU\tAvg_MHz\tBusy%\tBzy_MHz\tTSC_MHz\tPkgWatt\tRAMWatt\n\
             -\t-\t-\t{mhz}\t99.9\t{mhz}\t2100\t{watts}.00\t9.00\n\
             0\t0\t0\t{mhz}\t99.9\t{mhz}\t2100\t{half}.00\t4.50\n0\t1\t1\t{mhz}\t99.9\t{mhz}\t2100\n\
             1\t0\t2\t{mhz}\t99.9\t{mhz}\t2100\t{half}.00\t4.50\n",
            half = watts / 2
        )
    };
    let preamble =
        "cpu0: MSR_PKG_POWER_INFO: 0x280 (80 W TDP, RAPL 0 - 0 W, 0.0 sec.)\n".repeat(150);
    let turbostat = preamble + &sample(1000, 100) + "5.003 sec\n" + &sample(2000, 180);
    let header = "#Time       gpu    pwr  gtemp  mtemp     sm    mem   mclk   pclk\n\
                  #HH:MM:SS   Idx      W      C      C      %      %    MHz    MHz\n";
    let dmon = format!(
        "{header} 09:30:00 0 100 50 - 99 40 877 1000\n 09:30:01 0 30 41 - 0 0 877 135\n\
         {header} 09:30:02 0 180 61 - 100 45 877 2000\n"
    );
    for file in [&turbostat, &turbostat.replace('\t', "   "), &dmon] {
        let problem = with_file("convert - --per node --cost FILE", file, PBS).json();
        let levels = problem["cost"]["levels"].as_array().unwrap().iter();
        let levels = Vec::from_iter(levels.map(|it| [it["speed"].clone(), it["power"].clone()]));
        assert_eq!(json!(levels), json!([[1000.0, 100.0], [2000.0, 180.0]]));
        assert_eq!(problem["idle_power"] == 30.0, *file == dmon);
    }
}
