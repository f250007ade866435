#pragma once

#include <functional>
#include <optional>
#include <string>

namespace atta {

/// The program's exit statuses.
enum ExitStatus : int {
  kSolved = 0,
  kInternalError = 1,
  kBadInput = 2,
  kNoSolution = 3,
  kStoppedBySignal = 75,
  kRankLost = 76,
};

/// An error in a form that can pass between ranks.
struct Failure {
  int status = kInternalError;
  std::string message;

  /// Runs `work`, and turns what it throws into a Failure.
  static std::optional<Failure> of(const std::function<void()>& work);
  /// Likewise, but puts that into `first`, unless it has one. Returns whether the work failed.
  static bool note(std::optional<Failure>& first, const std::function<void()>& work);

  template <class Archive>
  void serialize(Archive& archive, unsigned /*version*/) {
    archive& status& message;
  }
};

}  // namespace atta
