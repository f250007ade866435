#pragma once

#include <cstdint>
#include <filesystem>
#include <functional>
#include <map>
#include <memory>
#include <string>
#include <vector>

#include "io/model.hpp"
#include "io/read_options.hpp"
#include "io/tables/table_input.hpp"

namespace atta::io {

/// In the order of sites::Sourcing.
inline const std::vector<std::string> kSourcingNames{"single", "split"};

struct BenchmarkFile {
  const std::string& text;
  std::string name;
  const ReadOptions& options;
  std::vector<std::string>& notes;  ///< its format settles every doubt
};

struct BenchmarkFormat {
  std::string name;
  /// Whether a text is surely in this format. Empty for layouts that cannot be told from others.
  std::function<bool(const std::string& text)> recognises;
  std::function<std::unique_ptr<Model>(const BenchmarkFile&)> read;
};

/// An option of `atta generate`.
struct RecipeOption {
  std::string name;
  std::string default_value;
  std::string help;
};

/// The values of a problem's RecipeOptions, by name.
using Recipe = std::map<std::string, std::string>;

/// All the ways in which instances of one problem come to be.
struct ProblemKind {
  std::string name;
  Schema schema;
  std::function<std::unique_ptr<Model>(TableInput&)> read_tables;
  std::vector<std::string> solution_tables;  ///< all that its solutions may have
  std::vector<BenchmarkFormat> formats;
  bool formats_take_capacity = false;  ///< see ReadOptions
  std::vector<RecipeOption> recipe;
  std::function<std::unique_ptr<Model>(const Recipe&, std::uint64_t seed)> generate;
};

/// A new problem is registered here.
const std::vector<ProblemKind>& problem_kinds();

/// One that there is.
const ProblemKind& problem_kind(const std::string& name);

/// Reads a folder of tables, its TOML file, a workbook or a benchmark file. Throws InputError.
std::unique_ptr<Model> read_model(const std::filesystem::path& input, const ReadOptions& options,
                                  Remarks& remarks);

/// Reads sheets that were made in memory, as those of a workbook. Likewise.
std::unique_ptr<Model> read_model(const std::string& name, std::vector<Sheet> sheets);

/// A workbook's sheet `problem`.
DataTable problem_table(const std::string& problem, Attributes parameters);

/// Writes a model that came from tables or a recipe as a folder or a workbook that `read_model`
/// takes.
void write_input(const std::filesystem::path& path, const Model& model, bool overwrite);

}  // namespace atta::io
