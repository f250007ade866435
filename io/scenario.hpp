#pragma once

#include <functional>
#include <optional>
#include <set>
#include <string>
#include <vector>

#include "colonies/core/random.hpp"
#include "io/input_columns.hpp"

namespace atta::io {

/// `scale.NAME`, `set.NAME`, or one period's `drift.NAME` in a study.
struct ScenarioChange {
  enum Kind { kSet, kScale, kDrift };

  Kind kind = kScale;
  std::string name;   ///< a drift without one is of the problem's main quantity
  double value = 0;   ///< of a drift, the deviation of its logarithm
  std::string place;  ///< where it was given
  StreamKey stream;   ///< of a drift
  std::optional<Selector> selector;

  /// From a name such as "demand" or "demand[region=West]". Throws InputError.
  static ScenarioChange of(Kind kind, const std::string& target, double value, std::string place);
  /// Whether it changes what a planner decides, such as `max_open`, and not what may happen.
  bool is_decision() const;
};

/// A parameter or a column, as a model shows it. A change means the column if it has its name or
/// heading, or is "TABLE.COLUMN". The other names count where no table has such a column.
struct Quantity {
  Quantity(const char* parameter) : column(parameter), names{parameter} {}
  Quantity(std::string own_table, const std::string& own_column)
      : Quantity(std::move(own_table), own_column, {own_column}) {}
  Quantity(std::string own_table, std::string own_column, std::vector<std::string> other_names)
      : table(std::move(own_table)), column(std::move(own_column)), names(std::move(other_names)) {}

  std::string table;
  std::string column;
  std::vector<std::string> names;
};

struct Range {
  double least = 0;
  double most = 1e15;
};

/// Applies changes to the values that a model shows it. Throws InputError for a value that is set
/// or scaled out of its range; one that drifts stops at the end.
class Scenario {
 public:
  /// The columns must outlive this.
  Scenario(std::vector<ScenarioChange> changes, const InputColumns& columns);

  const InputColumns& columns() const { return columns_; }

  /// A model calls this first.
  void name_main_quantity(const std::string& name);

  /// Adjusts a parameter, in the order of the changes.
  void adjust(const Quantity& quantity, double& value, Range range = {});
  /// One that may be absent; it can then be set, but not scaled.
  void adjust(const Quantity& quantity, std::optional<double>& value, Range range = {});

  /// Likewise a column. `key_of` gives the `row_key` for a row's index.
  template <class Rows, class Field, class KeyOf>
  void adjust_all(const Quantity& quantity, Rows&& rows, Field field, const KeyOf& key_of,
                  Range range = {}) {
    const std::vector<Step> steps = steps_for(quantity);
    for (std::size_t row = 0; !steps.empty() && row < rows.size(); ++row)
      apply(steps, std::invoke(field, rows[row]), range, key_of(row));
  }

  /// These three are for a part of the cost, which cannot be set.
  double scale(const char* name);
  double drift(const std::string& name, std::uint64_t row) const;
  double factor(const char* name) { return scale(name) * drift(name, 0); }

  bool touches(const Quantity& quantity);
  bool has(ScenarioChange::Kind kind, const std::string& name) const;

  /// Refuses a change that has reached no number.
  void finish() const;

 private:
  enum class Reach { kNothing, kAName, kItsColumns, kANumber };
  /// A change, as it applies to one quantity.
  struct Step {
    std::size_t change;
    std::optional<RowKeys> rows;
    bool zero_is_given;  ///< and does not stand for an absent column
  };

  bool means(const ScenarioChange& change, const Quantity& quantity) const;
  std::vector<Step> steps_for(const Quantity& quantity);
  void apply(const std::vector<Step>& steps, double& value, Range range, std::uint64_t row);
  void apply(const std::vector<Step>& steps, std::optional<double>& value, Range range,
             std::uint64_t row);

  std::vector<ScenarioChange> changes_;
  std::vector<Reach> reaches_;  ///< by change
  const InputColumns& columns_;
  std::set<std::string> known_;
};

}  // namespace atta::io
