#include "io/tour/tsplib.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <map>
#include <optional>
#include <utility>

#include "colonies/core/error.hpp"
#include "io/tables/coordinate_checks.hpp"
#include "io/text/number_stream.hpp"
#include "io/text/numbers.hpp"
#include "io/text/spelling.hpp"
#include "io/text/values.hpp"
#include "io/text/word_stream.hpp"

namespace atta::io {
namespace {

struct WeightType {
  std::string_view name;
  DistanceRule rule;
  int axes;  ///< 0 for a matrix
};

constexpr auto kWeightTypes = std::to_array<WeightType>({
    {"EXPLICIT", {}, 0},
    {"EUC_2D", DistanceRule::kEuclidean, 2},
    {"EUC_3D", DistanceRule::kEuclidean, 3},
    {"MAX_2D", DistanceRule::kMaximum, 2},
    {"MAX_3D", DistanceRule::kMaximum, 3},
    {"MAN_2D", DistanceRule::kManhattan, 2},
    {"MAN_3D", DistanceRule::kManhattan, 3},
    {"CEIL_2D", DistanceRule::kCeiling, 2},
    {"GEO", DistanceRule::kGeo, 2},
    {"ATT", DistanceRule::kAtt, 2},
    {"XRAY1", DistanceRule::kXray1, 3},
    {"XRAY2", DistanceRule::kXray2, 3},
});

/// Which entries of each row are listed. A triangle by columns is the other triangle by rows.
struct MatrixLayout {
  std::string_view name;
  bool below;
  bool diagonal;
  bool above;
};

constexpr auto kLayouts = std::to_array<MatrixLayout>({
    {"FULL_MATRIX", true, true, true},
    {"UPPER_ROW", false, false, true},
    {"LOWER_ROW", true, false, false},
    {"UPPER_DIAG_ROW", false, true, true},
    {"LOWER_DIAG_ROW", true, true, false},
    {"UPPER_COL", true, false, false},
    {"LOWER_COL", false, false, true},
    {"UPPER_DIAG_COL", true, true, false},
    {"LOWER_DIAG_COL", false, true, true},
    {"FUNCTION", false, false, false},
});

const std::vector<std::string>& keywords() {
  static const std::vector<std::string> words{"NAME",
                                              "TYPE",
                                              "COMMENT",
                                              "DIMENSION",
                                              "CAPACITY",
                                              "OPTIMAL",
                                              "EDGE_WEIGHT_TYPE",
                                              "EDGE_WEIGHT_FORMAT",
                                              "EDGE_DATA_FORMAT",
                                              "NODE_COORD_TYPE",
                                              "DISPLAY_DATA_TYPE",
                                              "NODE_COORD_SECTION",
                                              "EDGE_WEIGHT_SECTION",
                                              "DISPLAY_DATA_SECTION",
                                              "TOUR_SECTION",
                                              "FIXED_EDGES_SECTION",
                                              "EDGE_DATA_SECTION",
                                              "DEPOT_SECTION",
                                              "DEMAND_SECTION",
                                              "EOF"};
  return words;
}

std::string upper_case(std::string_view word) {
  std::string upper(word);
  for (char& c : upper) c = c >= 'a' && c <= 'z' ? static_cast<char>(c - 'a' + 'A') : c;
  return upper;
}

bool is_keyword(std::string_view word) {
  return !word.empty() && word.front() >= 'A' &&
         std::count(keywords().begin(), keywords().end(), upper_case(word)) > 0;
}

class Reader {
 public:
  Reader(const std::string& text, const std::string& file, std::vector<std::string>& notes)
      : words_(text, file), file_(file), notes_(notes) {}

