// The search that plans and designs share. It keeps a pool of designs, from which the objective
// takes the best choice: a policy, or one design. See `step` for a round.
#pragma once

#include <array>
#include <functional>
#include <optional>
#include <vector>

#include "colonies/core/parameters.hpp"
#include "colonies/core/stop_rules.hpp"
#include "colonies/planning/design_drawing.hpp"
#include "colonies/planning/enumeration.hpp"
#include "colonies/planning/trial.hpp"

namespace atta::planning {

class DesignSearch {
 public:
  /// Runs a colony on a situation, given a design that is in use, if there is one yet.
  using Proposer = std::function<std::optional<Design>(int situation, const Design* before, Random&,
                                                       const Deadline&)>;

  struct Setup {
    const std::vector<Situation>& situations;
    const Objective& objective;
    std::unique_ptr<Relaxation> relaxation;
    Proposer propose;
    Parameters parameters;
    StopRules stop;  ///< iterations are rounds, and the seconds are on the team's clock
    /// False if the objective only guides the search, so that its least value bounds nothing.
    bool is_exact = true;
    /// The situations whose sitings this rank has, beside the first: all, or those that the team
    /// deals to it.
    Deal held;
    Batch* batch = nullptr;
  };

  /// What it is given must outlive it.
  explicit DesignSearch(Setup setup);
  DesignSearch(const DesignSearch&) = delete;
  DesignSearch& operator=(const DesignSearch&) = delete;

  /// Puts a design into the pool.
  void seed(const Design& design) { add_designs(state_.pool, {design}); }

  /// Collective. Does one part of the work. If it throws, the search is as it was before.
  void step(Team& team);
  bool is_finished() const { return state_.stage == kFinished; }

  CostBook& book() { return book_; }
  const CostBook& book() const { return book_; }
  /// The pool, with the costs that are known.
  Options options() const { return book_.known(state_.pool); }
  /// Infinite without a choice that serves all situations.
  double best() const { return state_.unserved == 0 ? state_.value : kInfinity; }
  double bound() const;
  bool is_proved() const;
  std::int64_t rounds() const { return state_.rounds; }
  /// The round, the seconds, the best value and the bound.
  using TraceRow = std::array<double, 4>;
  /// After each round that changed either of the last two.
  const std::vector<TraceRow>& trace() const { return state_.trace; }

  template <class Archive>
  void serialize(Archive& archive, unsigned /*version*/) {
    archive& state_& book_& estimates_& setup_.relaxation->state;
  }
  /// What only this rank of a team has, and so is not in another's archive.
  std::string save_part(Deal deal) const;
  /// After the root's archive, each rank takes the parts of all others, of however many.
  void load_part(const std::string& bytes, Deal deal);

 private:
  enum Phase { kBounding, kSearching, kPolishing, kFinished };

  struct State {
    Phase stage = kBounding;
    std::vector<Design> pool;    ///< the newest first
    std::vector<Design> chosen;  ///< those of the best choice
    std::vector<double> trails;
    double unserved = kInfinity;
    double value = kInfinity;
    double enumerated_bound = 0;
    std::int64_t rounds = 0;
    std::int64_t last_gain = 0;    ///< these two are rounds
    std::int64_t last_change = 0;  ///< of the chosen designs
    int polishes = 0;
    double start = -1;  ///< on the team's clock
    double seconds_bounding = 0;
    double seconds_polishing = 0;
    std::vector<TraceRow> trace;

    template <class Archive>
    void serialize(Archive& archive, unsigned /*version*/) {
      archive& stage& pool& chosen& trails& unserved& value& enumerated_bound& rounds& last_gain&
          last_change& polishes& start& seconds_bounding& seconds_polishing& trace;
    }
  };

  void round(Team& team);
  void raise_bound(Team& team);
  void send_colonies(Team& team);
  bool send_ants(Team& team);
  void run_trials(Team& team, const Forecast& forecast, std::vector<Trial> trials);
  void realise(Team& team);
  /// Collective.
  void cost(Team& team, std::vector<Request> requests, double end);
  void enumerate(Team& team);
  bool polish(Team& team, bool by_forecast, int most_effort);
  void finish_polishing(Team& team);
  void take_stock(const Team& team);

  Forecast forecast() const { return {book_, estimates_, state_.pool}; }
  Options forecast_options() const { return forecast().options(state_.pool); }
  using Cuts = std::vector<std::vector<const Cut*>>;  ///< by situation
  Cuts cuts_of(const std::vector<Design>& designs) const;
  /// Collective. Adds those that are missing.
  void add_floors(Team& team, const Cuts& cuts, std::vector<Design> designs,
                  Trial::Floors& floors) const;
  int effort_allowed() const;
  /// How many costings a wave should have.
  std::size_t wave_size() const;
  /// On the team's clock.
  double time_at(double share) const;
  bool is_due(const Team& team, double spent, double share) const;
  bool is_time_to_stop(const Team& team) const;
  Random stream(int ant) const;

  Setup setup_;
  CostBook book_;
  CostBook estimates_;
  DesignDrawing drawing_;
  std::optional<Enumeration> enumeration_;
  State state_;
};

}  // namespace atta::planning
