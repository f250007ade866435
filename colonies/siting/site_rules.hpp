// The rules that sites work under, alike in location, inventory-location and distribution.
#pragma once

#include <cstdint>
#include <functional>
#include <limits>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "colonies/core/portable.hpp"

namespace atta {

enum class Status : std::uint8_t { kFree, kOpen, kClosed };

/// A limit with room for rounding, so that 0.1 + 0.2 fits into 0.3.
ATTA_PORTABLE constexpr double with_tolerance(double limit) { return limit * (1 + 1e-12); }

struct SiteRule {
  Status status = Status::kFree;
  double unit_cost = 0;  ///< for each unit that the site handles
  double min_load = 0;   ///< the least that it carries if it is open
  std::string group;     ///< at most one site of a tier's group opens; empty is no group

  /// Paid once, and only in plans over several periods.
  std::optional<double> cost_to_open;
  std::optional<double> cost_to_close;

  bool operator==(const SiteRule&) const = default;
};

/// The rules as they are given. An open site is paid for and counted even if it serves nobody.
struct SiteRules {
  std::vector<SiteRule> sites;  ///< one for each site, or none
  std::optional<int> min_open;
  std::optional<int> max_open;

  const SiteRule& of(int site) const;
  bool has_handling_costs() const;
  /// Of "status", "min_load", "group", "min_open" and "max_open", those that restrict something.
  std::vector<std::string> in_use() const;
  /// Takes one of those names.
  SiteRules without(const std::string& rule) const;

  /// Throws InputError unless the rules are for so many sites.
  void validate(int site_count) const;
  /// For a paper's method. Throws InputError if a least load, a group or a count is in use, or
  /// `others` names any further rule.
  void refuse_for(const std::string& algorithm, const std::vector<std::string>& others = {}) const;
};

/// Whether each site is open.
using OpenFlags = std::vector<std::uint8_t>;

/// The sites among which counts and groups hold, as a search needs them.
struct Tier {
  static constexpr int kNoLimit = std::numeric_limits<int>::max() / 2;
  /// Gives a site's name as messages show it.
  using Namer = std::function<std::string(int)>;

  struct Site {
    Status status = Status::kFree;
    double fixed_cost = 0;
    double min_load = 0;
    int group = -1;

    template <class Archive>
    void serialize(Archive& archive, unsigned /*version*/) {
      archive& status& fixed_cost& min_load& group;
    }
  };

  std::vector<Site> sites;
  std::vector<std::string> groups;
  int min_open = 0;
  int max_open = kNoLimit;

  /// The sites from `first` on, one for each fixed cost. The counts hold only if it is `counted`.
  static Tier of(const SiteRules& rules, int first, std::span<const double> fixed_costs,
                 bool counted);

  int size() const { return static_cast<int>(sites.size()); }
  /// Whether opening one site can bar or force another.
  bool is_coupled() const { return min_open > 0 || max_open < size() || !groups.empty(); }

  /// Adds the sites that must be open to those in use, and then the cheapest that may stand idle
  /// until `min_open` is met.
  void complete(std::span<std::uint8_t> open) const;
  /// Opens the site, unless its group or `max_open` bars that.
  bool try_to_open(std::span<Status> statuses, int site) const;
  /// By the statuses, groups and counts.
  bool allows(std::span<const std::uint8_t> open) const;
  /// A sentence for each rule that these open sites and their loads break.
  std::vector<std::string> violations(std::span<const std::uint8_t> open,
                                      std::span<const double> loads, const Namer& name) const;
  /// Why the rules leave no set of sites that holds `need`, or `demand` cannot fill them. Empty if
  /// there is no plain reason, which does not prove that a plan exists.
  std::string obstacle(std::span<const double> capacities, double need, double demand,
                       const Namer& name) const;

  template <class Archive>
  void serialize(Archive& archive, unsigned /*version*/) {
    archive& sites& groups& min_open& max_open;
  }
};

}  // namespace atta
