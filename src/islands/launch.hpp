#pragma once

#include <optional>
#include <string>

namespace atta {

/// The value of the first of these environment variables that holds a count.
std::optional<int> first_number_in(std::initializer_list<const char*> variables);

/// How the process was started, as far as its environment tells without MPI. The default is a
/// process that runs by itself.
struct Launch {
  int task = 0;
  int tasks = 1;  ///< 0 if the launcher does not say
  bool offers_mpi = false;
  bool is_by_srun = false;
  /// The launchers of MPICH and its kin let a task start MPI once, and an earlier command has.
  bool is_spent = false;

  static Launch read();

  bool needs_mpi() const { return offers_mpi && tasks != 1; }
  /// Says why so many tasks would each do all the work, and what to do about it.
  std::string why_apart() const;
};

/// The seconds after which a silent rank counts as lost, or 0 for never. Throws InputError.
double silence_limit();

/// A launcher that kills the other tasks reports that in place of atta's own exit status. So the
/// status also goes to the file that ATTA_STATUS_FILE names, if any. It is empty while atta runs.
void leave_status(std::optional<int> status);

}  // namespace atta
