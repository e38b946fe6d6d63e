//! `scripts/slurm.sh` on a real Slurm and on a mock. The tests that need a real one run only with
//! `--ignored`.

use std::os::unix::fs::PermissionsExt;
use std::process::Command;
use std::thread::sleep;
use std::time::Duration;

use crate::support::*;

const AWKWARD: &str = "it's a \"$(b)\" 100%";

fn output(command: &mut Command) -> String {
    let output = command.output().unwrap();
    assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
    String::from_utf8(output.stdout).unwrap()
}

fn slurm(line: &str) -> String {
    output(Command::new(words(line)[0]).args(&words(line)[1..]))
}

fn script(folder: &Folder, shards_and_options: &str, flags: &str) -> Command {
    folder.write(&format!("{AWKWARD}.toml"), folder.read("a.toml"));
    let mut command = Command::new(format!("{ROOT}/scripts/slurm.sh"));
    command.current_dir(folder.path()).env("LDPC_SPLICE", BINARY).arg(format!("{AWKWARD}.toml"));
    command.args(words(shards_and_options)).args(["--", "--out", AWKWARD]).args(words(flags));
    command
}

fn assert_refused(shards_and_options: &str, cause: &str) {
    let output = script(&Folder::with(TWO_CODES), shards_and_options, "--seed 1").output().unwrap();
    let message = String::from_utf8_lossy(&output.stderr);
    assert!(output.status.code() == Some(2) && message.contains(cause), "{message}");
}

/// Returns the job numbers of the array and of the merge.
fn submit(folder: &Folder, shards_and_options: &str, flags: &str) -> [String; 2] {
    let text = output(&mut script(folder, shards_and_options, flags));
    ["job array ", "merge "]
        .map(|label| text.split(label).nth(1).unwrap().split(':').next().unwrap().to_owned())
}

fn wait_until(what: &str, mut holds: impl FnMut() -> bool) {
    let came = (0..3000).any(|_| holds() || (sleep(Duration::from_millis(100)), false).1);
    assert!(came, "waited in vain for {what}");
}

fn wait_for(job: &str) {
    wait_until("the merge", || !slurm("squeue --noheader --format=%i").lines().any(|id| id == job));
}

fn merged(folder: &Folder) -> String {
    folder.read(&format!("{AWKWARD}/{AWKWARD}.csv"))
}

#[test]
#[ignore = "needs Slurm"]
fn four_tasks_equal_the_single_run_after_one_is_cancelled_and_submitted_again() {
    let (folder, flags) = (Folder::with(TWO_CODES), "--max-frames 5000 --frame-errors 1e9");
    let [tasks, merge] = submit(&folder, "4 --hold --job-name=held", flags);
    slurm(&format!("scancel {tasks}_3"));
    slurm(&format!("scontrol release {tasks}_[1,2,4],{merge}"));
    wait_for(&merge);
    let log = folder.read(&format!("{AWKWARD}/logs/{merge}-merge.log"));
    assert!(log.contains("missing: shard 3/4") && merged(&folder).contains("unfinished"), "{log}");

    wait_for(&submit(&folder, "4 --array=3", flags)[1]);
    assert_eq!(merged(&folder), folder.fresh_csv(&format!("run a.toml {flags}")));
}

#[test]
#[ignore = "needs Slurm"]
fn the_shards_of_deep_equal_the_single_run() {
    let (folder, flags) = (Folder::with(TWO_CODES), "--code Short --ebn0 8 --effort 0.05");
    wait_for(&submit(&folder, "3", &format!("--deep {flags}"))[1]);
    folder.succeed(&words(&format!("deep a.toml {flags}")));
    let merged = folder.read(&format!("{AWKWARD}/{AWKWARD}-deep.csv"));
    assert_eq!(merged, folder.read("results/a-deep.csv"));
}

/// USR1 is what Slurm sends shortly before the time limit.
#[test]
#[ignore = "needs Slurm"]
fn a_task_at_its_time_limit_is_requeued_and_resumes() {
    let folder = Folder::with(TWO_CODES);
    let [tasks, merge] = submit(&folder, "1", "--ebn0 20 --max-frames 1e15");
    let holds = |name: &str, text: &str| {
        std::fs::read_to_string(folder.path().join(AWKWARD).join(name))
            .is_ok_and(|t| t.contains(text))
    };
    wait_until("a record", || holds(&format!("{AWKWARD}.counts"), "passing"));
    slurm(&format!("scancel --batch --signal=USR1 {tasks}_1"));
    wait_until("the requeue", || slurm(&format!("squeue -h -j {tasks} -o %T")).trim() == "PENDING");
    // Slurm holds a requeued job back for two minutes. That can be cut short, but not to nothing: a
    // node refuses a job whose credential is from the second in which it revoked the last one.
    slurm(&format!("scontrol update JobId={tasks}_1 StartTime=now+5"));
    wait_until("the second start", || holds(&format!("logs/{tasks}_1.log"), "resuming from"));
    slurm(&format!("scancel {tasks}"));
    wait_for(&merge);
    assert!(number(&rows(&merged(&folder))[0], "frames") > 0.0);
}

