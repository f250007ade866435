#pragma once

#include <memory>
#include <set>

#include "src/studies/case_grid.hpp"
#include "src/studies/study_head.hpp"

namespace atta {

/// One combination of the values that a study varies.
struct Case {
  io::Attributes varied;  ///< as the study names them
  std::string input;
  std::vector<io::ScenarioChange> changes;
  Settings settings;
};

/// A sweep's file. Runs are numbered from 0 through each case's seeds in turn.
class Study {
 public:
  inline static const std::vector<std::string> kRefusedOptions{"start", "baseline"};

  /// Reads every input and checks every case. Throws InputError.
  Study(const std::filesystem::path& file, const Flags& flags, io::Remarks& remarks);
  Study(const Study&) = delete;
  Study& operator=(const Study&) = delete;

  /// What the cases have in common, the outputs among it.
  const Settings& shared() const { return head_.settings; }
  int cases() const { return grid_.size(); }
  Case case_at(int index) const;
  /// The first case with the same input and changes.
  int scenario_of(int index) const { return scenarios_.at(index); }
  const std::set<std::string>& inputs() const { return inputs_; }
  std::set<std::string> problems() const;
  /// Those that any case asks for.
  const std::set<Backend>& backends() const { return backends_; }

  int runs() const { return cases() * static_cast<int>(seeds_.size()); }
  int case_of(int run) const { return run / static_cast<int>(seeds_.size()); }
  std::uint64_t seed_of(int run, const Case& own) const;

  bool cooperates() const { return cooperates_; }
  /// Runs that may cooperate differ in their scenario alone.
  int group_of(int run) const {
    return networks_[case_of(run)] * static_cast<int>(seeds_.size()) +
           run % static_cast<int>(seeds_.size());
  }
  /// The varied keys that are a planner's decisions, such as "set.max_open".
  const std::set<std::string>& decisions() const { return decisions_; }
  bool has_regret() const { return has_regret_; }

  /// Lasts until the next call.
  const io::Model& model_of(const Case& wanted);
  /// Changes with anything that changes a run's result.
  const io::Fingerprint& fingerprint() const { return fingerprint_; }
  /// Changes with the inputs and the scenarios only.
  const io::Fingerprint& scenario_fingerprint() const { return scenario_fingerprint_; }
  /// "alpha=2 scale.demand=1.5"
  static std::string label(const Case& shown);

 private:
  void read_seeds(const io::TomlValue* seeds);
  void check_cases(io::Remarks& remarks);
  void find_decisions();
  void choose_regret(const io::TomlValue* wanted, io::Remarks& remarks);
  const io::Model& base_model(const Case& wanted, io::Remarks& remarks);

  StudyHead head_;
  CaseGrid grid_;
  std::set<std::string> inputs_;
  std::set<Backend> backends_;
  std::set<std::string> decisions_;
  std::vector<int> scenarios_;
  std::vector<int>
      networks_;  ///< if it cooperates, the first case with the same input and settings
  std::vector<std::uint64_t> seeds_;  ///< offsets from a case's own seed unless they are listed
  bool seeds_listed_ = false;
  bool cooperates_ = false;
  bool has_regret_ = false;
  io::Fingerprint fingerprint_;
  io::Fingerprint scenario_fingerprint_;
  std::map<std::string, std::unique_ptr<io::Model>> base_models_;
  std::pair<std::string, std::unique_ptr<io::Model>> last_scenario_;
};

}  // namespace atta
