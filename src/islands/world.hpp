#pragma once

#include <cstdint>
#include <functional>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "src/islands/failure.hpp"
#include "src/islands/launch.hpp"

namespace atta {

class Pulse;

/// The processes of one run. MPI starts only for several tasks of a launcher, since that takes a
/// third of a second; otherwise this is a world of one. A program makes one World. If a rank falls
/// silent, all end with kRankLost.
///
/// Every rank must make the calls marked collective, in the same order.
class World {
 public:
  /// Throws InputError for bad settings in the environment.
  explicit World(const Launch& launch = Launch::read());
  World(const World&) = delete;
  World& operator=(const World&) = delete;
  ~World();

  /// This process by itself, for work that it does without the others.
  static const World& alone();

  int rank() const { return rank_; }
  int size() const { return size_; }
  bool is_root() const { return rank_ == 0; }

  /// Among the ranks on this node.
  int local_rank() const { return local_rank_; }

  /// The cores that this process may run on.
  int allowed_cores() const { return allowed_cores_; }
  /// Those cores, divided among the ranks that may run on them too.
  int fair_threads() const { return fair_threads_; }
  /// About threads that will crowd each other, or ranks that cannot be watched.
  const std::vector<std::string>& warnings() const { return warnings_; }

  /// Collective. Runs `work`; if it fails anywhere, all get the failure of the lowest such rank.
  std::optional<Failure> attempt(const std::function<void()>& work) const;
  /// Collective. Whether all ranks pass the same text.
  bool all_equal(const std::string& text) const;
  /// Collective. What each rank on this node passes, by local rank.
  std::vector<std::string> on_this_node(const std::string& text) const;
  /// Collective. The value that the root passes.
  int from_root(int value) const;

  /// Ends all ranks at once, for when they can no longer agree on anything.
  [[noreturn]] void abort(const Failure& failure) const;

 private:
  struct Alone {};
  explicit World(Alone tag);

  void share_cores();
  void watch_ranks(double silence);

  bool started_ = false;
  int rank_ = 0;
  int local_rank_ = 0;
  int size_ = 1;
  int allowed_cores_ = 1;
  int fair_threads_ = 1;
  std::vector<std::string> warnings_;
  std::unique_ptr<Pulse> pulse_;
};

std::string mpi_library();
std::string host_name();

}  // namespace atta
