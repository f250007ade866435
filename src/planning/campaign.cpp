#include "src/planning/campaign.hpp"

#include <fmt/format.h>

#include "io/text/numbers.hpp"
#include "src/islands/collect.hpp"
#include "src/planning/tuning.hpp"

namespace atta::planning {

CampaignEnd run_campaign(const World& world, Team& team, Campaign& campaign,
                         const Settings& settings, const io::CheckpointLabel& label,
                         const std::vector<std::string>& resumed,
                         const std::function<void()>& on_step) {
  if (const std::string frame = broadcast(world, resumed.empty() ? "" : resumed.front());
      !frame.empty()) {
    double seconds = 0;
    std::string bytes;
    from_bytes(frame, seconds, bytes);
    campaign.load(bytes);
    team.add_earlier_seconds(seconds);
  }
  const auto save = [&] {
    if (settings.checkpoint.empty() || !world.is_root()) return 0;
    io::write_checkpoint(settings.checkpoint, label, {to_bytes(team.seconds(), campaign.save())});
    return 0;
  };

  CampaignEnd end;
  bool is_unsaved = false;
  end.failure = Failure::of([&] {
    try {
      for (double saved_at = team.seconds(); !campaign.is_finished();) {
        campaign.step(team);
        if (world.is_root()) on_step();
        if (settings.checkpoint.empty() || team.seconds() < saved_at + settings.checkpoint_every)
          continue;
        is_unsaved = true;
        team.spread<int>(1, [&](int /*task*/) { return save(); });
        is_unsaved = false;
        saved_at = team.seconds();
      }
    } catch (const Halted&) {
      end.signalled = true;
    }
  });
  if (end.failure && is_unsaved) return end;
  if (const auto failure = Failure::of(save); failure && !end.failure) end.failure = failure;
  return end;
}

StopRules search_rules(const Settings& settings, bool has_default_stop, double share) {
  StopRules stop = settings.stop;
  if (stop.seconds) *stop.seconds *= share;
  if (has_default_stop) stop.stall = kDefaultStall;
  return stop;
}

io::DataTable trace_of(const DesignSearch& search) {
  using Row = DesignSearch::TraceRow;
  io::DataTable table{"search"};
  table
      .add("round", search.trace(),
           [](const Row& row) { return static_cast<std::int64_t>(row[0]); })
      .add("seconds", search.trace(), [](const Row& row) { return row[1]; })
      .add("best", search.trace(), [](const Row& row) { return io::or_missing(row[2]); })
      .add("bound", search.trace(), [](const Row& row) { return io::or_missing(row[3]); });
  return table;
}

std::string describe_search(std::int64_t rounds, double best, double bound) {
  const auto shown = [](double cost) { return cost < kInfinity ? io::rounded(cost, 8) : "none"; };
  return fmt::format("round {}  best {}  bound {}", rounds, shown(best), shown(bound));
}

}  // namespace atta::planning
