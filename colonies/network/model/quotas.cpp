#include "colonies/network/model/quotas.hpp"

#include <fmt/format.h>

#include <numeric>

namespace atta::network {
namespace {

constexpr int kPoolKeys = Limit::kTo | Limit::kProduct | Limit::kPeriod;

}  // namespace

Quotas::Quotas(const Instance& instance, const Lanes& lanes, std::span<const double> demanded)
    : instance_(&instance), lanes_(&lanes) {
  for (const Service& service : instance.services) {
    const double weight = service.product == kAny ? std::reduce(demanded.begin(), demanded.end())
                                                  : demanded[service.product];
    add({-service.share * weight,
         fmt::format("the service share of {:g} within {:g}{}", service.share, service.distance,
                     instance.of_product_in_period(service.product, kAny))});
  }
  if (instance.max_emissions < kInfinity)
    emissions_ = add({instance.max_emissions, "max_emissions"});
  for (int index = 0; index < std::ssize(instance.limits); ++index) add_limit(index);
}

int Quotas::add(Quota quota) {
  quotas_.push_back(std::move(quota));
  return static_cast<int>(quotas_.size()) - 1;
}

bool Quotas::is_in_pool(const Limit& limit, int lane, int product, int period) const {
  return matches(limit.product, product) && matches(limit.period, period) &&
         instance_->is_at(limit.to, (*lanes_)[lane].to);
}

bool Quotas::is_in_part(const Limit& limit, int lane) const {
  return matches(limit.mode, lanes_->rule(lane).mode) &&
         instance_->is_at(limit.from, (*lanes_)[lane].from);
}

Quotas::Key Quotas::key_of(int each, int lane, int product, int period) const {
  Key key{(*lanes_)[lane].from, (*lanes_)[lane].to, product, lanes_->rule(lane).mode, period};
  for (std::size_t place = 0; place < key.size(); ++place) {
    if ((each >> place & 1) == 0) key[place] = kAny;
  }
  return key;
}

/// The values of its keys are those that some lane has.
void Quotas::add_limit(int index) {
  const Limit& limit = instance_->limits[index];
  Buckets& buckets = buckets_.emplace_back();
  if (limit.each == 0) {
    const Key all{kAny, kAny, kAny, kAny, kAny};
    buckets[all][all] = add_sides(index, all);
    return;
  }
  for (int lane = 0; lane < lanes_->size(); ++lane) {
    for (int product = 0; is_in_part(limit, lane) && product < instance_->product_count();
         ++product) {
      for (int period = 0; period < instance_->period_count(); ++period) {
        if (!is_in_pool(limit, lane, product, period) || !lanes_->carries(lane, product, period))
          continue;
        const auto [entry, is_new] =
            buckets[key_of(limit.each & kPoolKeys, lane, product, period)].try_emplace(
                key_of(limit.each, lane, product, period));
        if (is_new) entry->second = add_sides(index, entry->first);
      }
    }
  }
}

Quotas::Sides Quotas::add_sides(int index, const Key& key) {
  const Limit& limit = instance_->limits[index];
  const auto [from, to, product, mode, period] = key;
  std::string scope = instance_->of_product_in_period(std::max(product, limit.product),
                                                      std::max(period, limit.period));
  if (from != kAny) scope += fmt::format(" from '{}'", instance_->name_of(from));
  if (to != kAny) scope += fmt::format(" to '{}'", instance_->name_of(to));
  if (mode != kAny) scope += " by " + instance_->modes[mode];
  const auto side = [&](bool is_there, const char* name, double value, double most) {
    return is_there ? add({most, fmt::format("the {} of {:g} in limit {}{}", name, value, index + 1,
                                             scope.empty() ? "" : ", on the flow" + scope)})
                    : -1;
  };
  return {side(limit.min > 0, "min", limit.min, -limit.min),
          side(limit.max < kInfinity, "max", limit.max, limit.max),
          side(limit.min_share > 0, "min_share", limit.min_share, 0),
          side(limit.max_share < 1, "max_share", limit.max_share, 0)};
}

void Quotas::for_each(int lane, int product, int period,
                      const std::function<void(int, double)>& add) const {
  const Lane& own = (*lanes_)[lane];
  const auto add_any = [&](int quota, double amount) {
    if (quota >= 0 && amount != 0) add(quota, amount);
  };
  for (int index = 0; instance_->is_customer(own.to) && index < std::ssize(instance_->services);
       ++index) {
    const Service& service = instance_->services[index];
    if (matches(service.product, product) && own.distance <= with_tolerance(service.distance))
      add(index, -1);
  }
  add_any(emissions_, lanes_->emissions(lane));
  for (std::size_t index = 0; index < buckets_.size(); ++index) {
    const Limit& limit = instance_->limits[index];
    if (!is_in_pool(limit, lane, product, period)) continue;
    const auto pool = buckets_[index].find(key_of(limit.each & kPoolKeys, lane, product, period));
    if (pool == buckets_[index].end()) continue;
    const auto part = is_in_part(limit, lane)
                          ? pool->second.find(key_of(limit.each, lane, product, period))
                          : pool->second.end();
    if (part != pool->second.end()) {
      add_any(part->second.min, -1);
      add_any(part->second.max, 1);
    }
    for (auto other = pool->second.begin();
         (limit.min_share > 0 || limit.max_share < 1) && other != pool->second.end(); ++other) {
      const double inside = other == part ? 1 : 0;
      add_any(other->second.min_share, limit.min_share - inside);
      add_any(other->second.max_share, inside - limit.max_share);
    }
  }
}

}  // namespace atta::network
