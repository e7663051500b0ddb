//! Which frequency a job is told to ask for, and when none.

use super::*;

#[test]
fn a_column_of_labels_loses_no_frequency() {
    let mut site = Site::new([patient("1", 1)]);
    site.power = "label,frequency (MHz),power (W)\neco,1200,80\nmid,1800,110\nturbo,2400,200\n";
    site.flags += " --idle-power 50";
    site.apply();
    assert_eq!(site.terms("1"), SLOW_AND_CHEAP);
}

#[test]
fn the_top_frequency_is_the_highest_even_if_a_lower_one_was_measured_as_faster() {
    let mut site = Site::new([patient("1", 1)]);
    site.power = "frequency (MHz),speed,power (W)\n1200,0.5,150\n1800,1.02,110\n2400,1,200\n";
    site.apply();
    // A job runs at 2400 MHz unless it asks, and its limit is not cut for the 2% that it may gain.
    let (_, limit, frequency) = site.terms("1");
    assert_eq!((limit, frequency), (Some(60), Some(1_800_000)));
}

#[test]
fn from_23_11_no_job_is_slowed_without_the_userspace_governor() {
    for (config, is_slowed) in [
        ("SLURM_VERSION = 23.02.7\nCpuFreqGovernors = OnDemand", true),
        (
            "SLURM_VERSION = 23.11.0\nCpuFreqGovernors = OnDemand",
            false,
        ),
        (
            "SLURM_VERSION = 26.05.1\nCpuFreqGovernors = OnDemand",
            false,
        ),
        (
            "SLURM_VERSION = 24.05.2\nCpuFreqGovernors = OnDemand,UserSpace",
            true,
        ),
    ] {
        let mut site = Site::new([patient("1", 1).showing("Exclusive", "NO")]);
        site.slurm().config = config;
        site.apply();
        assert_eq!(site.job("1").kilohertz().is_some(), is_slowed, "{config}");
        if !is_slowed {
            site.assert_noted("lacks UserSpace");
        }
    }
}

#[test]
fn a_job_is_only_shifted_if_the_prolog_would_ask_for_nothing() {
    let on_a_gpu = || patient("1", 1).showing("tres-per-job", "gres/gpu:1");
    for job in [
        on_a_gpu().showing("BatchFlag", 0),
        on_a_gpu().showing("tres-freq", "gpu:900"),
    ] {
        let mut site = Site::new([job]);
        (site.per, site.slurm().gres) = (Per::Gpu, "gpu:4");
        let saving = site.apply().rows[0].saving.unwrap();
        assert!(site.job("1").begin >= Some(CHEAP));
        assert_eq!((site.job("1").limit, saving.energy), (Some(60), 0.0));
    }
}

#[test]
fn gpus_are_counted_and_their_clock_is_asked_for() {
    let mut site = Site::new([
        patient("1", 2).showing("tres-per-node", "gres:gpu:a100:3"),
        patient("2", 1).showing("tres-per-job", "gres/gpu=5"),
        patient("3", 1)
            .showing("tres-per-task", "gres/gpu")
            .showing("NumTasks", 2),
        patient("4", 1),
    ]);
    (site.per, site.slurm().gres) = (Per::Gpu, "gpu:a100:4(S:0-1)");
    let (queue, _) = site.picture();
    let widths: Vec<_> = queue.waiting.iter().map(|job| job.machines).collect();
    assert_eq!((queue.machines, widths), (16, vec![6, 5, 2]));

    let report = site.apply();
    let record = site.job("1").admin_comment.clone().unwrap();
    assert!(record.contains(",gpu_mhz=1200,limit=120,"), "{record}");
    site.assert_left(&report, "4", Why::NoGpu);
}

#[test]
fn a_prolog_of_an_earlier_release_is_named_and_slows_no_gpu() {
    let folder = tempfile::tempdir().unwrap();
    let prolog = folder.path().join("slackwatt-task-prolog");
    let path = prolog.to_str().unwrap().to_owned().leak();
    let current = include_str!("../../../deploy/slurm/slackwatt-task-prolog");
    let earlier = "echo export SLURM_CPU_FREQ_REQ=1200000";
    for (script, per, limit, note) in [
        (earlier, Per::Node, 120, Some("anew")),
        (earlier, Per::Gpu, 60, Some("knows no GPUs")),
        (current, Per::Gpu, 120, None),
    ] {
        std::fs::write(&prolog, script).unwrap();
        let mut site = Site::new([patient("1", 1).showing("tres-per-job", "gres/gpu:1")]);
        site.slurm().prolog = path;
        (site.per, site.slurm().gres) = (per, "gpu:4");
        site.apply();
        assert_eq!(site.job("1").limit, Some(limit));
        if let Some(note) = note {
            site.assert_noted(note);
        }
    }
}
