#include "io/lanes/doubtful_zeros.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <utility>

namespace atta::io {
namespace {

/// The senders or the receivers.
class Side {
 public:
  Side(const Matrix& distances, bool sends, const NameIndex& own, const NameIndex& others)
      : distances_(distances),
        sends_(sends),
        first_at_(others.names().size(), -1),
        is_compared_(own.names().size()) {}

  /// Notes that a place is at one of the other side. Gives an earlier place that is there too but
  /// lies elsewhere, or −1. Each place is compared once, so all of this is linear in the cells.
  int contradicted(int place, int other) {
    int& first = first_at_[other];
    if (first < 0) first = place;
    if (first == place || is_compared_[place]) return -1;
    is_compared_[place] = true;
    return differ(first, place) ? first : -1;
  }

 private:
  std::optional<double> distance(int place, int other) const {
    const auto [sender, receiver] = sends_ ? std::pair(place, other) : std::pair(other, place);
    return distances_.is_diagonal(sender, receiver) ? 0 : distances_.number(sender, receiver);
  }

  /// By more than rounding and one-way streets explain.
  bool differ(int first, int second) const {
    constexpr double kShareOfLongest = 0.25;
    double longest = 0;
    double difference = 0;
    for (int other = 0; other < std::ssize(first_at_); ++other) {
      const auto one = distance(first, other);
      const auto two = distance(second, other);
      if (!one || !two) continue;
      longest = std::max({longest, *one, *two});
      difference = std::max(difference, std::abs(*one - *two));
    }
    return difference > kShareOfLongest * longest;
  }

  const Matrix& distances_;
  bool sends_;
  std::vector<int> first_at_;  ///< by place of the other side
  std::vector<bool> is_compared_;
};

}  // namespace

void doubt_zeros(const Matrix& distances, const Ends& ends, Faults& faults) {
  const NameIndex& senders = ends.senders();
  const NameIndex& receivers = ends.receivers();
  Side from(distances, true, senders, receivers);
  Side to(distances, false, receivers, senders);
  bool is_doubted = false;
  distances.for_each_pair([&](int sender, int receiver) {
    if (is_doubted || !distances.is_zero(sender, receiver)) return;
    const auto doubts = [&](int earlier, int place, const NameIndex& names) {
      if (earlier < 0) return false;
      faults.doubt(fmt::format(
          "{}: the zeros put {} and {} at one place, but their other distances differ. Add {} if "
          "0 means no lane, or else {}",
          distances.place(sender, receiver), quote(names.names()[earlier]),
          quote(names.names()[place]), key_advice("no_lane", "[0]"), key_advice("no_lane", "[]")));
      return true;
    };
    is_doubted = doubts(from.contradicted(sender, receiver), sender, senders) ||
                 doubts(to.contradicted(receiver, sender), receiver, receivers);
  });
}

}  // namespace atta::io
