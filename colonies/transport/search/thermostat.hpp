#pragma once

#include <span>

#include "colonies/transport/model/network.hpp"
#include "colonies/transport/tuning.hpp"

namespace atta::transport {

/// Of the lanes that the later plans use, the share that the earlier ones did not, chain by chain.
double turnover(const Network& network, std::span<const Flows> earlier,
                std::span<const Flows> later);

/// The temperatures of an annealing run, whose progress goes from 0 to 1. Chains freeze within a
/// narrow range, which differs from network to network, and time spent outside it is wasted. So
/// most of a run is steered, to keep the turnover of a stage on a falling line. The rest cools
/// quickly and ends in a quench. What one run learns serves the next.
class Thermostat {
 public:
  /// In mean fixed charges.
  double temperature(double progress) const;
  /// After the stage between these two points.
  void steer(double from, double to, double measured_turnover);

  template <class Archive>
  void serialize(Archive& archive, unsigned /*version*/) {
    archive& hottest_;
  }

 private:
  double hottest_ = ThermostatTuning::kFirstHottest;
};

}  // namespace atta::transport
