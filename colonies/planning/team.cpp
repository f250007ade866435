#include "colonies/planning/team.hpp"

#include <stdexcept>

#include "colonies/core/error.hpp"

namespace atta::planning {
namespace {

struct Contribution {
  std::string bytes;
  double seconds = 0;
  bool interrupted = false;
  bool bad_input = false;
  std::string error;

  template <class Archive>
  void serialize(Archive& archive, unsigned /*version*/) {
    archive& bytes& seconds& interrupted& bad_input& error;
  }
};

}  // namespace

Team::Team(std::unique_ptr<Peers> peers, int threads, Stopwatch watch,
           const std::atomic<bool>& interrupt)
    : peers_(std::move(peers)),
      threads_(threads),
      workers_(peers_ ? peers_->size() * std::stoi(peers_->broadcast(std::to_string(threads)))
                      : threads),
      watch_(watch),
      interrupt_(&interrupt),
      seconds_(peers_ ? 0 : watch.seconds()) {}

Team Team::alone() const {
  Team team(nullptr, 1, watch_, *interrupt_);
  team.add_earlier_seconds(earlier_seconds_);
  return team;
}

void Team::add_earlier_seconds(double seconds) {
  earlier_seconds_ += seconds;
  seconds_ += seconds;
}

std::vector<std::string> Team::exchange(const std::function<std::string()>& work) {
  std::vector<Contribution> all(1);
  Contribution& own = all[0];
  try {
    own.bytes = work();
  } catch (const Halted&) {
    own.interrupted = true;
  } catch (const std::exception& error) {
    own.bad_input = dynamic_cast<const InputError*>(&error) != nullptr;
    own.error =
        dynamic_cast<const std::bad_alloc*>(&error) != nullptr ? "out of memory" : error.what();
  }
  own.interrupted = *interrupt_;
  own.seconds = watch_.seconds();

  if (peers_) {
    const bool is_root = peers_->rank() == 0;
    for (const std::string& part : peers_->gather(is_root ? "" : to_bytes(own)))
      from_bytes(part, all.emplace_back());
    all[0].seconds = watch_.seconds();
    const std::string bytes = peers_->broadcast(is_root ? to_bytes(all) : "");
    if (!is_root) from_bytes(bytes, all);
  }
  seconds_ = earlier_seconds_ + all[0].seconds;
  std::vector<std::string> parts;
  for (Contribution& part : all) {
    if (part.bad_input) throw InputError(part.error);
    if (!part.error.empty()) throw std::runtime_error(part.error);
    parts.push_back(std::move(part.bytes));
  }
  if (std::ranges::any_of(all, &Contribution::interrupted)) throw Halted();
  return parts;
}

}  // namespace atta::planning
