#include "colonies/sites/bounds/preprocessing.hpp"

#include "colonies/sites/tuning.hpp"

namespace atta::sites {
namespace {

bool is_tiny(const Network& network) {
  return network.lane_costs.size() < PreprocessingTuning::kTinyLanes;
}

int useful_threads(const Network& network, int threads) {
  return network.lane_costs.size() < PreprocessingTuning::kLanesWorthThreads ? 1 : threads;
}

/// Of a relaxation that has just certified the root.
std::vector<double> bounds_if_opened(const LagrangianRelaxation& relaxation, const Branch& root) {
  std::vector<double> bounds;
  for (int site = 0; site < std::ssize(root.statuses); ++site) {
    bounds.push_back(root.statuses[site] == Status::kClosed
                         ? kInfinity
                         : relaxation.linear_bound() +
                               std::max(0.0, relaxation.reduced_cost(site)));
  }
  return bounds;
}

}  // namespace

Preprocessing Preprocessing::of(std::shared_ptr<const Network> network, int threads,
                                const Deadline& deadline) {
  LagrangianRelaxation relaxation(useful_threads(*network, threads));
  relaxation.bind(*network);
  Branch root = relaxation.root();
  const bool tiny = is_tiny(*network);
  relaxation.ascend(
      root,
      {kInfinity, tiny ? PreprocessingTuning::kTinyIterations : PreprocessingTuning::kIterations,
       tiny ? PreprocessingTuning::kTinyPatience : PreprocessingTuning::kPatience,
       PreprocessingTuning::kFirstStep},
      deadline);
  root.bound = relaxation.certify(root);
  Preprocessing preprocessing{std::move(network), {}, std::move(root), relaxation.openness()};
  preprocessing.opening_bounds = bounds_if_opened(relaxation, preprocessing.root);
  preprocessing.first_opening_bounds = preprocessing.opening_bounds;
  for (int site = 0; site < preprocessing.network->site_count(); ++site)
    preprocessing.prices.push_back(relaxation.column(site).prices);
  return preprocessing;
}

void Preprocessing::refine(int threads, const Deadline& deadline) {
  using Tuning = PreprocessingTuning;
  if (!network->stocked || root.bound == kInfinity || deadline.expired()) return;
  auto finer = std::make_shared<Network>(*network);
  refine_envelopes(finer->envelopes, finer->sites, finer->customers);
  finer->refined = true;
  network = finer;

  LagrangianRelaxation relaxation(useful_threads(*network, threads));
  relaxation.bind(*network);
  const double first_bound = root.bound;
  relaxation.ascend(
      root,
      {kInfinity, is_tiny(*network) ? Tuning::kTinyIterations : Tuning::kRefiningIterations,
       Tuning::kRefiningPatience, Tuning::kRefiningStep, Tuning::kRefiningDeflection},
      deadline);
  root.bound = std::max(first_bound, relaxation.certify(root));
  openness = relaxation.openness();
  opening_bounds = bounds_if_opened(relaxation, root);
}

}  // namespace atta::sites
