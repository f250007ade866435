#pragma once

#include "colonies/planning/batch.hpp"
#include "src/islands/world.hpp"
#include "src/setup/settings.hpp"

namespace atta::planning {

/// The batch of a study's situations on this rank, on a GPU or its threads as the settings say.
class Batching {
 public:
  /// `method` is that of all situations, or null if they have none in common. Warns if a GPU is
  /// asked for in vain.
  Batching(const BatchMethod* method, int situations, const Settings& settings,
           std::vector<std::string>& warnings);

  /// For `deal_devices`.
  Backend wanted() const { return method_ != nullptr ? settings_.colony.backend : Backend::kCpu; }

  /// After `deal_devices`. The situations must outlive this. Null, on all ranks alike, if the study
  /// takes no batches. Throws InputError.
  Batch* open(const std::vector<Situation>& situations, const World& world);
  /// Such as "GPU 0, NVIDIA H100", or "cpu".
  std::string where() const { return device_.empty() ? "cpu" : device_; }

 private:
  const BatchMethod* method_;
  const Settings& settings_;
  std::optional<Batch> batch_;
  std::string device_;
};

}  // namespace atta::planning
