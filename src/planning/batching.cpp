#include "src/planning/batching.hpp"

#include "src/setup/backend.hpp"
#include "src/setup/configuration.hpp"

namespace atta::planning {

Batching::Batching(const BatchMethod* method, int situations, const Settings& settings,
                   std::vector<std::string>& warnings)
    : method_(method), settings_(settings) {
  if (!settings.colony.on_device()) {
    if (method != nullptr && situations < method->least_situations) method_ = nullptr;
  } else if (method == nullptr) {
    warnings.emplace_back(
        "--backend cuda has no effect: a GPU costs the designs of networks, and of location with "
        "single sourcing");
  }
}

Batch* Batching::open(const std::vector<Situation>& situations, const World& world) {
  if (method_ == nullptr) return nullptr;
  Placement placement = place({"", {method_->device_check}}, settings_, world);
  device_ = placement.device;
  return &batch_.emplace(situations,
                         Batch::Setup{*method_,
                                      {world.rank(), world.size()},
                                      settings_.threads.value_or(default_threads(world)),
                                      placement.backend == Backend::kCuda,
                                      std::move(placement.on_leaving_device)});
}

}  // namespace atta::planning
