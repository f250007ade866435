#include "colonies/sites/bounds/preprocessing.hpp"

#include <numeric>

#include "colonies/sites/tuning.hpp"

namespace atta::sites {
namespace {

bool is_tiny(const Network& network) {
  return network.lane_costs.size() < PreprocessingTuning::kTinyLanes;
}

/// No fewer sites hold all bulk.
int fewest_to_hold_all(const Network& network) {
  std::vector<double> sizes;
  for (const Envelope& envelope : network.envelopes)
    sizes.push_back(with_tolerance(envelope.most_bulk));
  std::ranges::sort(sizes, std::greater());
  int count = 0;
  for (double left = std::accumulate(network.bulks.begin(), network.bulks.end(), 0.0);
       left > 0 && count < std::ssize(sizes);)
    left -= sizes[count++];
  return count;
}

void first_ascent(const Network& network, LagrangianRelaxation& relaxation, Branch& root,
                  const Deadline& deadline) {
  using Tuning = PreprocessingTuning;
  const bool tiny = is_tiny(network);
  relaxation.ascend(root,
                    {kInfinity, tiny ? Tuning::kTinyIterations : Tuning::kIterations,
                     tiny ? Tuning::kTinyPatience : Tuning::kPatience, Tuning::kFirstStep},
                    deadline);
  root.bound = relaxation.certify(root);
}

/// Where the sites are far larger than all demand, the usual start is much too high.
void start_again_if_failed(Preprocessing& own, LagrangianRelaxation& relaxation,
                           const Deadline& deadline) {
  Branch cautious = relaxation.cautious_root();
  const double sum = std::accumulate(cautious.multipliers.begin(), cautious.multipliers.end(), 0.0);
  if (own.root.bound >= PreprocessingTuning::kFailure * sum) return;
  relaxation.stop_skipping();
  first_ascent(*own.network, relaxation, cautious, deadline);
  if (cautious.bound <= own.root.bound) return;
  own.root = std::move(cautious);
  own.read(relaxation);
}

}  // namespace

int useful_threads(const Network& network, int threads) {
  return network.lane_costs.size() < PreprocessingTuning::kLanesWorthThreads ? 1 : threads;
}

double Preprocessing::mean_count() const {
  return std::accumulate(openness.begin(), openness.end(), 0.0);
}

Preprocessing Preprocessing::of(std::shared_ptr<const Network> network, int threads,
                                const Deadline& deadline) {
  LagrangianRelaxation relaxation(useful_threads(*network, threads));
  relaxation.bind(*network);
  Branch root = relaxation.root();
  first_ascent(*network, relaxation, root, deadline);
  Preprocessing preprocessing{{std::move(root)}, std::move(network)};
  preprocessing.read(relaxation);
  preprocessing.first_opening_bounds = preprocessing.opening_bounds;
  for (int site = 0; site < preprocessing.network->site_count(); ++site)
    preprocessing.prices.push_back(relaxation.column(site).prices);
  if (preprocessing.network->stocked) start_again_if_failed(preprocessing, relaxation, deadline);
  return preprocessing;
}

void Preprocessing::refine(int threads, const Deadline& deadline, const Network* refined) {
  using Tuning = PreprocessingTuning;
  if (!network->stocked || root.bound == kInfinity || deadline.expired()) return;
  auto finer = std::make_shared<Network>(*network);
  if (refined != nullptr) {
    finer->envelopes = refined->envelopes;
  } else {
    refine_envelopes(finer->envelopes, finer->sites, finer->customers, threads);
  }
  // Among many like sites the covering knapsack is too hard without this count. The ants do
  // without, since no site is skipped under counts.
  const int least = fewest_to_hold_all(*finer);
  const int stated = finer->tier.min_open;
  if (mean_count() < least + CountTuning::kLeastFraction)
    finer->tier.min_open = std::max(stated, least);
  finer->refined = true;
  network = finer;

  LagrangianRelaxation relaxation(useful_threads(*network, threads));
  relaxation.bind(*network);
  const double first_bound = root.bound;
  const int iterations = is_tiny(*network) ? Tuning::kTinyIterations : Tuning::kRefiningIterations;
  const int dilated =
      network->customer_count() <= Tuning::kMostDilatedCustomers ? iterations / 2 : 0;
  if (network->sites[0].stocking.model == StockModel::kReal)
    relaxation.reprice(root, Tuning::kRepricingIterations, deadline.portion(0.25));
  relaxation.ascend(root,
                    {kInfinity, iterations - dilated, Tuning::kRefiningPatience,
                     Tuning::kRefiningStep, Tuning::kRefiningDeflection},
                    deadline);
  if (dilated > 0 && !deadline.expired()) relaxation.dilate(root, dilated, deadline);
  root.bound = std::max(first_bound, relaxation.certify(root));
  read(relaxation);
  finer->tier.min_open = stated;
}

}  // namespace atta::sites
