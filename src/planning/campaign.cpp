#include "src/planning/campaign.hpp"

#include <fmt/format.h>

#include "io/results/state_folder.hpp"
#include "io/text/numbers.hpp"
#include "src/islands/collect.hpp"
#include "src/planning/tuning.hpp"

namespace atta::planning {
namespace {

/// A campaign's checkpoint: the root's frame, and one for each other rank that has a part.
class CampaignFile {
 public:
  CampaignFile(const World& world, Team& team, Campaign& campaign, const Settings& settings)
      : world_(world),
        team_(team),
        campaign_(campaign),
        path_(settings.checkpoint),
        folder_(path_, "rank") {}

  /// Collective. The frames are the root's. No rank has more than one in memory at a time.
  std::optional<Failure> load(const std::vector<std::string>& frames) {
    std::optional<Failure> failure;
    const int count = world_.from_root(static_cast<int>(frames.size()));
    for (int index = 0; index < count && !failure; ++index) {
      std::string frame;
      failure =
          world_.attempt([&] { frame = world_.is_root() ? folder_.fetch(frames[index]) : ""; });
      if (failure) break;
      frame = broadcast(world_, std::move(frame));
      failure = world_.attempt([&] {
        if (index > 0) return campaign_.load_part(frame, team_.deal());
        double seconds = 0;
        std::string bytes;
        from_bytes(frame, seconds, bytes);
        campaign_.load(bytes);
        team_.add_earlier_seconds(seconds);
      });
    }
    return failure;
  }

  /// Collective.
  std::optional<Failure> save(const io::CheckpointLabel& label) const {
    if (path_.empty()) return std::nullopt;
    std::string frame;
    auto failure = world_.attempt([&] {
      frame = world_.is_root() ? to_bytes(team_.seconds(), campaign_.save())
                               : campaign_.save_part(team_.deal());
      if (world_.is_root() && world_.size() > 1) folder_.make();
    });
    if (failure) return failure;
    failure = world_.attempt([&] {
      if (!world_.is_root() && frame.size() > io::StateFolder::kLargestStateSent)
        frame = folder_.stow(world_.rank(), std::move(frame));
    });
    if (failure) return failure;
    std::vector<std::string> frames = gather(world_, std::move(frame));
    return world_.attempt([&] {
      if (!world_.is_root()) return;
      std::erase(frames, "");
      io::write_checkpoint(path_, label, frames);
      folder_.keep_only(frames);
      folder_.remove_if_empty();
    });
  }

 private:
  const World& world_;
  Team& team_;
  Campaign& campaign_;
  std::string path_;
  io::StateFolder folder_;
};

}  // namespace

CampaignEnd run_campaign(const World& world, Team& team, Campaign& campaign,
                         const Settings& settings, const io::CheckpointLabel& label,
                         const std::vector<std::string>& resumed,
                         const std::function<void()>& on_step) {
  CampaignFile file(world, team, campaign, settings);
  if (auto failure = file.load(resumed)) return {.failure = std::move(failure)};

  CampaignEnd end{.has_begun = true};
  std::optional<Failure> unsaved;
  end.failure = Failure::of([&] {
    try {
      for (double saved_at = team.seconds(); !campaign.is_finished() && !unsaved;) {
        campaign.step(team);
        if (world.is_root()) on_step();
        if (settings.checkpoint.empty() || team.seconds() < saved_at + settings.checkpoint_every)
          continue;
        unsaved = file.save(label);
        team.meet();
        saved_at = team.seconds();
      }
    } catch (const Halted&) {
      end.signalled = true;
    }
  });
  if (!unsaved) unsaved = file.save(label);
  if (!end.failure) end.failure = unsaved;
  campaign.hand_in(world);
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
