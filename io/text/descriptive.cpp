#include "io/text/descriptive.hpp"

#include <algorithm>
#include <set>
#include <string>

#include "io/text/numbers.hpp"
#include "io/text/text_file.hpp"

namespace atta::io {
namespace {

using WordSet = std::set<std::string, std::less<>>;

WordSet word_set(std::string_view list) {
  const std::vector<std::string> words = words_of(list);
  return {words.begin(), words.end()};
}

bool is_in(const WordSet& set, std::string_view word) {
  return set.contains(word) ||
         (word.ends_with('s') && set.contains(word.substr(0, word.size() - 1)));
}

/// These say nothing by themselves: "Customer" or "Line" could mean anything.
const WordSet& qualifying_words() {
  static const WordSet kQualifying = word_set(
      "customer client retailer store shop site facility warehouse depot plant distributor dc node "
      "location lane supplier vendor product item company full short post postal line number e "
      "iso answer sensitivity feasibility house serial sr sl s");
  return kQualifying;
}

}  // namespace

bool is_identifying(std::string_view name) {
  static const WordSet kEndings = word_set("id code name");
  const std::vector<std::string> words = words_of(name);
  if (words.empty()) return name == "#";
  // "Store no." is one, but "Trucks no." may be a count.
  const bool is_number = (words.back() == "no" || words.back() == "nr" ||
                          (words.back() == "number" && words.size() > 1)) &&
                         (words.size() == 1 || is_in(qualifying_words(), words[words.size() - 2]));
  return is_number || kEndings.contains(words.back());
}

bool is_descriptive(std::string_view name) {
  static const WordSet kDescribing = word_set(
      "id code name label index unnamed description desc note comment remark "
      "address addr street city town county district state province region country "
      "zip zipcode postcode timezone phone telephone fax email mail contact manager url website "
      "plz level0 tel mobile uuid guid colour color "
      "readme licence license about cover contents info instructions legend report chart solver");
  // A spreadsheet's solver leaves sheets such as "Limits Report 1".
  if (kDescribing.contains(folded(name)) || folded(name).starts_with("limitsreport")) return true;
  const std::vector<std::string> words = words_of(name);
  if (is_identifying(name)) return true;
  const auto describes = [&](const std::string& word) { return is_in(kDescribing, word); };
  return std::ranges::any_of(words, describes) &&
         std::ranges::all_of(words, [&](const std::string& word) {
           return describes(word) || is_in(qualifying_words(), word) || is_digit(word.front());
         });
}

}  // namespace atta::io
