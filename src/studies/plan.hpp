#pragma once

#include <memory>

#include "src/studies/study_head.hpp"

namespace atta {

struct PlanState {
  std::string name;
  std::string input;
  std::vector<io::ScenarioChange> changes;
  std::vector<io::ScenarioChange> drifts;    ///< of one period, without their streams
  std::vector<std::pair<int, double>> next;  ///< states and their probabilities, all above 0
  io::SwitchingPrices prices;                ///< of the changes that are made in this state
};

/// A multi-period plan's file.
class Plan {
 public:
  inline static const std::vector<std::string> kRefusedOptions{"start", "baseline", "keep",
                                                               "target"};

  /// Reads every input and checks every state. Throws InputError.
  Plan(const std::filesystem::path& file, const Flags& flags, io::Remarks& remarks);

  const Settings& settings() const { return head_.settings; }
  const std::vector<PlanState>& states() const { return states_; }
  int periods() const { return periods_; }
  int paths() const { return paths_; }
  double discount() const { return discount_; }
  bool warm_start() const { return warm_start_; }
  double reassign_price() const { return prices_.reassign; }
  bool has_sites() const { return !site_names_.empty(); }
  /// Of all states' inputs.
  const std::vector<std::string>& site_names() const { return site_names_; }
  bool has_site_prices() const { return has_site_prices_; }
  bool has_switching_costs() const {
    return has_site_prices_ || prices_.open + prices_.close + prices_.reassign > 0;
  }
  /// What the file asks for. It makes a difference only with site prices.
  bool look_ahead() const { return look_ahead_; }
  bool has_default_stop() const { return has_default_stop_; }
  /// Today's open sites; nothing if period 0 pays for no change.
  const std::optional<io::Layout>& initial() const { return initial_; }
  /// The states that may follow one in a period, with their probabilities.
  std::vector<std::pair<int, double>> successors(int period, int state) const;
  int first_state() const { return sequence_.empty() ? start_ : sequence_.front(); }
  /// Whether any state drifts.
  bool drifts() const;
  /// Whether all paths are the same.
  bool is_certain() const;
  std::string problem() const { return models_.begin()->second->problem().kind(); }
  bool has_front() const { return models_.begin()->second->problem().has_front(); }
  /// Changes with anything that changes a path's result.
  const io::Fingerprint& fingerprint() const { return fingerprint_; }

  /// The state of each period.
  std::vector<int> path(int index) const;
  /// With the state's changes, and no drift.
  std::shared_ptr<const io::Model> model_of_state(int state) const;
  /// With the state's changes, and all the drift since period 0.
  std::shared_ptr<const io::Model> model(int path_index, int period) const;

 private:
  int state_named(const io::TomlValue& where, const std::string& name) const;
  void read_states(const io::TomlValue* table);
  void read_next(const io::TomlValue& table, PlanState& state) const;
  void read_course(const io::TomlValue& table);
  void read_prices(const io::TomlValue& table);
  void check_states(io::Remarks& remarks);
  void read_site_prices(const std::vector<std::shared_ptr<const io::Model>>& models);
  std::set<int> sites_listed(const io::TomlValue& list) const;
  void read_initial_sites(const io::TomlValue* given);

  StudyHead head_;
  std::vector<PlanState> states_;
  std::vector<int> sequence_;  ///< if it is listed
  int start_ = 0;
  int periods_ = 0;
  int paths_ = 1;
  double discount_ = 1;
  bool warm_start_ = true;
  bool look_ahead_ = true;
  bool has_default_stop_ = false;
  bool has_site_prices_ = false;
  std::vector<std::string> site_names_;
  std::optional<io::Layout> initial_;
  io::SwitchingPrices prices_;
  std::map<std::string, std::shared_ptr<const io::Model>> models_;  ///< by input
  io::Fingerprint fingerprint_;
};

}  // namespace atta