  TourInput read() {
    for (std::string key = upper_case(words_.take()); !key.empty() && key != "EOF";
         key = upper_case(words_.take())) {
      if (key.ends_with("_SECTION")) {
        read_section(key);
      } else {
        read_entry(key);
      }
    }
    if (!instance_) {
      words_.fail(fmt::format("the file ends here, without {}",
                              weight_type_ != nullptr && weight_type_->axes == 0
                                  ? "an EDGE_WEIGHT_SECTION"
                                  : "a NODE_COORD_SECTION"));
    }
    if (type_ == "TSP" && !instance_->symmetric()) {
      notes_.push_back(file_ + ": TYPE is TSP, but the matrix is asymmetric and is solved so");
    }
    account_for_rest(words_, notes_);
    if (const auto& geometry = instance_->geometry()) {
      const auto describe = [&](int node) {
        return fmt::format("{}: node {}", file_, instance_->nodes().names[node]);
      };
      std::ranges::copy(benchmark_oddities(*geometry, file_, describe), std::back_inserter(notes_));
    }
    tour::Rules rules = fixed_edges();
    return {std::move(*instance_), std::move(rules)};
  }

 private:
  void skip_colon() {
    if (!words_.at_line_end() && words_.peek() == ":") words_.take();
  }

  template <class Known>
  const typename Known::value_type* look_up(const std::string& key, const std::string& value,
                                            const Known& known) const {
    std::vector<std::string> names;
    for (const auto& entry : known) {
      if (entry.name == value) return &entry;
      names.emplace_back(entry.name);
    }
    // Names that are alike, such as GEO and GEOM, mean different things, so only signs may differ.
    const auto same = std::ranges::find(names, folded(value), folded);
    if (same != names.end())
      words_.fail(fmt::format("there is no {} {}; did you mean '{}'?", key, quote(value), *same));
    words_.fail(fmt::format("{} {} is not supported; the choices are {}", key, quote(value),
                            fmt::join(names, ", ")));
  }

  void read_entry(const std::string& key) {
    if (parse_number(key)) {
      words_.fail(instance_ ? fmt::format("there are more numbers than DIMENSION {} needs", size_)
                            : "numbers start here, without the name of their section above");
    }
    if (!is_keyword(key)) {
      notes_.push_back(fmt::format("{}: the line that starts with {} is ignored{}", words_.place(),
                                   quote(key), suggest(key, keywords())));
    }
    skip_colon();
    const std::string_view line = words_.take_line();
    const std::string value = upper_case(line.substr(0, line.find_first_of(" \t(")));
    if (key == "TYPE") {
      if (value != "TSP" && value != "ATSP") {
        words_.fail(fmt::format("TYPE {} is not supported; only TSP and ATSP are", quote(value)));
      }
      type_ = value;
    } else if (key == "DIMENSION") {
      size_ =
          static_cast<int>(parse_whole(words_.place() + ": DIMENSION", line, 1, tour::kMaxNodes));
    } else if (key == "EDGE_WEIGHT_TYPE") {
      weight_type_ = look_up(key, value, kWeightTypes);
    } else if (key == "EDGE_WEIGHT_FORMAT") {
      layout_ = look_up(key, value, kLayouts);
    } else if (key == "CAPACITY") {
      notes_.push_back(words_.place() + ": CAPACITY is not read, since a tour carries no load");
    }
  }

  /// The nodes may come later in the file, so their numbers wait.
  void read_fixed_edges() {
    skip_colon();
    while (parse_number(words_.peek()) && words_.peek() != "-1") {
      if (fixed_.size() == 2 * std::size_t{tour::kMaxMatrixNodes})
        words_.fail("there are too many fixed edges");
      fixed_place_ = fixed_.empty() ? words_.place() : fixed_place_;
      fixed_.push_back(format_number(words_.take_number("a node's number")));
    }
    if (fixed_.size() % 2 != 0) words_.fail("a fixed edge needs two nodes");
    if (words_.peek() == "-1") words_.take();
  }

