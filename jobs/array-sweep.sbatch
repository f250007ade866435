#!/usr/bin/env bash
# A sweep as a job array of consecutive numbers. The last shard to finish merges them all.
# Usage: sbatch [Slurm options] array-sweep.sbatch STUDY.toml [options of atta sweep]
#SBATCH --job-name=atta-array-sweep
#SBATCH --array=0-7
#SBATCH --ntasks=1
#SBATCH --cpus-per-task=1
#SBATCH --time=04:00:00
#SBATCH --signal=B:USR1@300
#SBATCH --requeue
#SBATCH --open-mode=append
set -euo pipefail
# Slurm runs a copy of this script, and remembers where the original is.
script=$(scontrol show job "${SLURM_JOB_ID:?submit this with sbatch}" | sed -n 's/^ *Command=//p')
# shellcheck source=jobs/common.sh
source "$(dirname "${script%%.sbatch*}")/common.sh"

count=${SLURM_ARRAY_TASK_COUNT:?this must be a job array}
shard=$((SLURM_ARRAY_TASK_ID - SLURM_ARRAY_TASK_MIN))
status=0
run_atta "shard-$shard" sweep "$@" ${1:+"--shard=$shard/$count"} || status=$?
# Status 1 means that some runs failed; the shard records them.
((status <= 1)) || exit "$status"
touch "$out/shard-$shard.done"

shards=()
for ((shard = 0; shard < count; shard++)); do
  [[ -e $out/shard-$shard.done ]] || exit "$status"
  shards+=("$out/shard-$shard.h5")
done
supervise "$atta" merge "${shards[@]}" --out "$out/study.h5"
