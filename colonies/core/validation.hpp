// The checks of an instance that a program built in memory. Readers check as they read.
#pragma once

#include <cstddef>
#include <string>
#include <utility>
#include <vector>

namespace atta {

struct SiteRules;

/// Tells a problem that its instance was read, or derived from one that was checked.
struct AlreadyChecked {};

/// Checks the values of one record. Throws InputError, which names the record and the field.
class RecordCheck {
 public:
  /// A record is an element of the list, with its name if it has one.
  RecordCheck(const char* list, std::size_t index, const std::string* name = nullptr)
      : list_(list), index_(index), name_(name) {}
  explicit RecordCheck(const char* record) : list_(record) {}

  const RecordCheck& between(const char* field, double value, double least, double most) const;
  /// Finite and not negative.
  const RecordCheck& amount(const char* field, double value) const;
  /// Likewise, or infinite.
  const RecordCheck& limit(const char* field, double value) const;
  /// From `first` to below `end`.
  const RecordCheck& index(const char* field, int value, std::size_t first, std::size_t end) const;
  [[noreturn]] void fail(const std::string& cause) const;

 private:
  static constexpr std::size_t kAlone = -1;

  const char* list_;
  std::size_t index_ = kAlone;
  const std::string* name_ = nullptr;
};

void check_size(const char* list, std::size_t size, std::size_t wanted, const char* for_each);
/// The ends of each lane of the list.
void check_distinct_lanes(const char* list, std::vector<std::pair<int, int>> ends);
void check_rules(const SiteRules& rules, std::size_t sites);

}  // namespace atta
