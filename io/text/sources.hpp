// What this process has read, so that no output replaces it. Any thread may call these.
#pragma once

#include <filesystem>
#include <string>
#include <vector>

namespace atta::io {

void note_source(const std::filesystem::path& file);
/// A folder in which a file with one of these names is a table of an input.
void note_source_folder(const std::filesystem::path& folder, std::vector<std::string> tables);

/// Whether the file was read, under whatever name or link.
bool is_source(const std::filesystem::path& file);
/// Whether an input's next reading would take a file there for one of its tables.
bool would_be_a_source(const std::filesystem::path& file);

/// By its ending: .csv or .tsv.
bool is_text_table(const std::filesystem::path& file);

}  // namespace atta::io
