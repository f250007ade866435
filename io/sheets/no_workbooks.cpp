// Stands in for the folder xlsx where its libraries are missing.
#include "colonies/core/error.hpp"
#include "io/sheets/workbook.hpp"

namespace atta::io {

bool workbooks_built() { return false; }

void require_workbooks(const std::filesystem::path& path) {
  throw InputError(path.string() +
                   ": this atta was built without workbooks; use CSV files, or build it with "
                   "libzip, Expat and libxlsxwriter");
}

std::vector<Sheet> read_workbook(const std::filesystem::path& path) {
  require_workbooks(path);
  return {};
}

void write_workbook(const std::filesystem::path& path, const std::vector<DataTable>& /*tables*/,
                    WorkbookOf /*contents*/) {
  require_workbooks(path);
}

bool is_result_workbook(const std::filesystem::path& /*path*/) { return false; }

}  // namespace atta::io
