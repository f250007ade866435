#include "colonies/purchasing/search/plain_colony.hpp"

#include "colonies/core/basic_colony.hpp"
#include "colonies/purchasing/bounds/order_fronts.hpp"

namespace atta::purchasing {
namespace {

class PlainColony final : public BasicColony {
 public:
  PlainColony(const Market& market, const Parameters& resolved) : BasicColony(resolved) {
    elite_.offer(plain_front(market).to_solution(market));
  }

  Step step(const Deadline& /*deadline*/) override { return {elite_.best_cost(), 1, true}; }
  const EliteSet& elite() const override { return elite_; }
  Bound bound() const override { return {elite_.best_cost(), ""}; }
  bool offer(const Solution& /*solution*/) override { return false; }

 private:
  std::string save_search() const override { return {}; }
  void load_search(const std::string& /*state*/) override {}

  EliteSet elite_;
};

}  // namespace

// NOLINTNEXTLINE(performance-unnecessary-value-param): as all makers take it
std::unique_ptr<Colony> make_plain_colony(std::shared_ptr<const Market> market,
                                          const Parameters& resolved) {
  return std::make_unique<PlainColony>(*market, resolved);
}

}  // namespace atta::purchasing
