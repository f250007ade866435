// Gives libFuzzer's inputs to the reader that ATTA_READER names. Any failure but an InputError is a
// finding. scripts/fuzz runs it.

#include <cstdlib>
#include <fstream>
#include <map>

#include "colonies/core/error.hpp"
#include "io/results/checkpoint_file.hpp"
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

void read_and_describe(const std::string& input, const std::string& format) {
  io::Warnings warnings;
  io::fingerprint(*io::read_model(input, {format}, warnings));
}

/// Names and contents of files in turn.
void fuzz_tables(std::string_view text) {
  std::filesystem::remove_all("tables");
  std::filesystem::create_directory("tables");
  while (!text.empty()) {
    std::string name(next_part(text).substr(0, 40));
    std::erase_if(name,
                  [](char letter) { return letter != '.' && (letter < 'a' || letter > 'z'); });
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
  io::Warnings warnings;
  if (text.find("plan") == std::string_view::npos) {
    Study("study.toml", {}, warnings).fingerprint();
  } else {
    const Plan plan("study.toml", {}, warnings);
    plan.model(0, std::min(plan.periods() - 1, 5));
  }
}

void fuzz_checkpoints(std::string_view text) {
  write_file("checkpoint", text);
  io::read_checkpoint("checkpoint", {"sweep"});
}

}  // namespace
}  // namespace atta

// NOLINTNEXTLINE(readability-identifier-naming): libFuzzer calls it so
extern "C" int LLVMFuzzerTestOneInput(const char* data, std::size_t size) {
  static const std::map<std::string, void (*)(std::string_view)> kReaders{
      {"tables", atta::fuzz_tables},
      {"benchmarks", atta::fuzz_benchmarks},
      {"studies", atta::fuzz_studies},
      {"checkpoints", atta::fuzz_checkpoints}};
  const char* reader = std::getenv("ATTA_READER");
  try {
    kReaders.at(reader != nullptr ? reader : "tables")({data, size});
  } catch (const atta::InputError&) {
    return 0;
  }
  return 0;
}
