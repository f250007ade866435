#include "io/lanes/ends.hpp"

#include <fmt/format.h>

namespace atta::io {

Ends::Ends(const NameIndex& senders, const NameIndex& receivers)
    : senders_(&senders), receivers_(&receivers), senders_named_(receivers.names().size(), -1) {
  for (const std::string& sender : senders.names()) {
    const int same = receivers.find(sender).value_or(-1);
    const bool is_namesake = same >= 0 && composed(receivers.names()[same]) == composed(sender);
    if (is_namesake) senders_named_[same] = static_cast<int>(namesakes_.size());
    namesakes_.push_back(is_namesake ? same : -1);
    namesake_count_ += is_namesake ? 1 : 0;
  }
}

Ends::Place Ends::find(std::string_view name) const {
  const Place exact{senders_->find(name).value_or(-1), receivers_->find(name).value_or(-1)};
  if (exact.is_known() || name.empty()) return exact;
  return {senders_->find_loosely(name).value_or(-1), receivers_->find_loosely(name).value_or(-1)};
}

Halves::Halves(const Ends& ends)
    : ends_(ends), sends_(ends.sender_count()), receives_(ends.receiver_count()) {}

void Halves::add_gain(int sender, int receiver) {
  if (gains_++ == 0) first_gain_ = {sender, receiver};
  forks_ |= sends_[sender] || receives_[receiver];
  sends_[sender] = receives_[receiver] = true;
}

bool Halves::is_half(bool of_distances) const {
  if (has_both_ways_ || gains_ == 0) return false;
  if (!of_distances) return gains_ > 1 && gains_ == ends_.shared_pairs();
  // A tour along a single ring or chain is as long in either direction.
  return forks_ || &ends_.senders() != &ends_.receivers();
}

void Halves::doubt(const Origin& origin, Faults& faults) const {
  const std::string from = quote(ends_.receivers().names()[first_gain_.second]);
  const std::string to = quote(ends_.senders().names()[first_gain_.first]);
  faults.doubt(fmt::format(
      "{}: it gives pairs of places one way only, such as {} to {}. Add {} if each serves "
      "backwards too, or else {}",
      origin.path, from, to, key_advice("two_way", "true"), key_advice("two_way", "false")));
}

}  // namespace atta::io
