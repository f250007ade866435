#pragma once

#include <optional>
#include <string>
#include <vector>

#include "colonies/core/solution.hpp"
#include "io/results/plan_record.hpp"
#include "io/results/study_file.hpp"

namespace atta::io {

struct ScenarioRecord {
  std::string name;
  double probability = 0;
  double cost = kMissing;  ///< missing if the design does not serve it
  std::string reason;      ///< why not
  double mean_value_cost = kMissing;
};

/// How the design does on samples that it was not chosen for.
struct FreshRecord {
  int samples = 0;
  int unserved = 0;
  Estimate cost;  ///< the mean of those that it serves
  double objective = kMissing;
};

/// One set of sites for many scenarios.
struct DesignRecord {
  std::string problem;
  std::string criterion;
  double tail = 1;
  std::string status = "unknown";
  std::vector<std::string> open;
  double objective = kMissing;
  double expected_cost = kMissing;
  double bound = kMissing;
  /// The best design for the average scenario, and its objective if it serves all.
  std::optional<std::vector<std::string>> mean_value_open;
  double mean_value_cost = kMissing;
  std::vector<ScenarioRecord> scenarios;
  std::optional<FreshRecord> fresh;
  DataTable search;

  double gap() const;
  int mean_value_unserved() const;
  StudyResults tables() const;
  std::string json(const Remarks& remarks) const;
};

}  // namespace atta::io
