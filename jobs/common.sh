# shellcheck shell=bash
# What the job scripts share. Keep it in their folder.
#
#   ATTA            the program; by default the one on the PATH, or else this checkout's
#   ATTA_OUT        the folder for results and checkpoints (atta-JOBID); name an old one to continue
#   ATTA_REQUEUES   how often a job may requeue itself (10)
#   ATTA_MPI        srun's MPI plugin (pmix)

atta=${ATTA:-$(command -v atta || echo "$(dirname "${BASH_SOURCE[0]}")/../build/atta")}
out=${ATTA_OUT:-atta-${SLURM_ARRAY_JOB_ID:-$SLURM_JOB_ID}}

# Usage: run_atta NAME COMMAND INPUT [options]
# Writes $out/NAME.h5 and returns atta's status, unless the job is requeued.
run_atta() {
  local name=$1 step='' warned='' status=0
  shift
  if (($# < 2)); then
    echo "Give the input or study after the script's name." >&2
    return 2
  fi
  mkdir -p "$out"
  # Slurm warns this shell only, and a trap runs only while the shell waits for a background task.
  trap 'warned=yes; kill -USR1 "$step" 2>/dev/null || true' USR1
  srun --mpi="${ATTA_MPI:-pmix}" --cpus-per-task="${SLURM_CPUS_PER_TASK:-1}" --kill-on-bad-exit=0 \
    "$atta" "$@" --checkpoint "$out/$name.ckpt" --resume --out "$out/$name.h5" &
  step=$!
  while kill -0 "$step" 2>/dev/null; do wait "$step" || true; done
  wait "$step" || status=$?
  # A warning that comes before atta has started kills it, and then nothing is lost.
  if ((status == 75)) || { [[ $warned ]] && ((status > 128)); }; then
    requeue
  fi
  return "$status"
}

requeue() {
  local job=$SLURM_JOB_ID
  [[ -z ${SLURM_ARRAY_JOB_ID:-} ]] || job=${SLURM_ARRAY_JOB_ID}_$SLURM_ARRAY_TASK_ID
  if ((${SLURM_RESTART_COUNT:-0} < ${ATTA_REQUEUES:-10})) && scontrol requeue "$job"; then
    echo "The work is saved in $out, and the job is requeued."
  else
    echo "The job is not requeued. To continue, submit it again with ATTA_OUT=$out." >&2
  fi
  exit 75
}
