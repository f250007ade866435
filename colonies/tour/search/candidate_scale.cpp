#include "colonies/tour/search/candidate_scale.hpp"

#include <algorithm>

#include "colonies/tour/search/candidate_table.hpp"
#include "colonies/tour/tuning.hpp"

namespace atta::tour {
namespace {

/// A node's shortest candidate arc, and how much longer its median one is.
struct CandidateRange {
  Length shortest;
  Length spread;
};

std::vector<CandidateRange> candidate_ranges(const Preprocessing& preprocessing) {
  std::vector<CandidateRange> ranges;
  std::vector<Length> lengths;
  for (int node = 0; node < preprocessing.size(); ++node) {
    const auto first = preprocessing.candidate_lengths().begin() +
                       static_cast<std::ptrdiff_t>(preprocessing.candidate_lists().first(node));
    lengths.assign(first, first + preprocessing.candidate_lists().width());
    std::sort(lengths.begin(), lengths.end());
    lengths.resize(std::max<std::size_t>(lengths.size(), 1));
    ranges.push_back({lengths.front(), lengths[(lengths.size() - 1) / 2] - lengths.front()});
  }
  return ranges;
}

}  // namespace

Length negligible_gain(const Preprocessing& preprocessing) {
  const int beyond = preprocessing.size() - MemeticTuning::kNodesWithNoNegligibleGain;
  if (beyond <= 0) return 0;
  std::vector<CandidateRange> ranges = candidate_ranges(preprocessing);
  const auto median = ranges.begin() + std::ssize(ranges) / 2;
  std::ranges::nth_element(ranges, median, {}, &CandidateRange::spread);
  return static_cast<Length>(MemeticTuning::kNegligibleGain * beyond *
                             static_cast<double>(median->spread));
}

Attraction make_attraction(const Preprocessing& preprocessing, const Parameters& parameters) {
  const std::vector<CandidateRange> ranges = candidate_ranges(preprocessing);
  const auto heuristic = [&](int from, int to) {
    if (from == to || preprocessing.instance().link_cost(from, to) == kInfinity) return 0.0;
    const auto [shortest, spread] = ranges[from];
    const double scale = MemeticTuning::kHeuristicScale * static_cast<double>(spread) + 1;
    return 1 / (scale + static_cast<double>(
                            std::max<Length>(0, preprocessing.metric()(from, to) - shortest)));
  };
  return {Trails(candidate_table(preprocessing, preprocessing.candidate_lists(), parameters), 1),
          heuristic, *parameters.alpha, *parameters.beta, parameters.threads};
}

}  // namespace atta::tour
