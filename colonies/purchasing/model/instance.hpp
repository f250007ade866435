#pragma once

#include <cstdint>
#include <limits>
#include <optional>
#include <span>
#include <string>
#include <vector>

namespace atta::purchasing {

using Cents = std::int64_t;

/// An amount of money may be up to this, so that no sum overflows.
inline constexpr double kMaxMoney = 1e10;
inline constexpr int kMaxItems = 1'000'000;

struct Order {
  std::string name;
  double funds = 0;  ///< infinite for no limit
};

struct Supplier {
  std::string name;
  double delivery_fee = 0;  ///< for each order that buys from it
};

struct Item {
  int order = 0;
  int product = 0;
  double quantity = 1;
  double priority = 1;
};

/// An item pays the least that any of a supplier's offers asks for it.
struct Offer {
  int product = 0;
  int supplier = 0;
  double price = 0;  ///< of a unit, or of a pack
  double min_quantity = 0;
  double max_quantity = std::numeric_limits<double>::infinity();
  double pack_size = 0;  ///< 0 if any quantity may be bought
};

/// What an item gets by an offer.
struct Purchase {
  const Offer* offer = nullptr;
  double quantity = 0;
  double cost = 0;

  /// Nothing if the offer's limits rule that quantity out.
  static std::optional<Purchase> of(const Offer& offer, double wanted, bool round_up);
};

/// Which point of the front is the answer.
enum class Recommendation {
  kUtility,  ///< that of the largest z
  kMost,     ///< the cheapest of those that satisfy most
};

/// Purchasing with limited funds, as it was given. No number is negative.
struct Instance {
  std::vector<Order> orders;
  std::vector<std::string> products;
  std::vector<Supplier> suppliers;
  std::vector<Item> items;
  std::vector<Offer> offers;
  Recommendation recommend = Recommendation::kMost;
  /// As checkpoints of formats 1 to 3 were made: an item of no quantity has to be bought too.
  bool former_rules = false;
  bool round_up = false;  ///< whether an item may be bought in excess, to reach a min_quantity
};

/// Throws InputError for the first value that breaks the rules above.
Instance checked(Instance instance);

/// A supplier for each item, or kUnbought.
using Plan = std::vector<std::int32_t>;
inline constexpr int kUnbought = -1;

/// The two objectives.
struct Outcome {
  double satisfied = 0;  ///< the share of all priority
  Cents spend = 0;
};

/// An instance in whole cents, with its items sorted by order.
class Market {
 public:
  struct Quote {
    int supplier;
    Cents cost;  ///< of the item's whole quantity, to the nearest cent
  };

  /// Throws InputError beyond the limits above.
  explicit Market(Instance instance);

  const Instance& instance() const { return instance_; }
  int orders() const { return static_cast<int>(instance_.orders.size()); }
  int items() const { return static_cast<int>(instance_.items.size()); }
  int suppliers() const { return static_cast<int>(instance_.suppliers.size()); }
  /// An order's items are those from its first to the next order's first.
  int first_item(int order) const { return first_items_[order]; }

  int largest_order() const;

  /// An item of no quantity is not, and has no priority.
  bool is_wanted(int item) const {
    return instance_.items[item].quantity > 0 || instance_.former_rules;
  }
  /// Cheapest first.
  std::span<const Quote> quotes(int item) const { return quotes_[item]; }
  /// −1 if the supplier does not offer the item.
  Cents cost(int item, int supplier) const;
  Cents funds(int order) const { return funds_[order]; }
  Cents fee(int supplier) const { return fees_[supplier]; }

  /// Priorities are whole numbers here, so that equal sums are equal.
  std::int64_t priority(int item) const { return priorities_[item]; }
  double share(std::int64_t priority) const {
    return static_cast<double>(priority) / static_cast<double>(total_priority_);
  }
  /// As in the paper: equal priorities, and no fees.
  bool is_plain() const;

  /// z = f + g.
  double utility(const Outcome& outcome) const;
  /// No plan spends more.
  Cents most_spend() const { return most_spend_; }

 private:
  Instance instance_;
  std::vector<int> first_items_;
  std::vector<std::vector<Quote>> quotes_;
  std::vector<Cents> funds_;
  std::vector<Cents> fees_;
  std::vector<std::int64_t> priorities_;
  std::int64_t total_priority_ = 0;
  double all_quotes_ = 0;
  Cents most_spend_ = 0;
};

inline double to_money(Cents cents) { return static_cast<double>(cents) / 100; }

}  // namespace atta::purchasing
