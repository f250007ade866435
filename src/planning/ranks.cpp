#include "src/planning/ranks.hpp"

#include "src/islands/collect.hpp"
#include "src/islands/node_counter.hpp"

namespace atta::planning {
namespace {

class Ranks final : public Peers {
 public:
  explicit Ranks(const World& world) : world_(world), counter_(world) {}

  Deal deal() const override { return {world_.rank(), world_.size()}; }

  std::vector<std::string> all_gather(std::string bytes) override {
    return atta::all_gather(world_, std::move(bytes));
  }

  void add_up(std::span<std::int64_t> words) override { atta::add_up(words); }

  void begin_round() override { counter_.begin_round(); }
  /// The threads of a node take the tasks of its ranks.
  int next_task() override {
    const std::int64_t ticket = counter_.next();
    const std::vector<int>& ranks = counter_.ranks();
    return static_cast<int>(ticket / std::ssize(ranks) * world_.size()) +
           ranks[ticket % ranks.size()];
  }

 private:
  const World& world_;
  NodeCounter counter_;
};

}  // namespace

std::unique_ptr<Peers> peers_in(const World& world) {
  return world.size() > 1 ? std::make_unique<Ranks>(world) : nullptr;
}

}  // namespace atta::planning
