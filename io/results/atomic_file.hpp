#pragma once

#include <filesystem>
#include <string_view>
#include <vector>

namespace atta::io {

/// Replaces a file whole or not at all: the bytes go to a temporary beside it, are synced, and are
/// renamed over it. Throws InputError with the cause, and then the old file is as it was.
void write_atomically(const std::filesystem::path& path, std::string_view bytes);

/// Throws now the InputError that `write_atomically` would throw later, and refuses to
/// overwrite one of the inputs or a table in one of them. Changes nothing.
void check_output(const std::filesystem::path& path,
                  const std::vector<std::filesystem::path>& inputs);

/// False, with errno set, if the file does not take them all.
bool write_all(int descriptor, std::string_view bytes);
/// Throws the InputError for errno.
[[noreturn]] void refuse_write(const std::filesystem::path& path);

/// Makes a folder and its parents, and checks that it takes files. Throws InputError.
void make_writable_folder(const std::filesystem::path& folder);

}  // namespace atta::io
