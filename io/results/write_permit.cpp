#include "io/results/write_permit.hpp"

#include <algorithm>

#include "io/results/atomic_file.hpp"
#include "io/results/checkpoint_file.hpp"
#include "io/results/hdf5.hpp"
#include "io/results/model_file.hpp"
#include "io/results/table_folder.hpp"
#include "io/sheets/workbook.hpp"
#include "io/text/sources.hpp"

namespace atta::io {
namespace {

bool is_result_file(const std::filesystem::path& path) {
  try {
    const Attributes root = Hdf5Reader(path).attributes("/");
    return std::ranges::count(root, Attributes::value_type("format", "atta-result")) > 0;
  } catch (const std::runtime_error&) {
    return false;
  }
}

bool may_be_replaced(const std::filesystem::path& path, WritePermit::Kind kind) {
  switch (kind) {
    case WritePermit::kResult:
      return is_result_file(path);
    case WritePermit::kWorkbook:
      return is_result_workbook(path);
    case WritePermit::kLinearModel:
      return is_model_as_written(path);
    case WritePermit::kTable:
      return TableFolder::is_result_table(path);
    case WritePermit::kResumedCheckpoint:
      return is_checkpoint(path);
    default:
      return false;
  }
}

}  // namespace

void WritePermit::claim(const std::filesystem::path& path, Kind kind) {
  namespace fs = std::filesystem;
  if (is_source(path)) refuse_write(path, "it is an input");
  AtomicFile(path).append("probe");
  const fs::path place = fs::weakly_canonical(fs::absolute(path));
  if (would_be_a_source(path) || would_be_a_source(place))
    refuse_write(path, "it has the name of an input's table");
  if (std::ranges::count(claimed_, place) > 0)
    refuse_write(path, "two outputs would go there, and they must differ");
  claimed_.push_back(place);
  if (overwrite_ || !fs::exists(path) || fs::is_empty(path) || may_be_replaced(path, kind)) return;
  const char* cause =
      !is_checkpoint(path)     ? "a file is there that is not as atta wrote it for this output"
      : kind == kNewCheckpoint ? "a checkpoint is there, which --resume would continue"
                               : "a checkpoint is there";
  refuse_write(path,
               cause + std::string("; choose another name, or give --overwrite to replace it"));
}

}  // namespace atta::io
