#include "colonies/sites/bounds/count_disjunction.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "colonies/sites/tuning.hpp"

namespace atta::sites {
namespace {

double bound_within(Network network, const Preprocessing& root, int min_open, int max_open,
                    int threads, const Deadline& deadline) {
  network.tier.min_open = min_open;
  network.tier.max_open = max_open;
  Preprocessing own =
      Preprocessing::of(std::make_shared<const Network>(std::move(network)), threads, deadline);
  own.refine(threads, deadline, root.network->refined ? root.network.get() : nullptr);
  return own.root.bound;
}

}  // namespace

double bound_by_count(const Network& unrefined, const Preprocessing& root, int threads,
                      const Deadline& deadline) {
  const Tier& tier = unrefined.tier;
  const double bound = root.root.bound;
  const double count = root.mean_count();
  if (bound == kInfinity || root.fewest_sites > std::min(tier.max_open, tier.size()))
    return kInfinity;
  if (deadline.expired()) return bound;
  if (root.fewest_sites > count + CountTuning::kLeastFraction)
    return std::max(bound, bound_within(unrefined, root, std::max(tier.min_open, root.fewest_sites),
                                        tier.max_open, threads, deadline));
  const int fewer = static_cast<int>(count);
  if (std::abs(count - std::round(count)) < CountTuning::kLeastFraction || fewer < tier.min_open ||
      fewer >= tier.max_open)
    return bound;
  const double with_fewer = bound_within(unrefined, root, tier.min_open, fewer, threads, deadline);
  if (with_fewer <= bound || deadline.expired()) return bound;
  const double with_more =
      bound_within(unrefined, root, fewer + 1, tier.max_open, threads, deadline);
  return std::max(bound, std::min(with_fewer, with_more));
}

}  // namespace atta::sites
