#pragma once

#include <gmock/gmock.h>
#include <unistd.h>

#include <cstdlib>
#include <filesystem>
#include <fstream>
#include <string>

#include "colonies/core/error.hpp"

namespace atta::test {

/// Public benchmark instances, which are not part of the project.
inline std::filesystem::path data_folder() {
  const char* folder = std::getenv("ATTA_DATA");
  return folder != nullptr ? folder : ATTA_SOURCE_DIR "/../shared/data";
}

#define SKIP_WITHOUT_DATA()                                \
  if (!std::filesystem::exists(atta::test::data_folder())) \
  GTEST_SKIP() << "no benchmark data; set ATTA_DATA to its folder"

/// A folder that lasts as long as one test.
class Scratch {
 public:
  Scratch() {
    std::string pattern = std::filesystem::temp_directory_path() / "atta-test-XXXXXX";
    path_ = mkdtemp(pattern.data());
  }
  Scratch(const Scratch&) = delete;
  Scratch& operator=(const Scratch&) = delete;
  ~Scratch() { std::filesystem::remove_all(path_); }

  const std::filesystem::path& path() const { return path_; }

  std::filesystem::path write(const std::string& name, const std::string& bytes) const {
    std::ofstream(path_ / name, std::ios::binary) << bytes;
    return path_ / name;
  }

 private:
  std::filesystem::path path_;
};

/// The message of the InputError that `work` throws.
template <class Work>
std::string refusal(const Work& work) {
  try {
    work();
  } catch (const InputError& error) {
    return error.what();
  }
  return "nothing was refused";
}

template <class... Parts>
auto Mentions(const Parts&... parts) {
  return testing::AllOf(testing::HasSubstr(parts)..., testing::Ne("nothing was refused"));
}

}  // namespace atta::test
