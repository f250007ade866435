#include "io/text/sources.hpp"

#include <algorithm>
#include <map>
#include <mutex>
#include <set>

#include "io/text/spelling.hpp"
#include "io/text/text_file.hpp"

namespace atta::io {
namespace {

struct Sources {
  std::mutex mutex;
  std::set<std::filesystem::path> files;
  std::map<std::filesystem::path, std::vector<std::string>> folders;
};

Sources& sources() {
  static Sources all;
  return all;
}

bool is_same_file(const std::filesystem::path& a, const std::filesystem::path& b) {
  std::error_code error;
  return std::filesystem::equivalent(a.empty() ? "." : a, b.empty() ? "." : b, error);
}

}  // namespace

void note_source(const std::filesystem::path& file) {
  const std::lock_guard lock(sources().mutex);
  sources().files.insert(file);
}

void note_source_folder(const std::filesystem::path& folder, std::vector<std::string> tables) {
  const std::lock_guard lock(sources().mutex);
  sources().folders[folder] = std::move(tables);
}

bool is_source(const std::filesystem::path& file) {
  const std::lock_guard lock(sources().mutex);
  return std::ranges::any_of(sources().files,
                             [&](const auto& source) { return is_same_file(source, file); });
}

bool is_text_table(const std::filesystem::path& file) {
  const std::string ending = lower_case(file.extension().string());
  return ending == ".csv" || ending == ".tsv";
}

bool would_be_a_source(const std::filesystem::path& file) {
  const std::string ending = lower_case(file.extension().string());
  if (!is_text_table(file) && ending != ".xlsx" && ending != ".xlsm") return false;
  const auto is_it = [&](const std::string& table) {
    return folded(table) == folded(file.stem().string());
  };
  const std::lock_guard lock(sources().mutex);
  return std::ranges::any_of(sources().folders, [&](const auto& folder) {
    return std::ranges::any_of(folder.second, is_it) &&
           is_same_file(folder.first, file.parent_path());
  });
}

}  // namespace atta::io
