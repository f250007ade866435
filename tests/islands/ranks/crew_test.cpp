#include "src/islands/crew.hpp"

#include <gmock/gmock.h>

#include "src/islands/topology.hpp"
#include "tests/islands/ranks/world.hpp"

namespace atta::test {
namespace {

/// The iterations of the parcels that wait at the end, when each rank of a ring sends the first
/// three. None is passed over, as each is sent when the one before has come.
std::vector<std::int64_t> left_waiting(Delivery delivery) {
  const int sender = senders_to(world().rank(), world().size(), Topology::kRing).front();
  ParcelQueues parcels;
  for (int iteration = 1; iteration <= 3; ++iteration) {
    Crew crew(world(), {sender}, receivers_of(world().rank(), world().size(), Topology::kRing),
              parcels, delivery);
    Parcel parcel;
    parcel.iteration = iteration;
    crew.send(parcel);
    crew.finish({}, {}, std::nullopt, [] {});
    parcels = crew.waiting_parcels();
  }
  std::vector<std::int64_t> iterations;
  for (const Parcel& parcel : parcels[sender]) iterations.push_back(parcel.iteration);
  return iterations;
}

TEST(Crew, ParcelsQueueOrReplaceEachOther) {
  if (world().size() == 1) return;
  EXPECT_THAT(left_waiting(Delivery::kAll), testing::ElementsAre(1, 2, 3));
  EXPECT_THAT(left_waiting(Delivery::kLatest), testing::ElementsAre(3));
}

}  // namespace
}  // namespace atta::test
