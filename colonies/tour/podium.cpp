#include "colonies/tour/podium.hpp"

#include <algorithm>
#include <utility>

#include "colonies/core/random.hpp"

namespace atta::tour {
namespace {

std::uint64_t fingerprint_of(std::span<const int> order, bool symmetric) {
  std::uint64_t sum = 0;
  int from = order.back();
  for (const int to : order) sum += arc_fingerprint(std::exchange(from, to), to, symmetric);
  return sum;
}

bool beats(Length length, int ant, const Finisher& other) {
  return std::pair(length, ant) < std::pair(other.length, other.ant);
}

}  // namespace

bool Podium::admits(Length length, int ant) const {
  return static_cast<int>(finishers_.size()) < places_ || beats(length, ant, finishers_.back());
}

void Podium::offer(Length length, int ant, std::span<const int> order) {
  if (!admits(length, ant)) return;
  const std::uint64_t fingerprint = places_ > 1 ? fingerprint_of(order, symmetric_) : 0;
  const auto twin = std::find_if(finishers_.begin(), finishers_.end(), [&](const Finisher& other) {
    return other.length == length && other.fingerprint == fingerprint;
  });
  if (twin != finishers_.end()) {
    if (twin->ant < ant) return;
    finishers_.erase(twin);
  }
  const auto place = std::find_if(finishers_.begin(), finishers_.end(),
                                  [&](const Finisher& other) { return beats(length, ant, other); });
  finishers_.insert(place, {length, ant, fingerprint, {order.begin(), order.end()}});
  if (static_cast<int>(finishers_.size()) > places_) finishers_.pop_back();
}

}  // namespace atta::tour
