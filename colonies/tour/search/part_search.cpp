#include "colonies/tour/search/part_search.hpp"

#include <utility>

#include "colonies/core/parallel.hpp"
#include "colonies/core/warp.hpp"
#include "colonies/tour/moves/splicer.hpp"

namespace atta::tour {
namespace {

Change change_of(const PartResult& result, bool symmetric) {
  const auto after = [&](int index) { return index + 1 == result.size ? 0 : index + 1; };
  Change change{.gain = result.gain};
  std::array<bool, Part::kMostNodes> kept{};
  for (int place = 0; place < result.size; ++place) {
    const int from = result.order[place];
    const int to = result.order[after(place)];
    if (to == after(from)) {
      kept[from] = true;
    } else if (symmetric && from == after(to)) {
      kept[to] = true;
    } else {
      change.added.push_back({result.nodes[from], result.nodes[to]});
    }
  }
  for (int from = 0; from < result.size; ++from) {
    if (!kept[from]) change.removed.push_back({result.nodes[from], result.nodes[after(from)]});
  }
  return change;
}

}  // namespace

PartSearch::PartSearch(const Preprocessing& preprocessing, const Attraction& attraction,
                       const Parameters& resolved)
    : preprocessing_(&preprocessing),
      attraction_(&attraction),
      parameters_(&resolved),
      desks_(resolved.threads) {
  if (resolved.scouts && preprocessing.size() >= PartTuning::kFewestNodes)
    device_ = std::make_unique<DeviceParts>(preprocessing, resolved);
}

PartWave PartSearch::wave_of(std::size_t tours, int ants, const StreamKey& first_stream) const {
  const int nodes = std::min(preprocessing_->size(), Part::kMostNodes);
  return {ants, static_cast<int>(tours), nodes / PartTuning::kNodesForEachKick,
          *parameters_->local_search, first_stream};
}

/// τ^α·η^β in the layout of the candidate lists; 0 for an arc without a trail.
std::vector<float> PartSearch::candidate_weights() const {
  const NeighbourLists& lists = preprocessing_->candidate_lists();
  const ChoiceTable& table = attraction_->table();
  std::vector<float> weights(lists.all().size());
  parallel_rows(parameters_->threads, table.rows(), lists.width(), [&](int first, int last) {
    for (int node = first; node < last; ++node) {
      for (int index = 0; index < lists.width(); ++index) {
        const int other = lists.of(node)[index];
        const bool in_place = index < table.width() && table.target(node, index) == other;
        const int slot = in_place ? index : table.slot_of(node, other);
        weights[lists.first(node) + index] = slot < 0 ? 0 : attraction_->weights(node)[slot];
      }
    }
  });
  return weights;
}

PartSearch::Harvest PartSearch::run_on_host(std::span<Tour* const> tours, int ants,
                                            const StreamKey& first_stream,
                                            const Deadline& deadline) {
  const NeighbourLists& lists = preprocessing_->candidate_lists();
  const std::vector<float> weights = candidate_weights();
  const PartAnt ant{
      {MetricView::of(preprocessing_->metric()), lists.width(), lists.all().data(), weights.data()},
      wave_of(tours.size(), ants, first_stream)};
  std::vector<PartResult> results(ants);
  parallel_for(parameters_->threads, ants, [&](int index, int thread) {
    if (index > 0 && deadline.expired()) return;
    if (!desks_[thread]) desks_[thread] = std::make_unique<PartDesk>();
    const Tour& tour = *tours[ant.wave.tour_of(index)];
    ant.walk<HostWarp>(index, tour.order().data(), tour.positions().data(), *desks_[thread],
                       results[index], [] { return false; });
  });
  return keep_gains(tours, ant.wave, results);
}

void PartSearch::send(std::span<Tour* const> tours, const StreamKey& first_stream) {
  sent_ = wave_of(tours.size(), device_->ants(), first_stream);
  device_->send(tours, candidate_weights(), sent_);
}

PartSearch::Harvest PartSearch::collect(std::span<Tour* const> tours, const Deadline& deadline) {
  return keep_gains(tours, sent_, device_->collect(deadline));
}

/// The largest gains first.
PartSearch::Harvest PartSearch::keep_gains(std::span<Tour* const> tours, const PartWave& wave,
                                           std::span<const PartResult> results) const {
  Harvest harvest{std::vector<Change>(tours.size())};
  for (const PartResult& result : results) {
    harvest.ants += result.size > 0 ? 1 : 0;
    harvest.gainers += result.gain > 0 ? 1 : 0;
  }
  const int known = std::min(wave.tours, static_cast<int>(tours.size()));
  parallel_for(parameters_->threads, known, [&](int index, int /*thread*/) {
    std::vector<Change> changes;
    for (int ant = index; ant < wave.ants; ant += wave.tours) {
      if (results[ant].gain > 0)
        changes.push_back(change_of(results[ant], preprocessing_->metric().symmetric()));
    }
    std::ranges::stable_sort(changes, std::greater(), &Change::gain);
    harvest.made[index] = splice(*tours[index], changes, preprocessing_->metric());
  });
  return harvest;
}

}  // namespace atta::tour
