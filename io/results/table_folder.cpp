#include "io/results/table_folder.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <fstream>

#include "io/results/fingerprint.hpp"
#include "io/text/sources.hpp"

namespace atta::io {
namespace {

constexpr const char* kResultList = ".atta-results";
constexpr const char* kInputList = ".atta-input";

std::string entry_for(const std::filesystem::path& file, const std::string& name) {
  Checksum sum;
  std::ifstream stream(file, std::ios::binary);
  for (std::string block(1 << 16, '\0'); stream;) {
    stream.read(block.data(), std::ssize(block));
    sum.add(std::string_view(block).substr(0, stream.gcount()));
  }
  return fmt::format("{} {}", sum.text(), name);
}

std::vector<std::string> entries_in(const std::filesystem::path& list) {
  std::vector<std::string> entries;
  std::ifstream stream(list);
  for (std::string line; std::getline(stream, line);) entries.push_back(line);
  return entries;
}

}  // namespace

TableFolder::TableFolder(std::filesystem::path folder, Contents contents)
    : folder_(std::move(folder)),
      list_(folder_ / (contents == kResults ? kResultList : kInputList)) {}

bool TableFolder::is_result_table(const std::filesystem::path& file) {
  return std::ranges::count(entries_in(file.parent_path() / kResultList),
                            entry_for(file, file.filename())) > 0;
}

AtomicFile& TableFolder::add(const std::string& name) {
  return added_.try_emplace(name, folder_ / name).first->second;
}

// The list names the old files too, so that a kill between the renamings leaves none unaccounted.
void TableFolder::commit() {
  AtomicFile list(list_);
  for (const std::string& entry : entries_in(list_)) {
    const std::string name = std::filesystem::path(entry.substr(entry.find(' ') + 1)).filename();
    if (entry != entry_for(folder_ / name, name)) continue;
    list.append(entry + '\n');
    stale_.push_back(name);
  }
  for (auto& [name, file] : added_) {
    file.sync();
    list.append(entry_for(file.temporary(), name) + '\n');
  }
  list.commit();
  for (const std::string& name : stale_) {
    if (added_.contains(name) || is_source(folder_ / name)) continue;
    if (std::error_code error; !std::filesystem::remove(folder_ / name, error) && error)
      refuse_write(folder_ / name, error.message());
  }
  for (auto& [name, file] : added_) file.commit();
}

}  // namespace atta::io
