#include "colonies/network/device/device_pricer.hpp"
#include <algorithm>
#include <cmath>
#include <numeric>
#include "colonies/gpu/ants.hpp"
#include "colonies/network/device/batch_jobs.hpp"
#include "colonies/network/tuning.hpp"

namespace atta::network {
namespace {

/// The nodes, each a level above all that it takes from.
std::vector<std::vector<int>> node_levels(const Core& core) {
  std::vector<std::vector<int>> levels;
  std::vector<std::size_t> level_of(core.first_order);
  for (int node = 0; node < core.first_order; ++node) {
    for (int arc = core.heads[node].first_arc; arc < core.heads[node + 1].first_arc; ++arc) {
      for (const CoreView::Entry& entry : core.entries_of(arc)) {
        if (entry.row < node) level_of[node] = std::max(level_of[node], level_of[entry.row] + 1);
      }
    }
    levels.resize(std::max(levels.size(), level_of[node] + 1));
    levels[level_of[node]].push_back(node);
  }
  return levels;
}

/// By row, a tiny share of what a usual order can add to it.
std::vector<float> use_quanta_of(const Core& core) {
  std::vector<double> usual(core.row_count(), 1e-20);
  const auto add = [&](int arc, double flow) {
    for (const auto& [row, coefficient] : core.entries_of(arc))
      usual[row] = std::max(usual[row], std::abs(coefficient) * flow);
  };
  for (int head = 0; head < core.head_count(); ++head) {
    const double flow = head < core.first_order
                            ? usual[head] =
                                  std::max(usual[head], core.order_heat / core.heads[head].heat)
                            : 1;
    for (int arc = core.heads[head].first_arc; arc < core.heads[head + 1].first_arc; ++arc)
      add(arc, flow);
  }
  for (int arc = core.heads.back().first_arc; arc + 1 < std::ssize(core.arcs); ++arc) add(arc, 1);
  std::vector<float> quanta;
  for (const double own : usual) quanta.push_back(static_cast<float>(own * 0x1p-26));
  return quanta;
}

class DevicePricer final : public Pricer {
  using Tuning = BatchTuning;

 public:
  explicit DevicePricer(int scouts)
      : width_(BatchView::kLanes *
               (scouts != kFillTheDevice
                    ? scouts
                    : 1 + gpu::Ants<DualPass<Pass::kPriceNodes>>::width(scouts) /
                              Tuning::kWarpsOfAPass)),
        most_bytes_(gpu::free_memory() / 3) {}

  int width() const override { return width_; }

  /// In parts, if the device has no room for all its ants.
  std::vector<Price> price(const AntBatch& batch, const Deadline& deadline) override {
    const Core& core = batch.core;
    const std::size_t bytes_of_an_ant =
        12 * core.row_count() + 4 * core.arcs.size() + 5 * batch.ants.front().set.size() +
        (8 * Climb::kDoubles + 4 * Climb::kFloats) * batch.start.size();
    const std::size_t at_once =
        std::max<std::size_t>(1, most_bytes_ / bytes_of_an_ant / BatchView::kLanes) *
        BatchView::kLanes;
    upload(batch);
    std::vector<Price> found;
    for (std::size_t first = 0; first < batch.ants.size(); first += at_once) {
      const auto ants =
          std::span(batch.ants).subspan(first, std::min(at_once, batch.ants.size() - first));
      std::ranges::move(climb(ants, deadline), std::back_inserter(found));
    }
    return found;
  }

 private:
  template <class T>
  static const T* put(gpu::Buffer<T>& buffer, const std::vector<T>& values) {
    buffer.assign(values);
    return buffer.data();
  }
  template <class T>
  static T* room(gpu::Buffer<T>& buffer, std::size_t size) {
    if (size > buffer.size()) {
      buffer = gpu::Buffer<T>();
      buffer = gpu::Buffer<T>(size + size / 8);
    }
    return buffer.data();
  }

  void upload(const AntBatch& batch) {
    const Core& core = batch.core;
    view_.core = core.view();
    view_.core.heads = put(heads_, core.heads);
    view_.core.arcs = put(arcs_, core.arcs);
    view_.core.entries = put(entries_, core.entries);
    view_.core.singles = put(singles_, core.singles);
    view_.core.tiles = put(tiles_, core.tiles);
    view_.core.quantities = put(quantities_, core.quantities);
    view_.sites = static_cast<int>(batch.ants.front().set.size());
    view_.rows = core.row_count();
    view_.first_multiplier = core.first_multiplier;
    view_.limits = put(limits_, core.limits);
    view_.use_quanta = put(use_quanta_, use_quanta_of(core));
    view_.value_quantum =
        (core.order_heat * (core.head_count() - core.first_order) + 1e-100) * 0x1p-26;
    view_.start = put(start_, batch.start);
    view_.first_climb = {core.multiplier_count(), core.first_bounded - core.first_multiplier,
                         put(units_, batch.units)};
    arc_count_ = core.arcs.size();
    std::vector<int> nodes;
    level_starts_ = {0};
    for (const std::vector<int>& level : node_levels(core)) {
      nodes.insert(nodes.end(), level.begin(), level.end());
      level_starts_.push_back(static_cast<int>(nodes.size()));
    }
    nodes_.assign(nodes);
  }

