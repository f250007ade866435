#include "io/switching.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>

namespace atta::io {

std::vector<std::string> names_switched(const std::vector<Switch>& switches,
                                        const std::string& kind) {
  std::vector<std::string> names;
  for (const Switch& own : switches) {
    if (own.kind == kind) names.push_back(own.name);
  }
  return names;
}

Switching::Switching(const Layout& before, SwitchingPrices prices) : prices_(std::move(prices)) {
  for (const Layout::Site& site : before.sites) {
    if (site.open) open_.insert(site.name);
  }
  for (const Layout::Link& link : before.links) {
    targets_[link.subject].push_back(link.target);
    if (before.undirected) targets_[link.target].push_back(link.subject);
  }
}

double Switching::cost_of_using(const std::string& site, double fixed_cost) const {
  return open_.contains(site) ? std::max(0.0, fixed_cost - prices_.to_close(site))
                              : fixed_cost + prices_.to_open(site);
}

const std::vector<std::string>& Switching::targets_of(const std::string& subject) const {
  static const std::vector<std::string> kNone;
  const auto found = targets_.find(subject);
  return found == targets_.end() ? kNone : found->second;
}

bool Switching::is_reassignment(const std::string& subject, const std::string& target,
                                bool undirected) const {
  const auto is_new = [&](const std::string& from, const std::string& to) {
    const auto& targets = targets_of(from);
    return !targets.empty() && std::find(targets.begin(), targets.end(), to) == targets.end();
  };
  return is_new(subject, target) && (!undirected || is_new(target, subject));
}

std::vector<Switch> Switching::switches_to(const Layout& now) const {
  std::vector<Switch> switches;
  std::set<std::string> closing = open_;
  for (const std::string& name : now.open_names()) {
    if (closing.erase(name) == 0) switches.push_back({"open", name, "", "", prices_.to_open(name)});
  }
  for (const std::string& name : closing)
    switches.push_back({"close", name, "", "", prices_.to_close(name)});
  for (const Layout::Link& link : now.links) {
    if (!is_reassignment(link.subject, link.target, now.undirected)) continue;
    switches.push_back({"reassign", link.subject,
                        fmt::format("{}", fmt::join(targets_of(link.subject), ", ")), link.target,
                        prices_.reassign});
  }
  return switches;
}

Switching::Settlement Switching::settle(
    Layout& now, const std::function<bool(const Layout&)>& is_allowed) const {
  double idle_cost = 0;
  for (Layout::Site& site : now.sites) {
    if (site.open || !open_.contains(site.name) || site.fixed_cost >= prices_.to_close(site.name))
      continue;
    site.open = true;
    site.open = is_allowed(now);
    idle_cost += site.open ? site.fixed_cost : 0;
  }
  return {switches_to(now), idle_cost};
}

}  // namespace atta::io
