#include "src/islands/launch.hpp"

#include <fmt/format.h>
#include <poll.h>

#include <cstdlib>
#include <fstream>
#include <initializer_list>
#include <optional>

#include "io/text/numbers.hpp"
#include "io/text/values.hpp"
#include "src/islands/world.hpp"

namespace atta {
namespace {

bool is_pmi_socket_closed() {
  const auto descriptor = first_number_in({"PMI_FD"});
  if (!descriptor || first_number_in({"PMIX_RANK"})) return false;
  pollfd socket{*descriptor, 0, 0};
  return poll(&socket, 1, 0) > 0 && (socket.revents & (POLLHUP | POLLNVAL)) != 0;
}

}  // namespace

std::optional<int> first_number_in(std::initializer_list<const char*> variables) {
  for (const char* name : variables) {
    const char* text = std::getenv(name);
    const auto number = text != nullptr ? io::parse_number(text) : std::nullopt;
    if (number && *number >= 0 && *number < 1e9) return static_cast<int>(*number);
  }
  return std::nullopt;
}

// The variables of mpirun come first, since it may start its daemons with srun.
Launch Launch::read() {
  if (first_number_in({"ATTA_ALONE"}).value_or(0) != 0) return {};
  const auto task =
      first_number_in({"OMPI_COMM_WORLD_RANK", "PMI_RANK", "PMIX_RANK", "PALS_RANKID"});
  const auto tasks = first_number_in({"OMPI_COMM_WORLD_SIZE", "PMI_SIZE"});
  const auto step_tasks = first_number_in({"SLURM_STEP_NUM_TASKS"});
  // Under srun --pty, only the first task runs what is typed.
  if (first_number_in({"SLURM_PTY_PORT"}) && tasks.value_or(0) <= 0) return {};
  const bool offers_mpi = task || tasks;
  return {.task = task.value_or(step_tasks ? first_number_in({"SLURM_PROCID"}).value_or(0) : 0),
          .tasks = tasks.value_or(step_tasks.value_or(offers_mpi ? 0 : 1)),
          .offers_mpi = offers_mpi,
          .is_by_srun = step_tasks && tasks.value_or(*step_tasks) == *step_tasks &&
                        !first_number_in({"OMPI_COMM_WORLD_SIZE"}),
          .is_spent = is_pmi_socket_closed()};
}

std::string Launch::why_apart() const {
  return fmt::format(
      "the {} tasks were not joined by MPI, so each would do all the work alone; {} atta's MPI "
      "({}). To run tasks apart on purpose, set ATTA_ALONE=1",
      tasks,
      is_by_srun ? "give srun --mpi=PLUGIN, with one from srun --mpi=list that suits"
                 : "use the mpirun of",
      mpi_library());
}

double silence_limit() {
  const char* text = std::getenv("ATTA_SILENCE");
  return text == nullptr ? 60 : io::parse_real("ATTA_SILENCE", text, 0, 1e9);
}

void leave_status(std::optional<int> status) {
  if (const char* path = std::getenv("ATTA_STATUS_FILE"))
    std::ofstream(path) << (status ? fmt::format("{}\n", *status) : "");
}

}  // namespace atta
