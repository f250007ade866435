#pragma once

#include <string>
#include <vector>

namespace atta {

/// "1", "2", …, each after the prefix.
inline std::vector<std::string> numbered_names(int count, const std::string& prefix = "") {
  std::vector<std::string> names;
  for (int number = 1; number <= count; ++number) names.push_back(prefix + std::to_string(number));
  return names;
}

}  // namespace atta
