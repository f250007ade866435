#pragma once

#include "io/results/plan_record.hpp"
#include "src/islands/island.hpp"
#include "src/studies/ledger.hpp"
#include "src/studies/plan.hpp"

namespace atta {

/// Collective. Paths are shared out among the ranks, and a single path has them all as islands.
/// `on_progress` is called on the root, with the period that it is in.
JobsEnd run_plan(const World& world, const Plan& plan, Jobs jobs,
                 const std::function<void(int, const Progress&)>& on_progress);

/// Fills in the cost, switches and tables of a solution of `searched`, which is `model` with the
/// costs of `switching` added. Returns its layout, with the sites that are worth keeping idle.
io::Layout settle_period(const io::Model& model, const io::Model& searched,
                         const io::Switching& switching, const Solution& found,
                         io::PeriodRecord& record);

/// With every period that has finished.
io::PlanRecord plan_record(const Plan& plan, const Ledger& ledger);

}  // namespace atta
