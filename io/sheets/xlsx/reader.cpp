#include <fmt/format.h>

#include <map>

#include "io/sheets/workbook.hpp"
#include "io/sheets/xlsx/worksheet.hpp"

namespace atta::io {
namespace xlsx {
namespace {

struct Relationship {
  std::string type;  ///< its last word, which the strict and the transitional form share
  std::string part;
};

/// The parts that a part refers to, by their ids.
class Relationships final : XmlHandler {
 public:
  Relationships(Package& package, const std::filesystem::path& part) : folder_(part.parent_path()) {
    package.parse((folder_ / "_rels" / (part.filename().string() + ".rels")).string(), *this);
  }

  Relationship of(const std::string& id) const {
    return by_id_.contains(id) ? by_id_.at(id) : Relationship();
  }

  /// Empty if there is none.
  std::string part_of_type(std::string_view type) const {
    for (const auto& [id, own] : by_id_) {
      if (own.type == type) return own.part;
    }
    return {};
  }

 private:
  void open(std::string_view name, const XmlAttributes& attributes) override {
    if (name != "Relationship") return;
    const std::string_view type = attributes["Type"];
    by_id_[std::string(attributes["Id"])] = {
        std::string(type.substr(type.rfind('/') + 1)),
        (folder_ / attributes["Target"]).lexically_normal().relative_path().string()};
  }

  std::filesystem::path folder_;
  std::map<std::string, Relationship> by_id_;
};

struct SheetList final : XmlHandler {
  void open(std::string_view name, const XmlAttributes& attributes) override {
    // An old macro module is listed as a sheet without an id.
    if (name == "sheet" && !attributes["id"].empty())
      names_and_ids.emplace_back(attributes["name"], attributes["id"]);
    const auto is_on = [&](const char* key) {
      return attributes[key] == "1" || attributes[key] == "true";
    };
    if (name == "calcPr") lookups.awaits_calculation = is_on("fullCalcOnLoad");
    if (name == "workbookPr") lookups.counts_from_1904 |= is_on("date1904");
  }

  std::vector<std::pair<std::string, std::string>> names_and_ids;
  Lookups lookups;
};

}  // namespace
}  // namespace xlsx

bool workbooks_built() { return true; }

void require_workbooks(const std::filesystem::path& /*path*/) {}

std::vector<Sheet> read_workbook(const std::filesystem::path& path) {
  using namespace xlsx;
  constexpr std::size_t kMostSheets = 1000;
  Package package(path);
  const std::string main = Relationships(package, "").part_of_type("officeDocument");
  SheetList list;
  package.parse(main, list);
  if (list.names_and_ids.size() > kMostSheets)
    package.fail(fmt::format("a workbook may have {} sheets", kMostSheets));

  const Relationships parts(package, main);
  Lookups& lookups = list.lookups;
  if (const std::string part = parts.part_of_type("sharedStrings"); package.has(part))
    lookups.strings = read_shared_strings(package, part);
  if (const std::string part = parts.part_of_type("styles"); package.has(part))
    lookups.styles = read_styles(package, part);

  std::vector<Sheet> sheets;
  for (const auto& [name, id] : list.names_and_ids) {
    const Relationship own = parts.of(id);
    if (own.type.empty()) package.fail(fmt::format("it is damaged: it lacks the sheet {}", name));
    if (own.type != "worksheet") continue;  // a chart
    Sheet sheet{name, read_rows(package, own.part, lookups)};
    if (!sheet.rows.empty()) sheets.push_back(std::move(sheet));
  }
  return sheets;
}

}  // namespace atta::io
