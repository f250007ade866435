// Times one step of a vector of ants on the largest network, and counts its work. Prints JSON.
#include <fmt/format.h>

#include <algorithm>

#include "colonies/network/batch/set_draw.hpp"
#include "colonies/network/batch/set_pricing.hpp"
#include "colonies/network/bounds/dual_kernels.hpp"
#include "colonies/network/model/generator.hpp"
#include "colonies/network/search/site_ant.hpp"
#include "colonies/trails/choice_table.hpp"

namespace atta::network {
namespace {

constexpr Shape kLargest{100, 2000, 20, 12, Sourcing::kSingle, true};

/// Near the sites of a first dive.
AntBatch first_batch(const Preprocessing& preprocessing) {
  const std::vector<double> ones(preprocessing.network->sites(), 1);
  Random random;
  const std::optional<Branch> set =
      SiteAnt(preprocessing).dive({.start = preprocessing.root, .trails = ones}, {}, random, {});
  if (!set) throw std::runtime_error("the dive found no sites");
  const Likeness likeness(preprocessing.profiles);
  const SetDraw::Sets sets = SetDraw(preprocessing, likeness, ones, ones, random)
                                 .steps(set->statuses, {}, make_host_pricer()->width() - 1);
  std::vector<double> prices;
  return SetPricing(preprocessing, likeness)
      .batch_of(priced_by(preprocessing, *set), sets, kInfinity, prices);
}

/// The arrays of a batch's first vector of ants, at their start.
struct FirstAnts {
  explicit FirstAnts(const AntBatch& batch)
      : openness(batch.ants.front().set.size() * lanes),
        prices(batch.core.row_count() * lanes),
        uses(prices.size()),
        shares(batch.core.arcs.size() * lanes) {
    for (std::size_t at = 0; at < openness.size(); ++at)
      openness[at] = batch.ants.at(at % lanes).set[at / lanes] == Status::kOpen ? 1 : 0;
    for (std::size_t at = 0; at < batch.start.size() * lanes; ++at)
      prices[batch.core.first_multiplier * lanes + at] =
          static_cast<float>(batch.start[at / lanes]);
  }

  /// Whether any ant has something in so many rows of the array.
  bool has_any(const AlignedVector<float>& array, int first, int count = 1) const {
    return std::ranges::any_of(std::span(array).subspan(first * lanes, count * lanes),
                               [](float own) { return own > 0; });
  }

  std::size_t lanes = ants_in_a_vector();
  AlignedVector<float> openness;
  AlignedVector<float> prices;
  AlignedVector<float> uses;
  AlignedVector<float> shares;
};

double seconds_of_a_step(const Core& core, FirstAnts& ants) {
  constexpr int kRepeats = 200;
  std::vector<double> values(ants.lanes);
  std::vector<double> seconds;
  while (seconds.size() < kRepeats) {
    const Stopwatch watch;
    std::ranges::fill(ants.uses, 0);
    evaluate_ants(core.view(),
                  {ants.openness.data(), ants.prices.data(), ants.uses.data(), ants.shares.data()},
                  values.data());
    seconds.push_back(watch.seconds());
  }
  std::ranges::sort(seconds);
  return seconds[kRepeats / 2];
}

void measure() {
  const Preprocessing preprocessing(std::make_shared<const Network>(generate(kLargest, 1)), {});
  const AntBatch batch = first_batch(preprocessing);
  const Core& core = batch.core;
  FirstAnts ants(batch);
  const double seconds = seconds_of_a_step(core, ants);

  // For each ant. An entry is counted on the way out and on the way back.
  constexpr int kBaskets = CoreView::Tile::kBaskets;
  double products = 0;
  for (const CoreView::Tile& tile : core.tiles) {
    const int passes = (ants.has_any(ants.openness, tile.site) ? 1 : 0) +
                       (ants.has_any(ants.uses, tile.first_row, kBaskets) ? 1 : 0);
    products += 2.0 * passes * kBaskets * tile.cells;
  }
  int depots = 0;
  for (int site = 0; site < preprocessing.network->sites(); ++site)
    depots += preprocessing.delivers[site] && ants.has_any(ants.openness, site) ? 1 : 0;
  const auto bytes_of = [](const auto&... arrays) {
    return (std::span(arrays).size_bytes() + ...);
  };
  fmt::print(R"({{"ants": {}, "seconds": {}, "products": {}, "others": {}, "shared_bytes": {}, )"
             R"("own_bytes": {}, "depots": {}, "cells": {}, "customers": {}}})",
             ants.lanes, seconds, products, 4 * core.entries.size(),
             bytes_of(core.heads, core.arcs, core.entries, core.tiles, core.quantities),
             bytes_of(ants.prices, ants.uses, ants.shares) / ants.lanes, depots,
             kLargest.products * kLargest.periods, kLargest.customers);
}

}  // namespace
}  // namespace atta::network

int main() {
  try {
    atta::network::measure();
  } catch (const std::exception& error) {
    std::puts(error.what());
    return 1;
  }
}
