#include "io/results/shard_merge.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <numeric>

#include "colonies/core/archive.hpp"
#include "colonies/core/error.hpp"
#include "io/results/hdf5.hpp"
#include "io/results/result_file.hpp"
#include "io/text/sources.hpp"

namespace atta::io {
namespace {

void sort_by_run(DataTable& table) {
  const auto& runs = table.values<std::int64_t>("run");
  std::vector<std::size_t> order(runs.size());
  std::iota(order.begin(), order.end(), 0);
  std::stable_sort(order.begin(), order.end(),
                   [&](std::size_t a, std::size_t b) { return runs[a] < runs[b]; });
  for (auto& column : table.columns) {
    std::visit(
        [&]<class Values>(Values& values) {
          Values sorted;
          for (const std::size_t row : order) sorted.push_back(std::move(values[row]));
          values = std::move(sorted);
        },
        column.values);
  }
}

/// Sorts one table's rows by run, with only a few runs in memory at a time.
class RunSorter {
 public:
  explicit RunSorter(Spool& spool) : spool_(spool) {}

  void add(const DataTable& rows) {
    headings_.append(rows.slice(0, 0));
    const auto& runs = rows.values<std::int64_t>("run");
    for (std::size_t first = 0, last = 0; first < runs.size(); first = last) {
      const std::int64_t bucket = runs[first] / kRunsOfABucket;
      while (last < runs.size() && runs[last] / kRunsOfABucket == bucket) ++last;
      buckets_[bucket].push_back(spool_.put(to_bytes(rows.slice(first, last - first))));
    }
  }

  void pour(const std::string& path, StudyResults& results) const {
    results.add(path, headings_);
    for (const auto& [bucket, pieces] : buckets_) {
      DataTable rows;
      for (const Extent extent : pieces) {
        DataTable piece;
        from_bytes(spool_.get(extent), piece);
        rows.append(std::move(piece));
      }
      sort_by_run(rows);
      results.add(path, std::move(rows));
    }
  }

 private:
  static constexpr int kRunsOfABucket = 64;

  Spool& spool_;
  DataTable headings_;
  std::map<std::int64_t, std::vector<Extent>> buckets_;
};

void read_in_blocks(const Hdf5Reader& file, const std::string& path,
                    const std::function<void(const DataTable&)>& visit) {
  for (std::size_t first = 0;; first += LongTable::kBlockRows) {
    const DataTable block = file.table(path, first, LongTable::kBlockRows);
    visit(block);
    if (block.rows() < LongTable::kBlockRows) return;
  }
}

class ShardMerge {
 public:
  explicit ShardMerge(const std::shared_ptr<Spool>& spool)
      : merged_{.kind = "sweep", .spool = spool} {}

  /// Throws with the cause.
  void add(const std::string& path) {
    const Hdf5Reader file(path);
    note_source(path);
    check_kind(file.attributes("/"));
    StudyResults shard;
    for (const char* name : {"study", "settings", "build", "host"})
      shard.groups[name] = file.attributes(name);
    if (first_path_.empty()) {
      first_path_ = path;
      merged_.groups = shard.groups;
      has_run_.resize(std::get<std::int64_t>(merged_.attribute("study", "runs")));
      read_in_blocks(file, "cases", [&](const DataTable& block) { merged_.add("cases", block); });
    }
    if (const auto difference = shard.fingerprint().difference_from(merged_.fingerprint())) {
      throw std::runtime_error(
          fmt::format("it is of another study than {}{}", first_path_, *difference));
    }
    for (const std::string& name : file.members("/")) add_member(file, name);
  }

  StudyResults finish() {
    for (const auto& [path, sorter] : sorters_) sorter.pour(path, merged_);
    return std::move(merged_);
  }

 private:
  static void check_kind(const Attributes& root) {
    const auto has = [&](const Attributes::value_type& entry) {
      return std::count(root.begin(), root.end(), entry) > 0;
    };
    if (!has({"format", "atta-result"}) || !has({"kind", "sweep"}))
      throw std::runtime_error("it is not the result of a sweep");
    if (!has({"format_version", kResultFormatVersion}))
      throw std::runtime_error("it is from a later version of atta");
  }

  void add_member(const Hdf5Reader& file, const std::string& name) {
    if (name == "solutions") {
      for (const std::string& problem : file.members(name)) {
        for (const std::string& table : file.members("solutions/" + problem))
          add_table(file, fmt::format("solutions/{}/{}", problem, table));
      }
    } else if (name == "places") {
      for (const std::string& table : file.members(name)) {
        const std::string path = "places/" + table;
        if (!merged_.tables.contains(path)) merged_.add(path, file.table(path));
      }
    } else if (name == "warnings" || name == "notes") {
      add_new(name == "notes" ? merged_.remarks.notes : merged_.remarks.warnings,
              file.table(name).values<std::string>("text"));
    } else if (name == "labels") {
      const DataTable labels = file.table(name);
      for (std::size_t row = 0; row < labels.rows(); ++row)
        merged_.remarks.labels.emplace(labels.values<std::string>("key")[row],
                                       labels.values<std::string>("text")[row]);
    } else if (!merged_.groups.contains(name) && name != "cases" && name != "regret" &&
               name != "designs") {
      add_table(file, name);
    }
  }

  void add_table(const Hdf5Reader& file, const std::string& path) {
    RunSorter& sorter = sorters_.try_emplace(path, *merged_.spool).first->second;
    read_in_blocks(file, path, [&](const DataTable& block) {
      if (path == "runs") claim(block.values<std::int64_t>("run"));
      sorter.add(block);
    });
  }

  void claim(const std::vector<std::int64_t>& runs) {
    for (const std::int64_t run : runs) {
      if (has_run_.at(run))
        throw std::runtime_error(fmt::format("run {} is in an earlier file too", run));
      has_run_[run] = true;
    }
  }

  StudyResults merged_;
  std::string first_path_;
  std::vector<bool> has_run_;
  std::map<std::string, RunSorter> sorters_;
};

}  // namespace

StudyResults merge_sweep_files(const std::vector<std::string>& paths,
                               const std::shared_ptr<Spool>& spool) {
  ShardMerge merge(spool);
  for (const std::string& path : paths) {
    try {
      merge.add(path);
    } catch (const std::bad_alloc&) {
      throw;
    } catch (const std::exception& error) {
      throw InputError(fmt::format("{}: cannot be merged: {}", path, error.what()));
    }
  }
  return merge.finish();
}

}  // namespace atta::io
