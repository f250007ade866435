// The one place where numbers change their unit.
#pragma once

#include <map>
#include <optional>
#include <string>
#include <vector>

#include "io/text/faults.hpp"
#include "io/units/unit.hpp"

namespace atta::io {

/// Dividing last keeps 100,000 kg at exactly 100 t.
struct Factor {
  double times = 1;
  double over = 1;

  double operator()(double value) const { return value * times / over; }
  bool is_one() const { return times == over; }
};

/// The units that one input is solved in. For each dimension it is the first that a column states,
/// so the demand is read first.
class UnitSystem {
 public:
  /// A column, or a parameter.
  struct Use {
    std::string place;
    Measure measure;
    std::string scale_key;        ///< empty for a parameter
    std::optional<double> scale;  ///< the value of that key
  };

  /// The faults must outlive this.
  explicit UnitSystem(Faults& faults) : faults_(&faults) {}

  /// What the problem or the user has settled, so that a number without a unit has this one. A
  /// unit of quantity that no column's converts into is only a label.
  void settle(Dimension dimension, const UnitWord& word, const std::string& place);

  /// Adds a doubt if the unit does not convert.
  Factor factor(const Use& use, const Unit& unit);
  void note_currency(const UnitWord& currency, const std::string& place, const std::string& advice);

  /// Null until a column states one.
  const UnitWord* base(Dimension dimension) const;

  /// Adds a doubt for each use without a unit, where those that have one differ.
  void finish();

 private:
  struct Stated {
    UnitWord word;
    std::string place;
  };
  struct Account {
    std::optional<Stated> base;
    std::optional<Stated> other;         ///< the first that differs
    std::optional<Stated> other_amount;  ///< likewise among quantities, as against costs
    bool is_settled = false;
    bool is_used = false;
    std::vector<Use> bare;
  };

  /// The sizes of the word and of the base. Nothing if it does not convert.
  std::optional<Factor> to_base(Dimension dimension, const UnitWord* word, const Use& use);
  Factor by_scale(const Use& use, const Unit& unit, std::optional<Factor> by_unit);

  Faults* faults_;
  std::map<Dimension, Account> accounts_;
  std::vector<Stated> currencies_;
};

}  // namespace atta::io
