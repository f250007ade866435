#pragma once

#include <functional>
#include <optional>
#include <string>

#include "colonies/planning/design_search.hpp"
#include "colonies/planning/team.hpp"
#include "io/results/checkpoint_file.hpp"
#include "io/results/data_table.hpp"
#include "src/islands/world.hpp"
#include "src/setup/settings.hpp"

namespace atta::planning {

/// Work that a team does in steps, between any two of which it can be saved.
class Campaign {
 public:
  virtual ~Campaign() = default;

  /// Collective. If it throws, the work is as it was before.
  virtual void step(Team& team) = 0;
  virtual bool is_finished() const = 0;
  /// For a line of progress.
  virtual std::string describe() const = 0;

  /// The root saves, and every rank loads that.
  virtual std::string save() const = 0;
  virtual void load(const std::string& bytes) = 0;
  /// Each other rank saves what only it has, if anything. Every rank then loads all those parts.
  virtual std::string save_part(Deal /*deal*/) const { return ""; }
  virtual void load_part(const std::string& /*bytes*/, Deal /*deal*/) {}

  /// Collective, after the last step. Brings to the root what it needs for the results.
  virtual void hand_in(const World& /*world*/) {}
};

struct CampaignEnd {
  bool has_begun = false;  ///< or else its checkpoint could not be loaded
  bool signalled = false;
  std::optional<Failure> failure;  ///< known on the root
};

/// Collective. Takes the steps, and saves them as the settings say. `resumed` is the root's frames
/// from a checkpoint, if it has any. `on_step` is called on the root.
CampaignEnd run_campaign(const World& world, Team& team, Campaign& campaign,
                         const Settings& settings, const io::CheckpointLabel& label,
                         const std::vector<std::string>& resumed,
                         const std::function<void()>& on_step);

/// The settings' rules for a search of designs that must end at this share of the time.
StopRules search_rules(const Settings& settings, bool has_default_stop, double share);

/// The table "search".
io::DataTable trace_of(const DesignSearch& search);

/// "round 3  best 12  bound 11"
std::string describe_search(std::int64_t rounds, double best, double bound);

}  // namespace atta::planning
