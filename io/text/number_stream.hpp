#pragma once

#include <optional>
#include <vector>

#include "io/text/text_file.hpp"
#include "io/text/word_stream.hpp"

namespace atta::io {

/// Notes anything that follows an instance. Refuses the file if that has a quarter as many
/// numbers, since it is then of another layout or size than it was taken for.
void account_for_rest(WordStream& words, std::vector<std::string>& notes);

/// A benchmark file that is a stream of amounts. Memory grows with what the file holds, never with
/// what it announces.
class NumberStream {
 public:
  /// The text must outlive this.
  NumberStream(std::string_view text, std::string file) : words_(text, std::move(file)) {}

  WordStream& words() { return words_; }

  int take_count(std::string_view what);
  /// From 0 to 10¹⁵.
  double take_amount(std::string_view what);
  std::vector<double> take_amounts(std::size_t count, std::string_view what);

  void finish(std::vector<std::string>& notes) { account_for_rest(words_, notes); }

 private:
  WordStream words_;
};

}  // namespace atta::io
