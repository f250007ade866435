#include "colonies/purchasing/search/waves.hpp"

#include <atomic>
#include <map>

#include "colonies/core/parallel.hpp"
#include "colonies/core/warp.hpp"

namespace atta::purchasing {
namespace {

using HostAnt = SupplierAnt<HostWarp>;

struct HostUrn {
  const Attraction& attraction;
  OpenSet open;

  void fill() { open.reset(attraction.table().width()); }
  void remove(int supplier) { open.close(supplier); }
  int draw(int row, Random& random) const {
    return attraction.choose_one(Selection::kRoulette, row, open, random);
  }
};

void read_record(const MarketView& market, const std::vector<WaveResult>& waves, Winner& winner) {
  const WaveResult& wave = *std::find_if(waves.rbegin(), waves.rend(), [&](const WaveResult& own) {
    return own.first_ant <= winner.ant;
  });
  const std::size_t size = HostAnt::record_size(market.suppliers);
  const std::uint32_t* record = &wave.records.at((winner.ant - wave.first_ant) * size);
  winner.row = static_cast<int>(record[0]);
  for (int supplier = 0; supplier < market.suppliers; ++supplier) {
    if ((record[1 + supplier / 32] >> supplier % 32 & 1) != 0) winner.suppliers.push_back(supplier);
  }
}

}  // namespace

WaveResult run_on_host(const MarketView& market, const Attraction& attraction, const Wave& wave,
                       const std::vector<Claim>& to_beat, int threads, const Deadline& deadline) {
  struct Desk {
    HostUrn urn;
    std::vector<Cents> cents;
    std::vector<int> ints;
  };
  std::vector<Desk> desks(threads, {{attraction}});
  WaveResult result{wave.first_ant, 0, to_beat};
  result.records.resize(static_cast<std::size_t>(wave.ants) *
                        HostAnt::record_size(market.suppliers));
  const HostAnt ant{market, wave, to_beat.data(), result.claims.data(), result.records.data()};
  std::atomic<int> ants_run = 0;
  const auto walk = [&](int index, int thread) {
    if (index > 0 && deadline.expired()) return;
    Desk& desk = desks[thread];
    desk.cents.resize(HostAnt::cents_needed(market));
    desk.ints.resize(HostAnt::ints_needed(market));
    ant.walk(index, desk.urn, desk.cents.data(), desk.ints.data());
    ++ants_run;
  };
  parallel_for(threads, wave.ants, walk);
  result.ants_run = ants_run;
  return result;
}

std::vector<Winner> winners_of(const MarketView& market, const std::vector<Claim>& to_beat,
                               const std::vector<WaveResult>& waves) {
  std::map<int, Winner> by_ant;
  for (const MarketView::Order& order : std::span(market.orders, market.order_count)) {
    Claim leading = claim_of(order.funds + 1, 0);
    for (int level = order.levels - 1; level > 0; --level) {
      const Claim known = to_beat[order.first_level + level];
      Claim least = known;
      for (const WaveResult& wave : waves)
        least = std::min(least, wave.claims[order.first_level + level]);
      if (least < known && spend_of(least) < spend_of(leading)) {
        leading = least;
        by_ant[ant_of(least)].levels.push_back(level);
      }
      if (leading < known)
        by_ant[ant_of(leading)].area += static_cast<double>(spend_of(known) - spend_of(leading));
    }
  }
  std::vector<Winner> winners;
  for (auto& [ant, winner] : by_ant) {
    winner.ant = ant;
    read_record(market, waves, winner);
    winners.push_back(std::move(winner));
  }
  std::ranges::stable_sort(winners, std::greater(), &Winner::area);
  return winners;
}

}  // namespace atta::purchasing
