#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <utility>

namespace atta::io {

/// Reads a benchmark file word by word, and knows where it is.
class WordStream {
 public:
  /// The text must outlive this. `file` may be empty if the caller adds it to messages.
  WordStream(std::string_view text, std::string file) : text_(text), file_(std::move(file)) {}

  /// The next word, without taking it; empty at the end. A colon is a word of its own.
  std::string_view peek();
  std::string_view take();
  /// What is left of the current line, trimmed.
  std::string_view take_line();
  /// Whether only spaces are left on the current line.
  bool at_line_end() const;

  /// The next word as a finite number. `what` names it for the InputError otherwise.
  double take_number(std::string_view what);

  /// A short cut for large matrices: takes the next word only if it is a few plain digits.
  std::optional<double> take_digits();

  std::size_t numbers_taken() const { return numbers_taken_; }

  /// File, line and column of the word last peeked at or taken.
  std::string place() const;
  [[noreturn]] void fail(const std::string& cause) const;

 private:
  std::string_view text_;
  std::string file_;
  std::size_t next_ = 0;
  std::size_t word_ = 0;
  std::size_t numbers_taken_ = 0;
};

}  // namespace atta::io
