#pragma once

#include <span>
#include <string>
#include <vector>

#include "src/islands/world.hpp"

namespace atta {

/// Collective. On the root, each rank's bytes; elsewhere nothing.
std::vector<std::string> gather(const World& world, std::string bytes);

/// Collective. Each rank's bytes, on all. Together they may have 16 GiB.
std::vector<std::string> all_gather(const World& world, std::string bytes);

/// Collective, for several ranks. Each word becomes its sum over them.
void add_up(std::span<std::int64_t> words);

/// Collective. Each rank gets its part of what the root passes.
std::string scatter(const World& world, std::vector<std::string> parts);

/// Collective. Each rank gets what the root passes.
std::string broadcast(const World& world, std::string bytes);

using Fetch = std::function<std::string(int rank)>;

/// Collective. Runs `work` on the root, which may fetch any rank's bytes, as often as it likes.
/// What `work` throws reaches the root's caller only.
void serve(const World& world, const std::string& bytes,
           const std::function<void(const Fetch&)>& work);

}  // namespace atta