#[test]
#[cfg(unix)]
fn an_index_that_is_no_shard_is_refused() {
    assert_refused("4 --array=0-3", "the index 0, but the shards are numbered from 1 to 4");
    assert_refused("4 -a 2,00%2", "the index 0");
    assert_refused("4 -a1,3-09:2", "the index 9");
    assert_refused("4 --array=1-$(id)", "--array takes shards");
}

#[test]
#[ignore = "needs Slurm"]
fn more_shards_than_an_array_holds_are_refused_with_the_limit() {
    assert_refused("1001", "MaxArraySize of 1001 allows 1000 shards, not 1001");
}

#[test]
#[ignore = "needs Slurm"]
fn test_only_submits_nothing_and_quiet_prints_nothing() {
    let (folder, flags) = (Folder::with(TWO_CODES), "--max-frames 500 --frame-errors 1e9");
    let queued = || slurm("squeue --noheader --name=hushed --format=%i");
    let text = output(&mut script(&folder, "1000 --test-only --job-name=hushed", flags));
    assert!(text.contains("nothing was submitted") && queued().is_empty(), "{text}");

    assert_eq!(output(&mut script(&folder, "2 --quiet --job-name=hushed", flags)), "");
    wait_until("the merge", || queued().is_empty());
    assert_eq!(merged(&folder), folder.fresh_csv(&format!("run a.toml {flags}")));
}

/// Like Slurm, it obeys the last `--clusters`. Of `a,b` it picks `b` first, and `a` from then on.
const MOCK_SBATCH: &str = r#"#!/usr/bin/env bash
cat >/dev/null
clusters=${SBATCH_CLUSTERS:-} dependency=
while [ $# -gt 0 ]; do
    case $1 in
        -M) clusters=$2 ;;
        --clusters=*) clusters=${1#*=} ;;
        --dependency=*) dependency=${1#*=} ;;
    esac
    shift
done
if [ -e queue ]; then job=8 cluster=${clusters%%,*}; else job=7 cluster=${clusters##*,}; fi
echo "$job on ${cluster:-home} $dependency" >>queue
echo "$job${cluster:+;$cluster}"
"#;

/// The home cluster allows three shards, and only a partition of `b` cancels what it preempts.
const MOCK_SCONTROL: &str = r#"#!/usr/bin/env bash
case $* in
    'show config') echo 'MaxArraySize            = 4' ;;
    *'show job 7') echo 'JobId=7 ArrayJobId=7 Partition=main,spare AllocNode:Sid=login:1' ;;
    --clusters=b*'show partition spare') echo 'PartitionName=spare PreemptMode=CANCEL State=UP' ;;
    *'show partition'*) echo 'PartitionName=main PreemptMode=REQUEUE State=UP' ;;
esac
"#;

/// Returns the jobs that the mock was given, and the script's standard error.
fn submit_to_mock(shards_and_options: &str, clusters_by_variable: &str) -> (String, String) {
    let folder = Folder::with(TWO_CODES);
    for (name, text) in [("sbatch", MOCK_SBATCH), ("scontrol", MOCK_SCONTROL)] {
        folder.write(name, text);
        std::fs::set_permissions(folder.path().join(name), PermissionsExt::from_mode(0o755))
            .unwrap();
    }
    let mut command = script(&folder, shards_and_options, "--seed 1");
    command.env("PATH", format!("{}:{}", folder.path().display(), std::env::var("PATH").unwrap()));
    command.env("SBATCH_CLUSTERS", clusters_by_variable).env_remove("SLURM_CLUSTERS");
    let output = command.output().unwrap();
    let notes = String::from_utf8(output.stderr).unwrap();
    assert!(output.status.success(), "{notes}");
    (folder.read("queue"), notes)
}

#[test]
fn the_merge_goes_to_the_cluster_that_took_the_shards() {
    for (options, variable) in [("9 --clusters=a,b", ""), ("9 -M a,b", ""), ("9", "a,b")] {
        assert_eq!(submit_to_mock(options, variable).0, "7 on b \n8 on b afterany:7\n");
    }
    assert_eq!(submit_to_mock("3", "").0, "7 on home \n8 on home afterany:7\n");
}

#[test]
fn a_partition_that_cancels_preempted_tasks_draws_a_warning() {
    let notes = submit_to_mock("3 --clusters=a,b", "").1;
    assert!(notes.contains("warning: the partition spare has PreemptMode=CANCEL"), "{notes}");
    assert!(!notes.contains("partition main"), "{notes}");
    assert!(!submit_to_mock("3", "").1.contains("PreemptMode"));
}
