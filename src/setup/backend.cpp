#include "src/setup/backend.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <cstdlib>
#include <map>
#include <set>
#include <utility>

#include "colonies/core/archive.hpp"
#include "colonies/core/error.hpp"
#include "colonies/gpu/device.hpp"
#include "io/text/numbers.hpp"

namespace atta {
namespace {

double mebibytes(std::size_t bytes) { return static_cast<double>(bytes) / (1 << 20); }

std::string name_of(const gpu::Device& device) {
  return fmt::format("GPU {}, {}", device.index, device.name);
}

/// A process's claim to a GPU.
struct Lot {
  int device = 0;  ///< among those that it sees
  bool is_first_user = true;
};

/// Like the choice of a CUDA device, this holds for the whole process.
std::optional<Lot> dealt_lot;

/// Slurm may show each task only its own device.
Lot lot_by_place(int local_rank, int visible) {
  const int on_node = first_number_in({"SLURM_GPUS_ON_NODE"}).value_or(0);
  return {local_rank % visible, local_rank < std::max(visible, on_node)};
}

std::vector<std::string> visible_uuids() {
  std::vector<std::string> uuids;
  try {
    for (const gpu::Device& device : gpu::visible_devices()) uuids.push_back(device.uuid);
  } catch (const std::runtime_error&) {
    return {};  // place_colony meets the same error, and reports it
  }
  return uuids;
}

void self_check(const gpu::Device& device, Problem::DeviceCheck check) {
  static std::set<Problem::DeviceCheck> passed;  // a sweep asks for each run
  if (passed.contains(check)) return;
  std::string fault = "its results differ from the CPU's";
  try {
    if (check() && passed.insert(check).second) return;
  } catch (const std::runtime_error& error) {
    fault = error.what();
  }
  throw InputError(fmt::format("{} failed its self-check: {}", name_of(device), fault));
}

/// Throws with the reason if the device cannot be used.
std::string open_device(const DeviceWork& work, int local_rank, bool may_share) {
  if (work.checks.empty()) throw InputError(fmt::format("{} runs on the CPU only", work.name));
  const auto devices = gpu::visible_devices();
  const Lot lot = dealt_lot.value_or(lot_by_place(local_rank, static_cast<int>(devices.size())));
  if (!lot.is_first_user && !may_share) throw InputError("other ranks have this node's GPUs");
  const gpu::Device& device = devices.at(lot.device);
  gpu::use_device(device);
  for (const Problem::DeviceCheck check : work.checks) self_check(device, check);
  const std::size_t needed = work.bytes();
  if (const std::size_t available = gpu::free_memory(); needed > available) {
    throw InputError(
        fmt::format("this instance needs {:.1f} MiB on the device, and {} has {:.1f} free",
                    mebibytes(needed), name_of(device), mebibytes(available)));
  }
  return name_of(device);
}

}  // namespace

Backend wanted_backend(const Problem& problem, Parameters parameters) {
  const Backend wanted = std::exchange(parameters.backend, Backend::kCuda);
  return wanted != Backend::kCpu && !problem.device_checks(problem.resolve(parameters)).empty()
             ? wanted
             : Backend::kCpu;
}

// Ranks that insist on a GPU choose first. Each takes the least used of those that it sees.
void deal_devices(const World& world, Backend wanted) {
  if (world.size() == 1) return;
  const std::vector<std::string> wishes = world.on_this_node(
      to_bytes(wanted, wanted == Backend::kCpu ? std::vector<std::string>() : visible_uuids()));
  std::map<std::string, int> users;
  for (const Backend turn : {Backend::kCuda, Backend::kAuto}) {
    for (int rank = 0; rank < std::ssize(wishes); ++rank) {
      Backend backend = Backend::kCpu;
      std::vector<std::string> uuids;
      from_bytes(wishes[rank], backend, uuids);
      if (backend != turn || uuids.empty()) continue;
      const auto chosen =
          std::ranges::min_element(uuids, {}, [&](const std::string& uuid) { return users[uuid]; });
      const Lot lot{static_cast<int>(chosen - uuids.begin()), users[*chosen]++ == 0};
      if (rank == world.local_rank()) dealt_lot = lot;
    }
  }
}

Placement place_colony(const Problem& problem, const Settings& settings, const World& world) {
  Parameters parameters = settings.colony;
  if (std::exchange(parameters.backend, Backend::kCuda) == Backend::kCpu) return {};
  parameters.timed = settings.stop.timed();
  parameters = problem.resolve(parameters);
  return place({parameters.algorithm, problem.device_checks(parameters),
                [&] { return problem.device_bytes(parameters); }},
               settings, world);
}

Placement place(const DeviceWork& work, const Settings& settings, const World& world) {
  const Backend wanted = settings.colony.backend;
  if (wanted == Backend::kCpu) return {};
  Placement placement{Backend::kCuda};
  try {
    placement.device = open_device(work, world.local_rank(), wanted == Backend::kCuda);
  } catch (const std::runtime_error& error) {
    if (wanted == Backend::kCuda) throw InputError(fmt::format("--backend cuda: {}", error.what()));
    return {Backend::kCpu, "", error.what()};
  }
  if (wanted == Backend::kCuda) return placement;
  const std::string start =
      fmt::format("atta: note: rank {} sets aside {}: ", world.rank(), placement.device);
  placement.on_leaving_device = [start, quiet = settings.quiet](const std::string& reason) {
    if (!quiet) std::fputs((start + reason + '\n').c_str(), stderr);
  };
  return placement;
}

std::string describe_gpus() {
  try {
    std::vector<std::string> names;
    for (const gpu::Device& device : gpu::visible_devices()) {
      names.push_back(fmt::format("{} (sm_{}, {:.0f} MiB)", name_of(device),
                                  device.compute_capability, mebibytes(device.memory)));
    }
    return fmt::format("{}", fmt::join(names, "; "));
  } catch (const std::runtime_error& error) {
    return std::string("none: ") + error.what();
  }
}

}  // namespace atta
