#pragma once

#include <map>
#include <memory>
#include <string>
#include <vector>

#include "colonies/siting/siting.hpp"
#include "src/studies/study_head.hpp"

namespace atta {

/// The file of a design for many scenarios.
class DesignStudy {
 public:
  inline static const std::vector<std::string> kRefusedOptions{
      "start", "baseline", "keep", "target", "exchange", "exchange_every", "topology", "blend"};

  struct Scenario {
    std::string name;
    double probability = 0;
    std::string input;
    std::vector<io::ScenarioChange> changes;
  };

  /// Reads every input and checks every listed scenario. Throws InputError.
  DesignStudy(const std::filesystem::path& file, const Flags& flags, io::Remarks& remarks);

  const Settings& settings() const { return head_.settings; }
  bool has_default_stop() const { return has_default_stop_; }
  std::string problem() const { return models_.begin()->second->problem().kind(); }
  /// Of all the inputs.
  const std::vector<std::string>& site_names() const { return site_names_; }
  /// "expected", "worst" or "cvar".
  const std::string& criterion() const { return criterion_; }
  /// The share of the probability that the objective is the mean of: 1 for expected, and 0 for
  /// worst.
  double tail() const { return tail_; }
  bool is_sampled() const { return samples_ > 0; }
  /// Changes with anything that changes the result.
  const io::Fingerprint& fingerprint() const { return fingerprint_; }

  const std::vector<Scenario>& listed() const { return listed_; }
  /// Those that the design is chosen for: the listed ones, or the samples.
  int size() const { return is_sampled() ? samples_ : static_cast<int>(listed_.size()); }
  /// The most of any scenario.
  double lanes() const { return lanes_; }
  /// That of all scenarios, or null.
  const BatchMethod* batch_method() const { return batch_method_; }
  /// With samples, any larger index gives a fresh one.
  Scenario scenario(int index) const;
  std::shared_ptr<const io::Model> model(const Scenario& scenario) const;

 private:
  void read_design(const io::TomlValue& table);
  void read_scenarios(const io::TomlValue* list);
  void check_scenarios(io::Remarks& remarks);

  StudyHead head_;
  bool has_default_stop_ = false;
  std::string criterion_ = "expected";
  double tail_ = 1;
  int samples_ = 0;
  double lanes_ = 0;
  const BatchMethod* batch_method_ = nullptr;
  std::vector<io::ScenarioChange> noise_;
  std::vector<Scenario> listed_;
  std::map<std::string, std::shared_ptr<const io::Model>> models_;  ///< by input
  std::vector<std::string> site_names_;
  io::Fingerprint fingerprint_;
};

}  // namespace atta
