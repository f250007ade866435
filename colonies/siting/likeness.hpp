#pragma once

#include <map>
#include <vector>

namespace atta {

/// Which sites can replace each other, by what some receivers cost from each. One object serves one
/// thread.
class Likeness {
 public:
  /// By site, with infinity where it cannot send. A site with an empty profile is like no other.
  explicit Likeness(std::vector<std::vector<double>> profiles = {})
      : profiles_(std::move(profiles)) {}

  /// By site: its place among the neighbours of this one, which itself has 0. It holds until the
  /// next call.
  const std::vector<int>& ranks_around(int site) const;

 private:
  std::vector<std::vector<double>> profiles_;
  mutable std::map<int, std::vector<int>> ranks_;
};

}  // namespace atta
