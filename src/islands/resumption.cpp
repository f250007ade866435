#include "src/islands/resumption.hpp"

#include "colonies/core/archive.hpp"
#include "src/islands/collect.hpp"

namespace atta {

void Resumption::fetch(const io::StateFolder& folder) {
  own = folder.fetch(std::move(own));
  for (const auto& [rank, frame] : others) folder.fetch(frame);
}

Resumption deal_frames(const World& world, std::vector<std::string> frames) {
  const int saved = static_cast<int>(frames.size());
  std::vector<std::string> parts;
  // From the last, so that new ranks copy a frame before its owner takes it.
  for (int rank = world.is_root() ? world.size() - 1 : -1; rank >= 0; --rank) {
    Resumption part{.is_regrouped = saved > 0 && saved != world.size()};
    if (rank < saved) part.own = std::move(frames[rank]);
    if (rank >= saved && saved > 0) part.others.emplace_back(rank % saved, frames[rank % saved]);
    for (int gone = rank + world.size(); gone < saved; gone += world.size())
      part.others.emplace_back(gone, std::move(frames[gone]));
    parts.insert(parts.begin(), to_bytes(part));
  }
  Resumption own;
  from_bytes(scatter(world, std::move(parts)), own);
  return own;
}

}  // namespace atta