  tour::Rules fixed_edges() const {
    tour::Rules rules{.fixed_one_way = type_.empty() ? !instance_->symmetric() : type_ == "ATSP"};
    const auto& names = instance_->nodes().names;
    const auto node = [&](const std::string& number) {
      const auto found = std::ranges::find(names, number);
      if (found == names.end())
        throw InputError(fmt::format("{}: a fixed edge has the node {}, which the file lacks",
                                     fixed_place_, number));
      return static_cast<int>(found - names.begin());
    };
    for (std::size_t at = 0; at < fixed_.size(); at += 2) {
      if (fixed_[at] == fixed_[at + 1])
        throw InputError(
            fmt::format("{}: a fixed edge joins node {} to itself", fixed_place_, fixed_[at]));
      rules.fixed_edges.emplace_back(node(fixed_[at]), node(fixed_[at + 1]));
    }
    return rules;
  }

  void read_section(const std::string& key) {
    if (key == "FIXED_EDGES_SECTION") return read_fixed_edges();
    if (key == "TOUR_SECTION")
      notes_.push_back(words_.place() + ": the TOUR_SECTION is not read; --start takes a tour");
    if (key != "NODE_COORD_SECTION" && key != "EDGE_WEIGHT_SECTION" &&
        key != "DISPLAY_DATA_SECTION" && key != "TOUR_SECTION") {
      words_.fail(
          is_keyword(key)
              ? key + " is not supported, and ignoring it would change the problem"
              : fmt::format("there is no section {}{}", quote(key), suggest(key, keywords())));
    }
    if (size_ == 0 || weight_type_ == nullptr) {
      words_.fail(fmt::format("{} must come before {}",
                              size_ == 0 ? "DIMENSION" : "EDGE_WEIGHT_TYPE", key));
    }
    skip_colon();
    const bool is_matrix = weight_type_->axes == 0;
    if (key == (is_matrix ? "EDGE_WEIGHT_SECTION" : "NODE_COORD_SECTION")) {
      if (instance_) words_.fail(key + " comes a second time");
      instance_ = is_matrix ? read_matrix() : read_points();
    } else if (key == "EDGE_WEIGHT_SECTION") {
      words_.fail("an EDGE_WEIGHT_SECTION needs EDGE_WEIGHT_TYPE: EXPLICIT");
    } else {
      while (parse_number(words_.peek())) words_.take();
    }
  }

  void expect_more(std::size_t done, std::size_t needed, std::string_view things) {
    const std::string_view word = words_.peek();
    if (!word.empty() && !is_keyword(word)) return;
    words_.fail(
        fmt::format("the data ends after {} of the {} {} that DIMENSION {} needs; is the file "
                    "truncated?",
                    done, needed, things, size_));
  }

  double take_weight() {
    const double weight = words_.take_number("a weight");
    if (std::abs(weight) > tour::kMaxArcCost) {
      words_.fail(fmt::format("{:g} is outside ±{:g}; to forbid an arc, write {}", weight,
                              tour::kMaxArcCost, kForbiddenMarker));
    }
    return weight == kForbiddenMarker ? kInfinity : weight;
  }

  tour::Instance read_matrix() {
    if (layout_ == nullptr || layout_->name == "FUNCTION") {
      words_.fail("an EDGE_WEIGHT_FORMAT that names the matrix layout must come first");
    }
    if (size_ > tour::kMaxMatrixNodes) {
      words_.fail(fmt::format("DIMENSION is {}, and a matrix may have at most {} nodes", size_,
                              tour::kMaxMatrixNodes));
    }
    const std::size_t n = size_;
    const bool full = layout_->below && layout_->above;
    const std::size_t needed = full ? n * n : n * (n - 1) / 2 + (layout_->diagonal ? n : 0);
    const auto for_each_entry = [&](const auto& visit) {
      for (std::size_t row = 0; row < n; ++row) {
        const std::size_t first = layout_->below ? 0 : row + (layout_->diagonal ? 0 : 1);
        const std::size_t last = layout_->above ? n : row + (layout_->diagonal ? 1 : 0);
        for (std::size_t column = first; column < last; ++column) visit(row, column);
      }
    };
    std::vector<double> listed;
    listed.reserve(needed);
    for_each_entry([&](std::size_t row, std::size_t column) {
      if (const auto digits = words_.take_digits()) return listed.push_back(*digits);
      expect_more(listed.size(), needed, "weights");
      listed.push_back(row == column ? words_.take_number("a weight") : take_weight());
    });
    if (full) return {tour::Nodes::numbered(size_), std::move(listed)};
    std::vector<double> matrix(n * n, 0);
    auto weight = listed.begin();
    for_each_entry([&](std::size_t row, std::size_t column) {
      matrix[row * n + column] = matrix[column * n + row] = *weight++;
    });
    return {tour::Nodes::numbered(size_), std::move(matrix)};
  }

