#pragma once

#include <map>
#include <vector>

#include "colonies/planning/forecast.hpp"

namespace atta::planning {

/// Some designs on trial. It takes each cost that is not known yet at its forecast, and asks for
/// estimates of those that the best choice would rest on, until that choice needs no guess or is no
/// longer worth having. An estimate does not show that the customers fit, so it ends by asking for
/// real costings in the tightest situation.
class Trial {
 public:
  /// By situation, the least that a design can cost: infinite where the rules do not admit it.
  using Floors = std::map<Design, std::vector<double>>;

  /// The forecast must outlive this.
  Trial(std::vector<Design> designs, const Forecast& forecast, const Floors& floors, int tightest);

  const std::vector<Design>& designs() const { return options_.designs; }
  const Verdict& verdict() const { return verdict_; }

  /// Judges anew. Returns whether it has nothing left to ask.
  bool update(const Objective& objective);
  /// The weightiest first: few at first, and twice as many each time.
  std::vector<Request> ask();

 private:
  const Forecast* forecast_;
  int tightest_;
  std::vector<std::vector<double>> floors_;
  Options options_;
  Verdict verdict_;
  std::vector<Verdict::Use> wanted_;
  int effort_wanted_ = Siting::kEstimate;
  std::size_t situations_;
  std::size_t appetite_;
};

}  // namespace atta::planning
