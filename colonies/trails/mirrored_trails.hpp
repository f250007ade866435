#pragma once

#include "colonies/trails/trail_store.hpp"

namespace atta {

/// Trails for a colony whose ants run on the host and on a GPU at once, each with their own copy.
class MirroredTrails {
 public:
  MirroredTrails(Attraction attraction, int threads) : host_(std::move(attraction), threads) {}

  /// From now on, all changes go to this copy as well. It must outlive this.
  void mirror_to(TrailStore& copy) { copy_ = &copy; }
  void stop_mirroring() { copy_ = nullptr; }

  const Attraction& attraction() const { return host_.attraction(); }
  const ChoiceTable& table() const { return host_.table(); }
  const Trails& read() const { return host_.read(); }

  /// These three refresh the weights.
  void fill(float level) {
    update([&](TrailStore& store) { store.fill(level); });
  }
  /// Moves each trail towards the share of the solutions that make its choice, or for none, towards
  /// `unused_level`. `users` is in the table's layout.
  void follow(std::span<const std::int32_t> users, std::size_t solutions, double persistence,
              float unused_level) {
    const Imitation rule{static_cast<float>(persistence), unused_level,
                         (1 - unused_level) / static_cast<float>(solutions)};
    update([&](TrailStore& store) { store.imitate(users, rule); });
  }
  void edit(const std::function<void(Trails&)>& change) {
    host_.edit(change);
    if (copy_ != nullptr) copy_->edit([&](Trails& copy) { copy = host_.read(); });
  }

 private:
  void update(const std::function<void(TrailStore&)>& change) {
    for (TrailStore* store : {copy_, static_cast<TrailStore*>(&host_)}) {
      if (store == nullptr) continue;
      change(*store);
      store->refresh();
    }
  }

  HostTrails host_;
  TrailStore* copy_ = nullptr;
};

}  // namespace atta
