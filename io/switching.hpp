#pragma once

#include <functional>
#include <map>
#include <optional>
#include <set>
#include <unordered_map>

#include "io/layout.hpp"

namespace atta::io {

struct SwitchingPrices {
  /// What a site pays in place of `open` and `close`.
  struct Own {
    std::optional<double> open;
    std::optional<double> close;
  };

  double open = 0;
  double close = 0;
  double reassign = 0;
  std::map<std::string, Own> by_site;

  double to_open(const std::string& site) const {
    return by_site.contains(site) ? by_site.at(site).open.value_or(open) : open;
  }
  double to_close(const std::string& site) const {
    return by_site.contains(site) ? by_site.at(site).close.value_or(close) : close;
  }
};

/// One difference from the period before.
struct Switch {
  std::string kind;  ///< "open", "close" or "reassign"
  std::string name;
  std::string from;
  std::string to;
  double cost = 0;

  template <class Archive>
  void serialize(Archive& archive, unsigned /*version*/) {
    archive& kind& name& from& to& cost;
  }
};

/// The names in those of one kind.
std::vector<std::string> names_switched(const std::vector<Switch>& switches,
                                        const std::string& kind);

/// What it costs to leave a layout.
class Switching {
 public:
  Switching(const Layout& before, SwitchingPrices prices);

  const SwitchingPrices& prices() const { return prices_; }

  /// How much more it costs to use a site than not to.
  double cost_of_using(const std::string& site, double fixed_cost) const;
  /// What a subject was linked to; empty for one that is new, whose links are free.
  const std::vector<std::string>& targets_of(const std::string& subject) const;
  bool is_reassignment(const std::string& subject, const std::string& target,
                       bool undirected) const;

  struct Settlement {
    std::vector<Switch> switches;
    double idle_cost = 0;  ///< of the sites that stay open unused, since closing costs more
  };
  std::vector<Switch> switches_to(const Layout& now) const;

  /// Marks those sites as open, as far as the rules allow.
  Settlement settle(Layout& now, const std::function<bool(const Layout&)>& is_allowed) const;

 private:
  SwitchingPrices prices_;
  std::set<std::string> open_;
  std::unordered_map<std::string, std::vector<std::string>> targets_;
};

}  // namespace atta::io
