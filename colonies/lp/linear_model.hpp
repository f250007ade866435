#pragma once

#include <cstdint>
#include <limits>
#include <span>
#include <string>
#include <utility>
#include <vector>

namespace atta::lp {

/// An index among a model's columns.
using Variable = int;

struct Term {
  double coefficient;
  Variable variable;
};
/// No variable comes twice.
using Sum = std::vector<Term>;

enum class Relation : std::uint8_t { kAtMost, kEqual, kAtLeast };

/// A mixed-integer linear model that minimises a cost. No variable is negative.
class LinearModel {
 public:
  struct Column {
    std::string name;
    double cost;
    bool is_whole = false;
    double lower = 0;  ///< above 0 only with an upper bound
    double upper = std::numeric_limits<double>::infinity();

    bool is_binary() const { return is_whole && lower == 0 && upper == 1; }
  };
  struct Row {
    std::string name;
    Relation relation;
    double limit;
  };

  Variable add(Column column) {
    columns_.push_back(std::move(column));
    return static_cast<Variable>(columns_.size()) - 1;
  }
  Variable add_continuous(std::string name, double cost) { return add({std::move(name), cost}); }
  Variable add_binary(std::string name, double cost) {
    return add({std::move(name), cost, true, 0, 1});
  }

  void require(std::string name, const Sum& sum, Relation relation, double limit) {
    rows_.push_back({std::move(name), relation, limit});
    terms_.insert(terms_.end(), sum.begin(), sum.end());
    starts_.push_back(terms_.size());
  }

  /// Users' names go into comments only, since the formats allow few characters.
  void comment(std::string text) { comments_.push_back(std::move(text)); }

  const std::vector<Column>& columns() const { return columns_; }
  const std::vector<Row>& rows() const { return rows_; }
  std::span<const Term> terms(std::size_t row) const {
    return std::span(terms_).subspan(starts_[row], starts_[row + 1] - starts_[row]);
  }
  const std::vector<std::string>& comments() const { return comments_; }

 private:
  std::vector<Column> columns_;
  std::vector<Row> rows_;
  std::vector<Term> terms_;  ///< row by row
  std::vector<std::size_t> starts_{0};
  std::vector<std::string> comments_;
};

}  // namespace atta::lp
