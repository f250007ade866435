#include "colonies/tour/moves/reversal_costs.hpp"

#include "colonies/tour/tuning.hpp"

namespace atta::tour {

Length ReversalCosts::of_stretch(int first, int count) {
  const int n = tour_->size();
  const int last = first + count - 1;
  if (!has_sums_ && count <= ReversalTuning::kLongestWalked) {
    Length sum = 0;
    for (int place = first; place < last; ++place) sum += skew_at(place < n ? place : place - n);
    return sum;
  }
  for (int place = 0; !has_sums_ && place < n; ++place)
    sums_[place + 1] = sums_[place] + skew_at(place);
  has_sums_ = true;
  return (last <= n ? sums_[last] : sums_[n] + sums_[last - n]) - sums_[first];
}

Length ReversalCosts::skew_at(int place) {
  const std::vector<int>& order = tour_->order();
  return arc(order[place], order[place + 1 < tour_->size() ? place + 1 : 0]).skew();
}

}  // namespace atta::tour
