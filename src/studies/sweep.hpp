#pragma once

#include "io/results/run_record.hpp"
#include "src/studies/dispatch.hpp"
#include "src/studies/study.hpp"

namespace atta {

/// The runs that one process of a job array takes: those whose number leaves this remainder.
struct Shard {
  int index = 0;
  int count = 1;

  /// From "I/N". I may count from 0 or from 1. Throws InputError.
  static Shard parse(const std::string& text);
  /// In the order to start them.
  std::vector<int> runs(const Study& study) const;
};

/// What the report of a finished run holds.
struct RunResult {
  io::ColonyRecord record;
  std::string error;  ///< if it failed

  template <class Archive>
  void serialize(Archive& archive, unsigned /*version*/) {
    archive& record& error;
  }
};

/// Collective. Unless the study cooperates, a run's result does not depend on who takes it.
JobsEnd run_sweep(const World& world, Study& study, Jobs jobs);

}  // namespace atta
