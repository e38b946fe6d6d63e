#!/usr/bin/env bash
# Submits an experiment to Slurm as a job array of N shards, and a merge that waits for them.
# Submitting it again simulates only what is missing.
set -euo pipefail

usage() {
    cat <<'TEXT'
usage: slurm.sh EXPERIMENT N [SBATCH OPTION...] [-- RUN FLAG...]

  slurm.sh fig1.toml 16 --time=4:00:00 --cpus-per-task=8 -- --max-frames 1e9 --out long
  slurm.sh fig1.toml 16 --time=1:00:00 -- --deep --ebn0 2.5:4:0.25 --effort 20

With --deep among the flags, the shards do `ldpc-splice deep` in place of `run`.

The output folder (results by default), the experiment and the binary must be on a file system that
the nodes share. LDPC_SPLICE names the binary; otherwise it is taken from the PATH or the checkout.
TEXT
}

refuse() {
    printf 'error: %s\n' "$1" >&2
    exit 2
}

case ${1:-} in -h | --help) usage && exit ;; esac
[ $# -ge 2 ] || { usage >&2 && exit 2; }
experiment=$1 shards=$2
shift 2
[[ $shards =~ ^[1-9][0-9]{0,5}$ ]] || refuse "N must be a number of shards from 1 to 999999, not '$shards'"

# An --array of the user's picks some of the shards, and is nothing for the merge.
# sbatch gives no job number under --quiet, so this script keeps quiet in its place.
array=1-$shards options=(--parsable) quiet=false test_only=false
names_clusters=${SBATCH_CLUSTERS:-${SLURM_CLUSTERS:-}}
while [ $# -gt 0 ] && [ "$1" != -- ]; do
    case $1 in
        -a | --array) [ $# -ge 2 ] || refuse "$1 needs a value"; array=$2 && shift ;;
        --array=*) array=${1#*=} ;;
        -a?*) array=${1#-a} ;;
        -Q | --qui | --quie | --quiet) quiet=true ;;
        --te | --tes | --test | --test-*) test_only=true ;;
        -M* | --cluster | --clusters | --cluster=* | --clusters=*) names_clusters=yes options+=("$1") ;;
        *) options+=("$1") ;;
    esac
    shift
done
[ $# -eq 0 ] || shift
out=results flags=() command=run merging=(--plain)
while [ $# -gt 0 ]; do
    case $1 in
        --out) [ $# -ge 2 ] || refuse "--out needs a folder"; out=$2 && shift ;;
        --out=*) out=${1#*=} ;;
        --deep) command=deep merging=(--deep) ;;
        --fresh) refuse "a requeued task would repeat --fresh and lose its counts; use another --out" ;;
        --shard | --shard=*) refuse "the job array sets --shard" ;;
        *) flags+=("$1") ;;
    esac
    shift
done

# The index of a task is the number of its shard.
range='[0-9]{1,9}(-[0-9]{1,9}(:[0-9]{1,9})?)?'
[[ $array =~ ^$range(,$range)*(%[0-9]+)?$ ]] || refuse "--array takes shards as in 3,7-9, not '$array'"
highest=1
IFS=, read -ra ranges <<<"${array%\%*}"
for range in "${ranges[@]}"; do
    range=${range%:*}
    for index in "$((10#${range%-*}))" "$((10#${range#*-}))"; do
        ((index >= 1 && index <= shards)) ||
            refuse "--array has the index $index, but the shards are numbered from 1 to $shards"
        highest=$((index > highest ? index : highest))
    done
done

