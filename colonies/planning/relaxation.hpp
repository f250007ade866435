// The bound of a plan or a design. Each node is a situation with a weight, and has its own
// Lagrangian relaxation (see SiteDual). A subclass ties the nodes' sites together.
//
// One deflected subgradient ascent moves all multipliers, with steps that shrink like 1 /
// iteration. Its iterates zigzag, so the bound is proved at their running mean (Polyak and Juditsky
// 1992). The team deals out the nodes, and a node's multipliers may be known to its rank alone.
#pragma once

#include <vector>

#include "colonies/planning/situation.hpp"
#include "colonies/planning/team.hpp"
#include "colonies/siting/siting_batch.hpp"

namespace atta::planning {

class Relaxation {
 public:
  using Table = std::vector<std::vector<double>>;  ///< by node

  /// Where the ascent is, and its running mean.
  struct Iterate {
    Table now;
    Table mean;

    void blend(int node, int age);

    template <class Archive>
    void serialize(Archive& archive, unsigned /*version*/) {
      archive& now& mean;
    }
  };

  /// All that changes.
  struct State {
    std::vector<double> weights;
    Iterate multipliers;
    Iterate surcharges;  ///< in a plan
    int binding = -1;    ///< in a design: the scenario whose rules and demand the sites must meet
    Table openness;      ///< how often each site was open lately; in a design, one row for all
    std::vector<Cut> cuts;
    double bound = 0;             ///< proved
    double highest = -kInfinity;  ///< these four are for the present weights
    double length = 0;            ///< a running mean of the direction's squared length
    int age = 0;
    int age_at_gain = 0;
    int iterations = 0;

    template <class Archive>
    void serialize(Archive& archive, unsigned /*version*/) {
      archive& weights& multipliers& surcharges& binding& openness& cuts& bound& highest& length&
          age& age_at_gain& iterations;
    }
  };

  virtual ~Relaxation() = default;

  int nodes() const { return static_cast<int>(situation_of_.size()); }
  int sites() const { return static_cast<int>(state.openness[0].size()); }
  int situation_of(int node) const { return situation_of_[node]; }
  bool has_converged() const;

  /// Collective. One batch of iterations, which aims at `goal` if that is finite, and ends early at
  /// `end` on the team's clock.
  void ascend(Team& team, double goal, double end);
  /// Says what the best choice so far rests on, by situation.
  virtual void reweigh(const std::vector<double>& /*weights*/) {}

  struct NodeState {
    int node = 0;
    std::vector<double> multipliers;
    std::vector<double> mean_multipliers;
    Cut cut;

    template <class Archive>
    void serialize(Archive& archive, unsigned /*version*/) {
      archive& node& multipliers& mean_multipliers& cut;
    }
  };
  std::vector<NodeState> part(Deal deal) const;
  /// Keeps the nodes of this deal.
  void take(std::vector<NodeState> part, Deal deal);

  State state;

 protected:
  /// What a node says in one iteration.
  struct Report {
    double value = 0;
    double length = 0;       ///< of its multipliers' last direction
    double site_length = 0;  ///< that of one site's share of the demand
    Design open;
    Cut cut;
    std::vector<double> multipliers;  ///< these two at the end of a batch
    std::vector<double> mean_multipliers;

    template <class Archive>
    void serialize(Archive& archive, unsigned /*version*/) {
      archive& value& length& site_length& open& cut& multipliers& mean_multipliers;
    }
  };

  /// The situations must outlive this. A subclass adds its nodes, and then starts, with the
  /// number of choices of sites that they make.
  explicit Relaxation(const std::vector<Situation>& situations) : situations_(situations) {}
  int add_node(int situation);
  void start(int sites, int choices);
  const Situation& situation(int node) const { return situations_[situation_of(node)]; }

  /// Null, or one whose members are this rank's nodes. It knows of no charges.
  virtual BatchAscent* rough_ascent() const { return nullptr; }
  /// What each node adds to the sites' fixed costs.
  virtual Table charges(bool is_proof) const = 0;
  struct Whole {
    double value = 0;
    double length = 0;  ///< the nodes', by their weights
  };
  /// Collective. Has `step` fill the reports of this rank's nodes, and joins those of all. Then the
  /// reports must hold the chosen sites, for this rank's nodes and for the rows of the openness.
  virtual Whole join(Team& team, const std::function<void()>& step, std::vector<Report>& reports,
                     bool is_proof) = 0;
  /// Moves the ties' own multipliers, if there are any.
  virtual void move_ties(const std::vector<Report>& /*reports*/, double /*stride*/,
                         bool /*is_first*/) {}

 private:
  Report step_node(int node, SiteDual& dual, const Design* open, double stride,
                   const std::vector<double>& charges, int iteration, bool is_proof);
  bool is_rough() const;
  void ascend_roughly(Team& team, double goal, double end);
  double learn(const std::vector<Report>& reports, Whole whole, double goal, bool is_first);
  void keep(std::vector<Report> reports, double value, double goal);

  const std::vector<Situation>& situations_;
  std::vector<int> situation_of_;
};

}  // namespace atta::planning
