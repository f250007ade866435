#pragma once

#include <deque>

#include "colonies/sites/model/location_generator.hpp"
#include "colonies/sites/siting.hpp"
#include "colonies/siting/siting_batch.hpp"

namespace atta::test {

/// Location networks of different sizes, each with all its sites open and with each one closed.
struct LocationBatch {
  LocationBatch(int sites, std::initializer_list<int> customers) {
    for (const int count : customers) {
      const int member = static_cast<int>(problems.size());
      sitings.push_back(make_siting(problems.emplace_back(
          location::generate(location::Recipe::kPlane, sites - member, count, count))));
      for (int closed = -1; closed < sites - member; ++closed) {
        jobs.push_back({member, OpenFlags(sites - member, 1)});
        if (closed >= 0) jobs.back().open[closed] = 0;
      }
    }
  }

  std::unique_ptr<SitingBatch> make(bool on_device) const {
    std::vector<const Siting*> members;
    for (const auto& siting : sitings) members.push_back(siting.get());
    return members.front()->batch_method()->make(members, on_device, 2);
  }

  std::deque<sites::SiteProblem> problems;
  std::vector<std::unique_ptr<Siting>> sitings;
  std::vector<SitingBatch::Job> jobs;
};

}  // namespace atta::test
