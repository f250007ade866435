#!/usr/bin/env bash
# One instance, with a colony on each GPU. Each task sees only its own.
# Usage: sbatch [Slurm options] gpu-islands.sbatch INPUT [options of atta solve]
#SBATCH --job-name=atta-gpu-islands
#SBATCH --nodes=1
#SBATCH --ntasks-per-node=4
#SBATCH --gpus-per-task=1
#SBATCH --cpus-per-task=8
#SBATCH --time=04:00:00
#SBATCH --signal=B:USR1@300
#SBATCH --requeue
#SBATCH --open-mode=append
set -euo pipefail
# Slurm runs a copy of this script, and remembers where the original is.
script=$(scontrol show job "${SLURM_JOB_ID:?submit this with sbatch}" | sed -n 's/^ *Command=//p')
# shellcheck source=jobs/common.sh
source "$(dirname "${script%%.sbatch*}")/common.sh"

run_atta run solve "$@" ${1:+--backend=cuda}