absolute() {
    case $1 in /*) printf '%s' "$1" ;; *) printf '%s' "$PWD/$1" ;; esac
}
binary=$(command -v "${LDPC_SPLICE:-ldpc-splice}") ||
    binary=${LDPC_SPLICE:-$(dirname "$0")/../target/release/ldpc-splice}
[ -x "$binary" ] || refuse "cannot find ldpc-splice; install it, or name it in LDPC_SPLICE"
command -v sbatch >/dev/null || refuse "cannot find sbatch; run this on a login node of the cluster"
# This cluster's limit says nothing about another's, which sbatch enforces.
limit=
[ -n "$names_clusters" ] ||
    limit=$(scontrol show config 2>/dev/null | sed -n 's/^MaxArraySize *= *\([0-9][0-9]*\).*/\1/p') || limit=
[ "$limit" != 0 ] || refuse "this cluster has no job arrays (its MaxArraySize is 0)"
[ -z "$limit" ] || ((highest < limit)) ||
    refuse "this cluster's MaxArraySize of $limit allows $((limit - 1)) shards, not $highest; use fewer, each with more --cpus-per-task"
# What is no file may be a named code, such as nr:k=1024,sent=2048.
[ ! -e "$experiment" ] || experiment=$(absolute "$experiment")
binary=$(absolute "$binary") out=$(absolute "$out")
flags+=(--out "$out")

# A mistake should show here, and not in the logs of N jobs.
"$binary" "$command" "$experiment" "${flags[@]}" --check

# Slurm expands % in the name of a log, and expands nothing if the name has a backslash.
case $out in *\\*) logs=. ;; *) logs=${out//%/%%}/logs ;; esac

# Shortly before its time limit a task gets USR1, stores its counts and goes back into the queue.
task_script() {
    printf '#!/usr/bin/env bash\n'
    printf 'shards=%q\n' "$shards"
    printf 'run=(%s)\n' "$(printf '%q ' "$binary" "$command" "$experiment" "${flags[@]}")"
    cat <<'TASK'
# scontrol must reach the cluster that runs this task.
unset SLURM_CLUSTERS
export RAYON_NUM_THREADS=${SLURM_CPUS_PER_TASK:-${SLURM_CPUS_ON_NODE:-1}}
"${run[@]}" --shard "$SLURM_ARRAY_TASK_ID/$shards" &
child=$!
trap 'kill "$child"; wait "$child"; exit' TERM
trap 'kill "$child"; wait "$child" || scontrol requeue "${SLURM_ARRAY_JOB_ID}_$SLURM_ARRAY_TASK_ID"; exit' USR1
wait "$child"
TASK
}

merge_script() {
    printf '#!/usr/bin/env bash\nexec '
    printf '%q ' "$binary" merge "$experiment" "$out" "${flags[@]}" "${merging[@]}"
    printf '\n'
}

submit_tasks() {
    task_script | sbatch --job-name=ldpc-splice --output="$logs/%A_%a.log" --open-mode=append \
        --requeue --signal=B:USR1@30 "${options[@]}" --array="$array" "$@"
}

submit_merge() {
    merge_script | sbatch --job-name=ldpc-splice-merge --output="$logs/%j-merge.log" "${options[@]}" "$@"
}

say() {
    $quiet || printf '%s\n' "$1"
}

# Prints a field of a job or a partition, on the cluster of the shards.
field_of() {
    env -u SLURM_CLUSTERS scontrol ${cluster:+"--clusters=$cluster"} --oneliner show "$1" "$2" 2>/dev/null |
        sed -n "1s/.* $3=\\([^ ]*\\).*/\\1/p" || true
}

# --requeue has no effect where preemption cancels a job.
warn_of_cancelling() {
    local partition partitions
    IFS=, read -ra partitions <<<"$(field_of job "$tasks" Partition)"
    for partition in ${partitions[@]+"${partitions[@]}"}; do
        [[ $(field_of partition "$partition" PreemptMode) == *CANCEL* ]] || continue
        printf 'warning: the partition %s has PreemptMode=CANCEL, so Slurm will not requeue a task that it preempts; the counts stay stored, and the same command goes on from them\n' "$partition" >&2
    done
}

if $test_only; then
    submit_tasks --test-only
    submit_merge --test-only
    say "Slurm would accept shards $array of $shards and their merge; nothing was submitted"
    exit
fi

mkdir -p "$out/logs"
# sbatch prints JOB, or JOB;CLUSTER if it was given clusters to choose from.
submitted=$(submit_tasks)
IFS=';' read -r tasks cluster <<<"$submitted"
if ! [[ $tasks =~ ^[0-9]+$ ]]; then
    printf 'error: sbatch gave no job number, so no merge can wait for the shards; look for them with squeue\n' >&2
    exit 1
fi
say "job array $tasks: shards $array of $shards${cluster:+, on the cluster $cluster}"

# The merge also follows failed or cancelled tasks, and then names the shards that are missing.
# A job number holds on one cluster only, and of several --clusters sbatch takes the last.
merge=$(submit_merge --dependency="afterany:$tasks" ${cluster:+"--clusters=$cluster"})
say "merge ${merge%%;*}: the results go to $out"
warn_of_cancelling
