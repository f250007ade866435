#pragma once

#include <filesystem>
#include <optional>
#include <string>
#include <vector>

#include "io/sheets/grid.hpp"

namespace atta::io {

/// Grids by name: the files of a folder, or the sheets of a workbook. Names match whatever their
/// case, spaces and signs. It remembers which were taken.
class Shelf {
 public:
  struct Entry {
    std::string name;   ///< a file's is without its ending
    std::string title;  ///< "the file lanes.xls" or "the sheet Lanes"
    std::filesystem::path file;
    std::shared_ptr<const Sheet> sheet;
    std::optional<Grid> taken;

    bool is_readable() const;
    /// As `from` names it: a sheet's name, or a file's with its ending.
    std::string full_name() const { return sheet ? name : file.filename().string(); }
  };

  /// Of a folder, those files that could hold tables.
  static Shelf of_folder(const std::filesystem::path& folder);
  /// Of a workbook, or of one text file. Throws InputError.
  static Shelf of_file(const std::filesystem::path& file);
  static Shelf of_sheets(const std::filesystem::path& file, std::vector<Sheet> sheets);

  const std::filesystem::path& path() const { return path_; }
  std::string shown_path() const { return path_.empty() ? "." : path_.string(); }
  bool is_folder() const { return is_folder_; }
  const std::vector<Entry>& entries() const { return entries_; }

  /// What a table is or would be called here: "lanes.csv" or "sheet lanes".
  std::string title(const std::string& name) const;
  /// The readable entry of a name, which may have a file's ending. In a folder NAME.csv comes
  /// before NAME.xlsx.
  std::optional<std::size_t> find(const std::string& name) const;
  bool has(const std::string& name) const { return find(name).has_value(); }
  /// One that it has. Of NAME.xlsx it takes the sheet NAME, or else the first with data; the other
  /// sheets become entries. Throws InputError.
  Grid take(const std::string& name) { return take(*find(name)); }
  Grid take(std::size_t index);
  /// Likewise, but the entry stays as it is.
  Grid peek(std::size_t index) const;

  TextOptions text_options;

 private:
  Grid open(const Entry& own);

  std::filesystem::path path_;
  bool is_folder_ = false;
  std::vector<Entry> entries_;
};

}  // namespace atta::io
