#!/usr/bin/env bash
# A sweep, whose runs are shared out among the tasks.
# Usage: sbatch [Slurm options] sweep.sbatch STUDY.toml [options of atta sweep]
#SBATCH --job-name=atta-sweep
#SBATCH --ntasks=32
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

run_atta study sweep "$@"
