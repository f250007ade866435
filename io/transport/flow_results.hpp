// A solution's flows by names, for distribution and for location with split sourcing.
#pragma once

#include "colonies/transport/model/audit.hpp"
#include "io/model.hpp"

namespace atta::io {

struct NamedFlow {
  int lane;
  int stage;
  std::string from;
  std::string to;
  double quantity;
  double cost;
};

struct NamedShortage {
  std::string name;
  double quantity;
  double cost;
};

/// Of a solution whose Evaluation is complete.
struct FlowResults {
  FlowResults(const transport::Instance& instance, const Solution& solution);

  transport::Balance balance;
  std::vector<NamedFlow> flows;
  std::vector<NamedShortage> shortages;

  /// These call the receivers by the noun.
  DataTable unmet_table(const char* noun) const;
  Json unmet_json(const char* noun) const;
  /// A line for the closing report, if any demand is unmet.
  Attributes unmet_digest(const char* noun) const;
};

/// The keys of a flow in JSON.
struct FlowKeys {
  const char* from;
  const char* to;
  const char* stage = nullptr;  ///< null if there is only one
};

/// Reads the list "flows". Adds a violation for each that has no lane.
Solution flows_from_json(const transport::Instance& instance, const Json& json, FlowKeys keys,
                         std::vector<std::string>& violations);

}  // namespace atta::io
