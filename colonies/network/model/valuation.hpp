#pragma once

#include <vector>

#include "colonies/network/model/plan.hpp"
#include "colonies/network/model/program.hpp"

namespace atta::network {

/// Values for a Program's columns.
struct Valuation {
  struct Value {
    int column = 0;
    double value = 0;

    template <class Archive>
    void serialize(Archive& archive, unsigned /*version*/) {
      archive& column& value;
    }
  };

  double cost = kInfinity;    ///< infinite if it is not feasible
  std::vector<Value> values;  ///< those that are not 0, by column

  double operator[](int column) const;

  template <class Archive>
  void serialize(Archive& archive, unsigned /*version*/) {
    archive& cost& values;
  }
};

/// Adds up the values for one column, lowers each gate but the sites to what its arcs need, and
/// costs the result. A site that is not free must have its value.
Valuation make_valuation(const Program& program, std::vector<Valuation::Value> values);

/// The open sites alone, as a base for a plan.
Valuation with_sites(const Program& program, std::span<const Status> statuses);

/// Of each row.
std::vector<double> activities(const Program& program, std::span<const Valuation::Value> values);

OpenFlags open_sites(const Network& network, const Program& program, const Valuation& valuation);

Plan to_plan(const Network& network, const Program& program, const Valuation& valuation);
/// It is infeasible if the plan is, or moves goods for nothing.
Valuation to_valuation(const Network& network, const Program& program, const Plan& plan);

}  // namespace atta::network
