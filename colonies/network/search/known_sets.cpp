#include "colonies/network/search/known_sets.hpp"
#include <algorithm>
#include "colonies/network/batch/site_swarm.hpp"
#include "colonies/network/tuning.hpp"

namespace atta::network {
namespace {

template <class T>
std::shared_ptr<const T> frozen(T value) {
  return std::make_shared<const T>(std::move(value));
}

}  // namespace

KnownSets::KnownSets(SetNews all)
    : tried_(frozen(std::move(all.tried))),
      soundings_(frozen(std::move(all.soundings))),
      good_sets_(frozen(std::move(all.good_sets))) {}

double KnownSets::take_in(SetNews news) {
  if (std::ranges::any_of(news.tried,
                          [&](const auto& entry) { return !tried_->contains(entry.first); })) {
    news.tried.insert(tried_->begin(), tried_->end());
    tried_ = frozen(std::move(news.tried));
  }
  return std::max(take_in_soundings(std::move(news.soundings)), take_in_good_sets(news.good_sets));
}

double KnownSets::take_in_soundings(std::vector<Sounding> news) {
  if (news.empty()) return 0;
  std::vector<Sounding> all = *soundings_;
  const double before = all.empty() ? news.front().bound : all.front().bound;
  for (Sounding& sounding : news) add_sounding(all, std::move(sounding));
  soundings_ = frozen(std::move(all));
  return before - soundings_->front().bound;
}

/// An ascent may have ended too soon, or a set may have no plan. Its completion tells.
double KnownSets::take_in_good_sets(const std::vector<PricedSet>& news) {
  if (news.empty()) return 0;
  std::vector<PricedSet> all = *good_sets_;
  const double before = all.empty() ? news.front().value : all.front().value;
  for (const PricedSet& set : news) add_good_set(all, set);
  for (PricedSet& own : all) {
    if (const auto known = tried_->find(own.set); known != tried_->end())
      own.value = std::max(own.value, known->second * (1 - SwarmTuning::kSmoothing));
  }
  std::ranges::stable_sort(all, {}, &PricedSet::value);
  good_sets_ = frozen(std::move(all));
  return before - good_sets_->front().value;
}

}  // namespace atta::network
