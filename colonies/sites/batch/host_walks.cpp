#include "colonies/sites/batch/host_walks.hpp"

#include "colonies/core/vector_targets.hpp"
#include "colonies/core/warp.hpp"

// Highway compiles this file once for each instruction set, and each walk is inlined whole.
#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "colonies/sites/batch/host_walks.cpp"
#include <hwy/foreach_target.h>

#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace atta::sites::HWY_NAMESPACE {
namespace {

HWY_FLATTEN void step_ascent(const StepAscents& job, int index) {
  job.walk<HostWarp>(index, std::false_type());
}

HWY_FLATTEN void cost_design(const CostDesigns& job, int index) {
  job.walk<HostWarp>(index, std::false_type());
}

}  // namespace
}  // namespace atta::sites::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace atta::sites {

HWY_EXPORT(step_ascent);
HWY_EXPORT(cost_design);

void walk_on_host(const StepAscents& job, int index) {
  HWY_DYNAMIC_DISPATCH(step_ascent)(job, index);
}
void walk_on_host(const CostDesigns& job, int index) {
  HWY_DYNAMIC_DISPATCH(cost_design)(job, index);
}

}  // namespace atta::sites
#endif
