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

std::vector<int> Deal::own(int count) const {
  std::vector<int> numbers;
  for (int number = rank; number < count; number += ranks) numbers.push_back(number);
  return numbers;
}

Team::Team(std::unique_ptr<Peers> peers, int threads, Stopwatch watch,
           const std::atomic<bool>& interrupt)
    : peers_(std::move(peers)),
      threads_(threads),
      watch_(watch),
      interrupt_(&interrupt),
      seconds_(peers_ ? 0 : watch.seconds()) {
  std::int64_t workers = threads;
  if (peers_) peers_->add_up({&workers, 1});
  workers_ = static_cast<int>(workers);
}

Team Team::alone() const {
  Team team(nullptr, 1, watch_, *interrupt_);
  team.add_earlier_seconds(earlier_seconds_);
  return team;
}

void Team::add_earlier_seconds(double seconds) {
  earlier_seconds_ += seconds;
  seconds_ += seconds;
}

void Team::for_each(std::span<const int> tasks, const std::function<void(int task)>& work) const {
  parallel_for(threads_, static_cast<int>(tasks.size()), [&](int place, int /*thread*/) {
    if (!*interrupt_) work(tasks[place]);
  });
}

std::vector<double> Team::add_up(int count, const std::function<void(ExactSums&)>& work) {
  // Two more sums carry the root's clock, and the news that something is amiss.
  ExactSums sums(count + 2);
  std::exception_ptr fault;
  try {
    work(sums);
  } catch (...) {
    fault = std::current_exception();
  }
  sums.add(count, deal().rank == 0 ? watch_.seconds() : 0);
  sums.add(count + 1, fault || *interrupt_ ? 1 : 0);
  if (peers_) peers_->add_up(sums.words());
  std::vector<double> totals = sums.totals();
  seconds_ = std::max(seconds_, earlier_seconds_ + totals[count]);
  if (totals[count + 1] > 0) {
    exchange([&] {
      if (fault) std::rethrow_exception(fault);
      return "";
    });
  }
  totals.resize(count);
  return totals;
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
    const std::vector<std::string> parts = peers_->all_gather(to_bytes(own));
    all.clear();
    for (const std::string& part : parts) from_bytes(part, all.emplace_back());
  }
  std::vector<std::string> parts;
  for (Contribution& part : all) {
    seconds_ = std::max(seconds_, earlier_seconds_ + part.seconds);
    if (part.bad_input) throw InputError(part.error);
    if (!part.error.empty()) throw std::runtime_error(part.error);
    parts.push_back(std::move(part.bytes));
  }
  if (std::ranges::any_of(all, &Contribution::interrupted)) throw Halted();
  return parts;
}

}  // namespace atta::planning