  void make_room(std::size_t ants) {
    const std::size_t stride =
        (ants + BatchView::kLanes - 1) / BatchView::kLanes * BatchView::kLanes;
    view_.stride = static_cast<int>(stride);
    view_.openness = room(openness_, view_.sites * stride);
    view_.prices = room(prices_, view_.rows * stride);
    view_.uses = room(uses_, view_.rows * stride);
    view_.shares = room(shares_, arc_count_ * stride);
    view_.values = room(values_, stride);
    view_.first_climb.doubles = room(doubles_, Climb::kDoubles * view_.first_climb.size * ants);
    view_.first_climb.floats = room(floats_, Climb::kFloats * view_.first_climb.size * ants);
  }

  template <Pass kPass>
  void launch(int count, const int* nodes = nullptr) {
    const DualPass<kPass> job{view_, count, nodes};
    gpu::launch_ants(job, job.warps(), brake_.signal());
  }
  template <Pass kPass>
  void launch_level(std::size_t level) {
    launch<kPass>(level_starts_[level + 1] - level_starts_[level],
                  nodes_.data() + level_starts_[level]);
  }

  void launch_step() {
    launch<Pass::kLoad>(view_.rows + view_.sites);
    for (std::size_t level = 0; level + 1 < level_starts_.size(); ++level)
      launch_level<Pass::kPriceNodes>(level);
    launch<Pass::kPriceTiles>(view_.core.tile_count);
    launch<Pass::kServe>(view_.core.orders_and_singles());
    launch<Pass::kTraceTiles>(view_.core.tile_count);
    for (std::size_t level = level_starts_.size() - 1; level-- > 0;)
      launch_level<Pass::kTraceNodes>(level);
    gpu::launch_ants(AdvanceClimbs{view_}, view_.slots, brake_.signal());
  }

  /// Most ants are done after a few steps, and the others then close ranks.
  std::vector<Price> climb(std::span<const AntBatch::Ant> ants, const Deadline& deadline) {
    std::vector<Climb::State> states;
    std::vector<Status> sets;
    for (const AntBatch::Ant& ant : ants) {
      states.push_back({ant.limits});
      sets.insert(sets.end(), ant.set.begin(), ant.set.end());
    }
    make_room(ants.size());
    states_.assign(states);
    view_.first_climb.state = states_.data();
    view_.sets = put(sets_, sets);
    std::vector<int> climbing(ants.size());
    std::iota(climbing.begin(), climbing.end(), 0);
    for (int steps = 1; !climbing.empty() && !deadline.expired();
         steps = std::min(2 * steps, Tuning::kMostStepsUnseen)) {
      view_.slots = static_cast<int>(climbing.size());
      view_.ants = put(ants_, climbing);
      for (int step = 0; step < steps; ++step) launch_step();
      states_.download(states);
      std::erase_if(climbing, [&](int ant) { return states[ant].is_done; });
    }
    std::vector<Price> found(ants.size());
    const std::size_t size = view_.first_climb.size;
    for (std::size_t ant = 0; ant < ants.size(); ++ant) {
      if (!states[ant].is_done) continue;
      found[ant] = Price::of(states[ant]);
      if (!(found[ant].value < states[ant].limits.enough)) continue;
      found[ant].multipliers.resize(size);
      doubles_.download(found[ant].multipliers, (Climb::kDoubles * ant + 1) * size);
    }
    return found;
  }

  int width_;
  std::size_t most_bytes_;
  BatchView view_{};
  std::size_t arc_count_ = 0;
  std::vector<int> level_starts_;
  gpu::Buffer<CoreView::Head> heads_;
  gpu::Buffer<CoreView::Arc> arcs_;
  gpu::Buffer<CoreView::Entry> entries_;
  gpu::Buffer<CoreView::Single> singles_;
  gpu::Buffer<CoreView::Tile> tiles_;
  gpu::Buffer<float> quantities_, use_quanta_, openness_, prices_, shares_, floats_;
  gpu::Buffer<double> limits_, start_, units_, doubles_;
  gpu::Buffer<std::int64_t> uses_, values_;
  gpu::Buffer<int> nodes_, ants_;
  gpu::Buffer<Status> sets_;
  gpu::Buffer<Climb::State> states_;
  gpu::Brake brake_;
};

}  // namespace

std::unique_ptr<Pricer> make_device_pricer(int scouts) {
  return std::make_unique<DevicePricer>(scouts);
}

}  // namespace atta::network
