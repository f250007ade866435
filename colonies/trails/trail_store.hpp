#pragma once

#include <functional>
#include <span>
#include <utility>

#include "colonies/trails/attraction.hpp"

namespace atta {

/// An Attraction wherever it is kept: in host memory or on a GPU. Changes to the trails reach the
/// ants at the next `refresh`.
class TrailStore {
 public:
  virtual ~TrailStore() = default;

  virtual const ChoiceTable& table() const = 0;

  /// Keeps that share of every level, then brings it between the limits.
  virtual void evaporate(double persistence, float low, float high) = 0;
  /// `users` is in the table's layout.
  virtual void imitate(std::span<const std::int32_t> users, const Imitation& rule) = 0;
  virtual void refresh() = 0;
  virtual double entropy() const = 0;

  /// On a GPU these two copy all trails, so they are for exchanges and checkpoints. `edit`
  /// refreshes.
  virtual const Trails& read() const = 0;
  virtual void edit(const std::function<void(Trails&)>& change) = 0;

  void evaporate(double persistence) { evaporate(persistence, kLeastTrail, kNoLimit); }
  void clamp(float low, float high) { evaporate(1, low, high); }
  void fill(float level) { clamp(level, level); }

 private:
  static constexpr float kNoLimit = std::numeric_limits<float>::max();
};

class HostTrails final : public TrailStore {
 public:
  HostTrails(Attraction attraction, int threads)
      : attraction_(std::move(attraction)), threads_(threads) {}

  const Attraction& attraction() const { return attraction_; }
  Trails& trails() { return attraction_.trails(); }

  const ChoiceTable& table() const override { return attraction_.table(); }
  void evaporate(double persistence, float low, float high) override {
    trails().evaporate(persistence, low, high, threads_);
  }
  void imitate(std::span<const std::int32_t> users, const Imitation& rule) override {
    trails().imitate(users, rule, threads_);
  }
  void refresh() override { attraction_.refresh(threads_); }
  double entropy() const override { return read().entropy(); }
  const Trails& read() const override { return attraction_.trails(); }
  void edit(const std::function<void(Trails&)>& change) override {
    change(trails());
    refresh();
  }

 private:
  Attraction attraction_;
  int threads_;
};

}  // namespace atta
