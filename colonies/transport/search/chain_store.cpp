#include "colonies/transport/search/chain_store.hpp"

#include <map>

#include "colonies/core/parallel.hpp"
#include "colonies/core/warp.hpp"

namespace atta::transport {

ChainStore::ChainStore(const BasisFormat& format, int on_host, const Parameters& resolved)
    : format_(&format), present_(on_host, format.blank()), best_(present_) {
  if (resolved.scouts) device_ = std::make_unique<DeviceChains>(format, resolved);
}

void ChainStore::put(int chain, const StoredBasis& basis) {
  if (chain >= on_host()) return device_->put(chain - on_host(), basis);
  present_[chain] = basis;
}

StoredBasis ChainStore::present(int chain) const {
  return chain < on_host() ? present_[chain] : device_->present(chain - on_host());
}

StoredBasis ChainStore::best(int chain) const {
  return chain < on_host() ? best_[chain] : device_->best(chain - on_host());
}

// A host chain travels to the device once, and its further copies are made there.
void ChainStore::copy(std::span<const ChainCopy> copies) {
  std::map<int, int> arrived;
  std::vector<ChainCopy> within_device;
  for (const auto [from, to] : copies) {
    const int source = from < on_host() && to >= on_host() && !arrived.emplace(from, to).second
                           ? arrived.at(from)
                           : from;
    if (source >= on_host() && to >= on_host()) {
      within_device.push_back({source - on_host(), to - on_host()});
    } else {
      put(to, present(from));
    }
  }
  if (device_) device_->copy(within_device);
}

void ChainStore::start(const Work& work) {
  if (!device_) return;
  device_->send(work.candidates, work.stage, std::span(work.grounds).subspan(on_host()),
                std::span(work.costs).subspan(on_host()), work.first_stream.after(on_host()));
}

void ChainStore::finish(Work& work, const Parameters& resolved, const Deadline& deadline) {
  run_on_host(work, work.stage, work.first_stream, resolved.threads, deadline);
  if (!device_) return;
  const auto [blocks, first_temperature, cooling] = work.stage;
  const AnnealingStage extra{blocks / AnnealingTuning::kExtrasInAStage + 1,
                             first_temperature * std::pow(cooling, static_cast<float>(blocks))};
  for (int stream = size(); device_->wave().is_busy(resolved.timed, deadline); stream += on_host())
    run_on_host(work, extra, work.first_stream.after(stream), resolved.threads, deadline);
  device_->collect(std::span(work.costs).subspan(on_host()), deadline);
}

void ChainStore::run_on_host(Work& work, const AnnealingStage& stage, const StreamKey& first_stream,
                             int threads, const Deadline& deadline) {
  parallel_for(threads, on_host(), [&](int chain, int /*thread*/) {
    work.costs[chain] = work.candidates[work.grounds[chain]].ant(stage).walk<HostWarp>(
        format_->view(present_[chain]), format_->view(best_[chain]), work.costs[chain],
        first_stream.after(chain), [&] { return deadline.expired(); });
  });
}

}  // namespace atta::transport
