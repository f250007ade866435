// Gives libFuzzer's inputs to the reader that ATTA_READER names. Any failure but an InputError is a
// finding. scripts/fuzz runs it.

#include <fmt/format.h>

#include <boost/crc.hpp>
#include <cstdlib>
#include <fstream>
#include <map>

#include "colonies/core/error.hpp"
#include "io/results/checkpoint_file.hpp"
#include "io/results/fingerprint.hpp"
#include "io/results/solution_file.hpp"
#include "src/studies/design_study.hpp"
#include "src/studies/plan.hpp"
#include "src/studies/study.hpp"

namespace atta {
namespace {

void write_file(const std::filesystem::path& path, std::string_view text) {
  std::ofstream(path, std::ios::binary) << text;
}

/// Takes off the text up to the next form feed.
std::string_view next_part(std::string_view& text) {
  const std::string_view part = text.substr(0, text.find('\f'));
  text.remove_prefix(std::min(text.size(), part.size() + 1));
  return part;
}

/// A zip archive without compression, of names and contents in turn.
std::string stored_archive(std::string_view text) {
  const auto number = [](std::size_t value, int bytes) {
    std::string digits;
    for (int place = 0; place < bytes; ++place) digits += static_cast<char>(value >> 8 * place);
    return digits;
  };
  std::string parts;
  std::string directory;
  int count = 0;
  for (; !text.empty(); ++count) {
    const std::string name(next_part(text).substr(0, 100));
    const std::string content(next_part(text));
    boost::crc_32_type sum;
    sum.process_bytes(content.data(), content.size());
    const std::string facts = number(20, 2) + number(0, 8) + number(sum.checksum(), 4) +
                              number(content.size(), 4) + number(content.size(), 4) +
                              number(name.size(), 4);
    directory += fmt::format("PK\1\2{}{}{}{}{}", number(20, 2), facts, std::string(10, '\0'),
                             number(parts.size(), 4), name);
    parts += fmt::format("PK\3\4{}{}{}", facts, name, content);
  }
  return parts + directory + "PK\5\6" + number(0, 4) + number(count, 2) + number(count, 2) +
         number(directory.size(), 4) + number(parts.size(), 4) + number(0, 2);
}

void read_and_describe(const std::string& input, const std::string& format) {
  io::Remarks remarks;
  io::Fingerprint::of(*io::read_model(input, {format}, remarks));
}

/// Names and contents of files in turn.
void fuzz_tables(std::string_view text) {
  std::filesystem::remove_all("tables");
  std::filesystem::create_directory("tables");
  while (!text.empty()) {
    std::string name(next_part(text).substr(0, 40));
    std::erase_if(name, [](char letter) {
      return letter != '.' && letter != '_' && (letter < 'a' || letter > 'z');
    });
    write_file("tables/" + name, next_part(text));
  }
  read_and_describe("tables", "");
}

/// A format's name, then a file.
void fuzz_benchmarks(std::string_view text) {
  const std::string format(next_part(text));
  write_file("instance", text);
  read_and_describe("instance", format);
}

void fuzz_studies(std::string_view text) {
  // Inputs must stay within the working folder.
  if (text.find_first_of("/\\") != std::string_view::npos) return;
  write_file("study.toml", text);
  io::Remarks remarks;
  if (text.find("design") != std::string_view::npos) {
    const DesignStudy design("study.toml", {}, remarks);
    design.model(design.scenario(design.size() - 1));
  } else if (text.find("plan") == std::string_view::npos) {
    Study("study.toml", {}, remarks).fingerprint();
  } else {
    const Plan plan("study.toml", {}, remarks);
    plan.model(0, std::min(plan.periods() - 1, 5));
  }
}

/// The names and contents of a workbook's parts in turn, so that changes get past the checksums.
void fuzz_workbooks(std::string_view text) {
  write_file("book.xlsx", text.starts_with("PK") ? std::string(text) : stored_archive(text));
  read_and_describe("book.xlsx", "");
}

/// The name of one of the inputs beside the corpus, and then a solution for it.
void fuzz_solutions(std::string_view text) {
  static const auto kModels = [] {
    std::map<std::string, std::unique_ptr<io::Model>, std::less<>> models;
    io::Remarks remarks;
    for (const char* name :
         {"tour", "path", "location", "split", "inventory", "transport", "purchasing", "network"})
      models[name] = io::read_model(name, {}, remarks);
    return models;
  }();
  const auto model = kModels.find(next_part(text));
  // HDF5 itself is not made to withstand damaged files.
  if (model == kModels.end() || text.starts_with("\x89HDF")) return;
  write_file("solution", text);
  io::Remarks remarks;
  const io::CheckedSolution checked = io::check_solution_file(*model->second, "solution", remarks);
}

void fuzz_checkpoints(std::string_view text) {
  write_file("checkpoint", text);
  if (!io::is_checkpoint("checkpoint")) return;
  const io::CheckpointFile file("checkpoint");
  io::Warnings warnings;
  file.salvage([&](const std::string& /*frame*/, io::Extent extent) { file.read(extent); },
               warnings);
  file.all_frames(warnings);
}

}  // namespace
}  // namespace atta

// NOLINTNEXTLINE(readability-identifier-naming): libFuzzer calls it so
extern "C" int LLVMFuzzerTestOneInput(const char* data, std::size_t size) {
  static const std::map<std::string, void (*)(std::string_view)> kReaders{
      {"tables", atta::fuzz_tables},       {"benchmarks", atta::fuzz_benchmarks},
      {"workbooks", atta::fuzz_workbooks}, {"solutions", atta::fuzz_solutions},
      {"studies", atta::fuzz_studies},     {"checkpoints", atta::fuzz_checkpoints}};
  const char* reader = std::getenv("ATTA_READER");
  try {
    kReaders.at(reader != nullptr ? reader : "tables")({data, size});
  } catch (const atta::InputError&) {
    return 0;
  }
  return 0;
}
