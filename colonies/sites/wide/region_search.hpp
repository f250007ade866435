#pragma once

#include <functional>
#include <optional>

#include "colonies/core/parameters.hpp"
#include "colonies/sites/device/device_regions.hpp"

namespace atta::sites {

/// New sites for some customers of one of the plans.
struct Reassignment {
  int plan = 0;
  double saving = 0;  ///< as the ants reckon it
  std::vector<int> customers;
  std::vector<int> sites;

  bool operator==(const Reassignment&) const = default;
};

/// As for `parallel_for`.
struct OtherTasks {
  int count = 0;
  std::function<void(int, int)> work;
};

/// The wide search of sites. Waves of AnnealingAnts rework regions of some plans side by side, on
/// host threads or on a GPU with the same results. Of the ants that save something, the best that
/// share no site are kept.
class RegionSearch {
 public:
  /// Both must outlive this.
  RegionSearch(const Preprocessing& preprocessing, const Parameters& resolved);

  /// `site_weights` are for drawing closed sites. No ant starts after the deadline. The threads
  /// first take the other tasks, so that the short ants fill the gaps that long tasks leave.
  std::vector<Reassignment> run_on_host(std::span<const Assignment> plans,
                                        std::span<const double> site_weights, int ants,
                                        const StreamKey& first_stream, const Deadline& deadline,
                                        const OtherTasks& others = {});

  bool has_device() const { return device_ != nullptr; }
  bool leave_device() { return std::exchange(device_, nullptr) != nullptr; }
  int device_ants() const { return device_->ants(); }
  /// Starts a wave of `--scouts` ants, and returns at once. It takes one plan more than the
  /// population has, at most.
  void send(std::vector<Assignment> plans, std::span<const double> site_weights,
            const StreamKey& first_stream);
  void fit_rounds(bool was_in_time) { device_->fit_rounds(was_in_time); }
  bool can_send() const { return device_ && !device_->wave().is_out(); }
  /// A timed run does not wait: a wave that is still under way counts in a later iteration.
  bool is_due(const Deadline& deadline) const {
    return device_ && device_->wave().is_due(parameters_->timed, deadline);
  }
  /// Waits for that wave.
  std::vector<Reassignment> collect(const Deadline& deadline);

 private:
  const NetworkArrays& arrays();
  std::vector<Reassignment> compatible(std::span<const Assignment> plans,
                                       std::span<const RegionResult> results) const;

  const Preprocessing* preprocessing_;
  const Parameters* parameters_;
  std::optional<NetworkArrays> arrays_;
  std::vector<std::unique_ptr<RegionDesk>> desks_;  ///< by thread
  std::unique_ptr<DeviceRegions> device_;
  std::vector<Assignment> sent_;
};

}  // namespace atta::sites
