#include "colonies/network/model/instance.hpp"

#include <fmt/format.h>

#include <cmath>

namespace atta::network {

bool Instance::is_at(End end, int place) const {
  switch (end.type) {
    case End::kPlace:
      return place == end.index;
    case End::kKind:
      return !is_customer(place) && sites[place].kind == end.index;
    case End::kCustomers:
      return is_customer(place);
    default:
      return true;
  }
}

std::vector<int> Instance::places_at(End end) const {
  if (end.type == End::kPlace) return {end.index};
  std::vector<int> places;
  for (int place = 0; place < (end.type == End::kKind ? site_count() : place_count()); ++place) {
    if (is_at(end, place)) places.push_back(place);
  }
  return places;
}

double Instance::distance(int site, int place) const {
  if (!distances.empty()) return distances[static_cast<std::size_t>(site) * place_count() + place];
  return geometry ? circuity * geometry->distance(site, place) : std::nan("");
}

std::string Instance::title(int place) const {
  return fmt::format("{} '{}'", is_customer(place) ? "customer" : "site", name_of(place));
}

std::string Instance::of_product_in_period(int product, int period) const {
  std::string text;
  if (product != kAny && !products[product].name.empty())
    text = fmt::format(" of '{}'", products[product].name);
  if (period != kAny && !periods[period].empty()) text += " in period " + periods[period];
  return text;
}

}  // namespace atta::network
