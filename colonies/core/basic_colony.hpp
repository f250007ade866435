#pragma once

#include <functional>
#include <utility>

#include "colonies/core/colony.hpp"
#include "colonies/core/parameters.hpp"
#include "colonies/trails/trails.hpp"

namespace atta {

/// What all algorithms share: how their trails are exchanged, and how they are saved.
class BasicColony : public Colony {
 public:
  explicit BasicColony(Parameters resolved) : parameters_(std::move(resolved)) {}

  TrailMatrix trail_shares() const final;
  void blend_trails(const TrailMatrix& other, double weight) final;
  double trail_entropy() const override;
  SavedColony save() const override;
  void load(SavedColony saved) override;

 protected:
  using TrailChange = std::function<void(Trails&)>;

  /// Null for an algorithm that keeps none.
  virtual const Trails* read_trails() const { return nullptr; }
  virtual void edit_trails(const TrailChange& /*change*/) {}

  /// All but the trails and the iteration. Raise the layout whenever this changes: a colony that
  /// meets another is offered the saved solutions instead.
  virtual std::string save_search() const = 0;
  virtual void load_search(const std::string& state) = 0;
  virtual int search_layout() const { return 1; }

  Parameters parameters_;
  std::int64_t iteration_ = 0;
};

}  // namespace atta
