#include "colonies/planning/batch.hpp"

#include "colonies/gpu/device.hpp"

namespace atta::planning {

Batch::Batch(const std::vector<Situation>& situations, Setup setup)
    : situations_(situations), setup_(std::move(setup)) {
  guard([&] {
    if (!members_) make_members();
  });
}

void Batch::make_members() {
  std::vector<const Siting*> sitings;
  for (const int index : setup_.deal.own(static_cast<int>(situations_.size())))
    sitings.push_back(&situations_[index].siting());
  members_ = setup_.method.make(sitings, setup_.on_device, setup_.threads);
}

void Batch::guard(const std::function<void()>& work) {
  try {
    work();
  } catch (const gpu::Fault& fault) {
    if (!setup_.on_leaving_device) throw;
    setup_.on_leaving_device(fault.what());
    setup_.on_device = false;
    make_members();
    work();
  }
}

std::vector<Costing> Batch::cost(std::span<const Request* const> requests, std::uint64_t seed,
                                 const Deadline& deadline) {
  std::vector<Costing> costings;
  std::vector<SitingBatch::Job> jobs;
  std::vector<std::size_t> places;
  for (const Request* request : requests) {
    const auto& [design, situation, effort] = *request;
    if (situations_[situation].admits(design)) {
      jobs.push_back({situation / setup_.deal.ranks, situations_[situation].flags_of(design)});
      places.push_back(costings.size());
    }
    costings.push_back({.bound = kInfinity, .effort = effort});
  }
  if (jobs.empty()) return costings;
  std::vector<Costing> found;
  guard([&] { found = members_->cost(jobs, requests.front()->effort, seed, deadline); });
  for (std::size_t job = 0; job < jobs.size(); ++job) {
    found[job].cut = situations_[requests[places[job]]->situation].renumbered(found[job].cut);
    costings[places[job]] = std::move(found[job]);
  }
  return costings;
}

}  // namespace atta::planning
