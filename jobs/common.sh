# shellcheck shell=bash
# What the job scripts share. Keep it in their folder.
#
#   ATTA            the program; by default the one on the PATH, or else this checkout's
#   ATTA_OUT        the folder for results and checkpoints (atta-JOBID); name an old one to continue
#   ATTA_REQUEUES   how often a job may requeue itself (10)
#   ATTA_MPI        srun's MPI plugin, or mpirun; by default the first that joins the tasks

atta=${ATTA:-$(command -v atta || echo "$(dirname "${BASH_SOURCE[0]}")/../build/atta")}
out=${ATTA_OUT:-atta-${SLURM_ARRAY_JOB_ID:-$SLURM_JOB_ID}}
launcher=()
step=''
warned=''

# Where Slurm does not fence devices off, a job without GPUs would see those of other jobs.
[[ -n ${SLURM_JOB_GPUS:-}${SLURM_GPUS_ON_NODE:-} ]] || export CUDA_VISIBLE_DEVICES=''

# Slurm warns this shell only, and a trap runs only while the shell waits for a background task.
trap 'warned=yes; [[ -z $step ]] || kill -USR1 "$step" 2>/dev/null || true' USR1

# Usage: run_atta NAME COMMAND INPUT [options]
# Writes $out/NAME.h5 and returns atta's status, unless the job is requeued.
run_atta() {
  local name=$1
  shift
  if (($# < 2)); then
    echo "Give the input or study after the script's name." >&2
    return 2
  fi
  mkdir -p "$out"
  choose_launcher || return
  supervise "${launcher[@]}" "$atta" "$@" --checkpoint "$out/$name.ckpt" --resume --out "$out/$name.h5"
}

# Tries the site's default, its other plugins and then mpirun. atta refuses tasks that run apart.
choose_launcher() {
  local way ways said tried=''
  ways=${ATTA_MPI:-default $(srun --mpi=list 2>&1 | grep -owE 'pmix|pmi2|cray_shasta' | sort -ur) mpirun}
  for way in $ways; do
    launcher=(srun --export=ALL --cpus-per-task="${SLURM_CPUS_PER_TASK:-1}" --kill-on-bad-exit=1)
    case $way in
      default) ;;
      mpirun) launcher=(mpirun --bind-to none) ;;
      *) launcher+=(--mpi="$way") ;;
    esac
    [[ ${SLURM_NTASKS:-} != 1 ]] || return 0
    if said=$(timeout 120 "${launcher[@]}" "$atta" info 2>&1 </dev/null); then
      echo "The tasks start with: ${launcher[*]}"
      return 0
    fi
    tried+="${launcher[*]}"$'\n'"$(head -n 5 <<<"$said")"$'\n\n'
  done
  printf 'No launcher joined the tasks. These were tried:\n\n%s' "$tried" >&2
  return 2
}

# Usage: supervise COMMAND [arguments]
# Passes Slurm's warning on to atta, and requeues the job unless atta finishes or refuses its work.
supervise() {
  local verdict=$out/.status-$SLURM_JOB_ID status
  rm -f "$verdict"
  # A step may fail to start on the leftovers of the one with its number before a requeue.
  for _ in first second; do
    [[ -z $warned ]] || requeue "The time limit is near"
    status=0
    ATTA_STATUS_FILE=$verdict "$@" &
    step=$!
    while [[ -z $warned ]] && kill -0 "$step" 2>/dev/null; do wait "$step" || true; done
    [[ -z $warned ]] || wait_within_limit
    wait "$step" || status=$?
    step=''
    [[ $status != 0 && ! -e $verdict ]] || break
  done
  if [[ -s $verdict ]]; then
    status=$(<"$verdict")
    rm "$verdict"
  elif ((status != 0 && status != 126 && status != 127)); then
    requeue "A task was killed or lost (status $status)"
  fi
  ((status != 75)) || requeue "atta was stopped by a signal"
  return "$status"
}

# Slurm does not requeue a job that reaches its limit, so a step that is slow to stop is given up.
wait_within_limit() {
  local end
  end=$(SLURM_TIME_FORMAT=%s squeue --noheader --format=%e --jobs="$(job_name)" || true)
  while kill -0 "$step" 2>/dev/null; do
    if [[ $end =~ ^[0-9]+$ ]] && (($(date +%s) > end - 15)); then
      requeue "atta did not stop before the time limit"
    fi
    sleep 0.2
  done
}

job_name() {
  if [[ -n ${SLURM_ARRAY_JOB_ID:-} ]]; then
    echo "${SLURM_ARRAY_JOB_ID}_$SLURM_ARRAY_TASK_ID"
  else
    echo "$SLURM_JOB_ID"
  fi
}

# Usage: requeue REASON
requeue() {
  local job
  job=$(job_name)
  echo "$1. The work up to the last checkpoint is in $out."
  # A job that was cancelled has lost its tasks too, and must stay cancelled.
  if ((${SLURM_RESTART_COUNT:-0} < ${ATTA_REQUEUES:-10})) &&
    [[ $(squeue --noheader --format=%T --jobs="$job") == RUNNING ]] && scontrol requeue "$job"; then
    echo "The job is requeued."
  else
    echo "The job is not requeued. To continue, submit it again with ATTA_OUT=$out." >&2
  fi
  exit 75
}
