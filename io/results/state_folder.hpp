#pragma once

#include <filesystem>
#include <string>
#include <string_view>
#include <vector>

namespace atta::io {

/// The folder beside a checkpoint in which ranks save their own states, so that these need not pass
/// through the root. The checkpoint then holds a reference in place of a state. No file is ever
/// written twice, so a checkpoint stays whole until another replaces it.
class StateFolder {
 public:
  /// A larger state is worth a file of its own.
  static constexpr std::size_t kLargestStateSent = std::size_t{256} << 10;

  /// Files of different `family` are tidied apart.
  StateFolder(const std::string& checkpoint, std::string family);

  /// On the root, before any rank stows. Throws InputError.
  void make() const;

  /// Returns a reference, or the state itself if this rank does not see the folder. Throws
  /// InputError.
  std::string stow(int owner, std::string state) const;
  static bool is_reference(std::string_view frame);
  /// The state that a frame is or refers to. Throws InputError if its file is missing or damaged.
  std::string fetch(std::string frame) const;

  /// Removes the file that a frame refers to, if any.
  void remove(std::string_view frame) const;
  /// Removes the family's other files, and half-written ones. No rank may be stowing.
  void keep_only(const std::vector<std::string>& frames) const;
  void remove_if_empty() const;

 private:
  std::filesystem::path path_;
  std::string family_;
};

}  // namespace atta::io
