#include "colonies/transport/search/thermostat.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

namespace atta::transport {

double turnover(const Network& network, std::span<const Flows> earlier,
                std::span<const Flows> later) {
  int used = 0;
  int fresh = 0;
  std::vector<int> known;
  for (std::size_t chain = 0; chain < later.size(); ++chain) {
    known.clear();
    for (const Shipment& shipment : earlier[chain]) known.push_back(shipment.lane);
    std::ranges::sort(known);
    for (const Shipment& shipment : later[chain]) {
      if (shipment.lane >= network.lanes()) continue;
      ++used;
      fresh += std::ranges::binary_search(known, shipment.lane) ? 0 : 1;
    }
  }
  return static_cast<double>(fresh) / std::max(1, used);
}

double Thermostat::temperature(double progress) const {
  using Tuning = ThermostatTuning;
  const double steered = std::min(1.0, progress / Tuning::kSteeredPart);
  const double rest = std::max(0.0, (progress - Tuning::kSteeredPart) / (1 - Tuning::kSteeredPart));
  const double quench = std::min(1.0, Tuning::kQuench * (1.001 - progress));
  return hottest_ * std::pow(Tuning::kSteeredFall, steered) * std::pow(Tuning::kLastFall, rest) *
         quench;
}

void Thermostat::steer(double from, double to, double measured_turnover) {
  using Tuning = ThermostatTuning;
  const double steered = std::midpoint(from, to) / Tuning::kSteeredPart;
  // The first stage's turnover tells how poor the starts were.
  if (from == 0 || steered >= 1) return;
  const double wanted = std::lerp(Tuning::kFirstTurnover, Tuning::kLastTurnover, steered);
  const double gain = std::min(Tuning::kMostGain, Tuning::kGainOfARun * (to - from));
  hottest_ = std::clamp(hottest_ * std::exp(gain * (wanted - measured_turnover)),
                        Tuning::kLeastHottest, Tuning::kMostHottest);
}

}  // namespace atta::transport
