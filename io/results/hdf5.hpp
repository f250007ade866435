#pragma once

#include <cstdint>
#include <string>
#include <utility>

#include "io/results/long_table.hpp"

namespace atta::io {

/// Owns an HDF5 identifier. Throws std::runtime_error if given a failed one.
class Hdf5Handle {
 public:
  explicit Hdf5Handle(std::int64_t id);
  Hdf5Handle(Hdf5Handle&& other) noexcept : id_(std::exchange(other.id_, -1)) {}
  Hdf5Handle& operator=(Hdf5Handle&&) = delete;
  ~Hdf5Handle();

  std::int64_t id() const { return id_; }
  /// Closes it now, and throws if that fails.
  void close();

 private:
  std::int64_t id_;
};

/// A group being written. Members keep the order in which they are added.
class Hdf5Group {
 public:
  explicit Hdf5Group(Hdf5Handle handle) : handle_(std::move(handle)) {}

  Hdf5Group add_group(const std::string& name, const Attributes& attributes = {}) const;
  void set(const Attributes& attributes) const;
  /// As a group with a dataset for each column.
  void add_table(const DataTable& table) const { add_table(table.name, table); }
  /// Groups on the path that are missing are made.
  void add_table(const std::string& path, const DataTable& table) const;
  void add_table(const std::string& path, const LongTable& table) const;

 private:
  Hdf5Handle handle_;
};

/// Replaces the file, whole or not at all, with what `fill` adds to its root. Nothing is locked,
/// since that fails on Lustre. Throws InputError.
void write_hdf5(const std::filesystem::path& path,
                const std::function<void(const Hdf5Group&)>& fill);

/// Reads back what an Hdf5Group wrote, in its order. Throws std::runtime_error.
class Hdf5Reader {
 public:
  explicit Hdf5Reader(const std::string& path);

  std::vector<std::string> members(const std::string& group) const;
  Attributes attributes(const std::string& group) const;
  DataTable table(const std::string& group) const;
  /// At most `count` rows.
  DataTable table(const std::string& group, std::size_t first, std::size_t count) const;

 private:
  Hdf5Handle file_;
};

std::string hdf5_version();

}  // namespace atta::io
