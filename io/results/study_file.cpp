#include "io/results/study_file.hpp"

#include <nlohmann/json.hpp>
#include <utility>

#include "io/results/hdf5.hpp"
#include "io/results/result_file.hpp"

namespace atta::io {

void StudyResults::add(const std::string& path, const Attributes& keys, DataTable rows) {
  const DataTable front = repeated(keys, rows.rows());
  rows.columns.insert(rows.columns.begin(), front.columns.begin(), front.columns.end());
  tables.try_emplace(path, spool).first->second.append(std::move(rows));
}

void StudyResults::add_places(const Model& model) {
  for (const DataTable& table : model.place_tables()) add("places/" + table.name, table);
}

void StudyResults::set_fingerprint(const Fingerprint& fingerprint) {
  Attributes& study = groups["study"];
  study.insert(study.begin(), {{"fingerprint", fingerprint.sum},
                               {"aspects", one_line(Json(fingerprint.aspects))}});
}

Fingerprint StudyResults::fingerprint() const {
  Fingerprint result{to_text(attribute("study", "fingerprint"))};
  if (std::ranges::count(groups.at("study"), "aspects", &Attributes::value_type::first) > 0)
    Json::parse(to_text(attribute("study", "aspects"))).get_to(result.aspects);
  return result;
}

const Value& StudyResults::attribute(const std::string& group, const std::string& name) const {
  for (const auto& entry : groups.at(group)) {
    if (entry.first == name) return entry.second;
  }
  throw std::out_of_range("it has no attribute " + name);
}

void write_study_file(const std::filesystem::path& path, const StudyResults& results) {
  write_hdf5(path, [&](const Hdf5Group& root) {
    root.set({{"format", "atta-result"},
              {"format_version", kResultFormatVersion},
              {"kind", results.kind}});
    for (const auto& [name, attributes] : results.groups) root.add_group(name, attributes);
    root.add_group("solutions");
    root.add_group("places");
    for (const auto& [name, table] : results.tables) root.add_table(name, table);
    for (const DataTable& table : remark_tables(results.remarks)) root.add_table(table);
  });
}

}  // namespace atta::io