  tour::Instance read_points() {
    std::map<std::int64_t, Point> by_number;
    while (static_cast<int>(by_number.size()) < size_) {
      expect_more(by_number.size(), size_, "nodes");
      const double number = words_.take_number("a node's number");
      if (number != std::floor(number) || number < 0 || number > 1e15) {
        words_.fail(fmt::format("{} is not a node's number; {} takes a number and {} coordinates",
                                number, weight_type_->name, weight_type_->axes));
      }
      const auto [node, is_new] = by_number.emplace(static_cast<std::int64_t>(number), Point{});
      if (!is_new) words_.fail(fmt::format("node {} comes a second time", node->first));
      for (int axis = 0; axis < weight_type_->axes; ++axis) {
        if (words_.at_line_end()) {
          words_.fail(fmt::format("node {} has {} of its {} coordinates; is the file truncated?",
                                  node->first, axis, weight_type_->axes));
        }
        node->second[axis] = words_.take_number("a coordinate");
        if (std::abs(node->second[axis]) > kFarthest) {
          words_.fail(fmt::format("coordinates must be within ±{:g}", kFarthest));
        }
      }
      if (!words_.at_line_end() && parse_number(words_.peek())) {
        words_.fail(
            fmt::format("{} takes only {} coordinates", weight_type_->name, weight_type_->axes));
      }
    }
    tour::Nodes nodes;
    std::vector<Point> points;
    for (const auto& [number, point] : by_number) {
      nodes.names.push_back(std::to_string(number));
      points.push_back(point);
    }
    return {std::move(nodes), Geometry(weight_type_->rule, std::move(points))};
  }

  static constexpr double kFarthest = 1e9;

  WordStream words_;
  const std::string& file_;
  std::vector<std::string>& notes_;
  int size_ = 0;
  std::string type_;
  std::vector<std::string> fixed_;  ///< two nodes for each edge
  std::string fixed_place_;
  const WeightType* weight_type_ = nullptr;
  const MatrixLayout* layout_ = nullptr;
  std::optional<tour::Instance> instance_;
};

}  // namespace

bool is_tsplib(const std::string& text) {
  WordStream words(text, "");
  for (int line = 0; line < 100; ++line) {
    const std::string key = upper_case(words.take());
    if (key == "DIMENSION" || key == "EDGE_WEIGHT_TYPE" ||
        (is_keyword(key) && words.peek() == ":")) {
      return true;
    }
    words.take_line();
  }
  return false;
}

TourInput read_tsplib(const std::string& text, const std::string& file,
                      std::vector<std::string>& notes) {
  return Reader(text, file, notes).read();
}

std::vector<std::string> read_tsplib_tour(const std::string& text) {
  WordStream words(text, "");
  for (std::string_view word = words.take(); upper_case(word) != "TOUR_SECTION";
       word = words.take()) {
    if (word.empty()) throw InputError("this is neither a JSON result nor a TSPLIB tour");
    words.take_line();
  }
  if (words.peek() == ":") words.take();
  std::vector<std::string> names;
  while (!words.peek().empty() && words.peek() != "-1" && !is_keyword(words.peek())) {
    names.push_back(format_number(words.take_number("a node's number")));
  }
  return names;
}

std::string tsplib_weight_type(DistanceRule rule, bool three_axes) {
  for (const WeightType& type : kWeightTypes) {
    if (type.rule == rule && type.axes >= (three_axes ? 3 : 2)) return std::string(type.name);
  }
  return {};
}

}  // namespace atta::io
