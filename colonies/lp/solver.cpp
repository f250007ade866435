#include "colonies/lp/solver.hpp"

#include <interfaces/highs_c_api.h>

#include <algorithm>
#include <memory>
#include <stdexcept>

namespace atta::lp {
namespace {

HighsInt count_of(const auto& list) { return static_cast<HighsInt>(list.size()); }

/// Returns whether any variable must be whole.
bool pass_model(void* highs, const LinearModel& model, bool relaxed) {
  std::vector<double> costs;
  std::vector<double> lowers;
  std::vector<double> uppers;
  std::vector<HighsInt> kinds;
  for (const LinearModel::Column& column : model.columns()) {
    costs.push_back(column.cost);
    lowers.push_back(column.lower);
    uppers.push_back(column.upper);
    kinds.push_back(column.is_whole && !relaxed ? kHighsVarTypeInteger : kHighsVarTypeContinuous);
  }
  std::vector<double> floors;
  std::vector<double> ceilings;
  std::vector<HighsInt> starts;
  std::vector<HighsInt> variables;
  std::vector<double> coefficients;
  for (const LinearModel::Row& row : model.rows()) {
    floors.push_back(row.relation == Relation::kAtMost ? -kInfinity : row.limit);
    ceilings.push_back(row.relation == Relation::kAtLeast ? kInfinity : row.limit);
    starts.push_back(count_of(variables));
    for (const Term& term : model.terms(starts.size() - 1)) {
      variables.push_back(term.variable);
      coefficients.push_back(term.coefficient);
    }
  }
  const bool has_whole = std::ranges::count(kinds, kHighsVarTypeInteger) > 0;
  if (Highs_passMip(highs, count_of(costs), count_of(floors), count_of(variables),
                    kHighsMatrixFormatRowwise, kHighsObjSenseMinimize, 0, costs.data(),
                    lowers.data(), uppers.data(), floors.data(), ceilings.data(), starts.data(),
                    variables.data(), coefficients.data(),
                    has_whole ? kinds.data() : nullptr) == kHighsStatusError)
    throw std::runtime_error("HiGHS refuses a model, whose numbers may be too large");
  return has_whole;
}

void set_options(void* highs, const SolveOptions& options) {
  Highs_setDoubleOptionValue(highs, "mip_rel_gap", 0);
  Highs_setDoubleOptionValue(highs, "mip_abs_gap", options.gap);
  Highs_setDoubleOptionValue(
      highs, "time_limit",
      Highs_getRunTime(highs) + std::max(0.0, options.deadline.seconds_left()));
  Highs_setIntOptionValue(highs, "mip_max_nodes",
                          options.nodes.value_or(std::numeric_limits<int>::max()));
  if (!options.is_brief) return;
  Highs_setIntOptionValue(highs, "mip_pscost_minreliable", 0);
  for (const char* name :
       {"mip_allow_restart", "mip_detect_symmetry", "mip_heuristic_run_feasibility_jump",
        "mip_heuristic_run_root_reduced_cost"})
    Highs_setBoolOptionValue(highs, name, 0);
}

/// The deadline must outlive the run.
void heed_signals(void* highs, Deadline& deadline) {
  const auto look = [](int /*type*/, const char* /*message*/, const HighsCallbackDataOut* /*out*/,
                       HighsCallbackDataIn* in, void* own) {
    if (in != nullptr) in->user_interrupt = static_cast<const Deadline*>(own)->expired() ? 1 : 0;
  };
  Highs_setCallback(highs, look, &deadline);
  for (const HighsInt type :
       {kHighsCallbackSimplexInterrupt, kHighsCallbackIpmInterrupt, kHighsCallbackMipInterrupt})
    Highs_startCallback(highs, type);
}

bool is_met_by_nothing(const LinearModel::Row& row) {
  return (row.relation == Relation::kAtLeast || row.limit >= 0) &&
         (row.relation == Relation::kAtMost || row.limit <= 0);
}

}  // namespace

Solver::Solver(const LinearModel& model, Wholeness wholeness)
    : highs_(Highs_create(), Highs_destroy),
      columns_(model.columns().size()),
      rows_(model.rows().size()),
      is_met_by_nothing_(std::ranges::all_of(model.rows(), is_met_by_nothing)) {
  Highs_setBoolOptionValue(highs_.get(), "output_flag", 0);
  // With more, all of a process's threads would share one scheduler.
  Highs_setIntOptionValue(highs_.get(), "threads", 1);
  has_whole_ = columns_ > 0 && pass_model(highs_.get(), model, wholeness == kRelaxed);
}

void Solver::set_bounds(Variable variable, double lower, double upper) {
  Highs_changeColBounds(highs_.get(), variable, lower, upper);
}

void Solver::set_cost(Variable variable, double cost) {
  Highs_changeColCost(highs_.get(), variable, cost);
}

Answer Solver::run(const SolveOptions& options) {
  // HiGHS does not look at the rows of a model without variables.
  if (columns_ == 0) {
    return is_met_by_nothing_
               ? Answer{Answer::Status::kOptimal, 0, 0, {}, std::vector<double>(rows_)}
               : Answer{Answer::Status::kInfeasible, kInfinity, kInfinity};
  }
  Deadline deadline = options.deadline;
  void* highs = highs_.get();
  set_options(highs, options);
  heed_signals(highs, deadline);
  if (!options.start.empty())
    Highs_setSolution(highs, options.start.data(), nullptr, nullptr, nullptr);
  Highs_run(highs);

  const HighsInt status = Highs_getModelStatus(highs);
  if (status == kHighsModelStatusInfeasible)
    return {Answer::Status::kInfeasible, kInfinity, kInfinity};
  Answer answer;
  if (has_whole_) Highs_getDoubleInfoValue(highs, "mip_dual_bound", &answer.bound);
  HighsInt found = kHighsSolutionStatusNone;
  Highs_getIntInfoValue(highs, "primal_solution_status", &found);
  if (found != kHighsSolutionStatusFeasible) return answer;
  const bool is_optimal = status == kHighsModelStatusOptimal;
  answer.status = is_optimal ? Answer::Status::kOptimal : Answer::Status::kFeasible;
  answer.cost = Highs_getObjectiveValue(highs);
  answer.values.resize(columns_);
  if (is_optimal && !has_whole_) {
    answer.bound = answer.cost;
    answer.prices.resize(rows_);
  }
  Highs_getSolution(highs, answer.values.data(), nullptr, nullptr,
                    answer.prices.empty() ? nullptr : answer.prices.data());
  return answer;
}

}  // namespace atta::lp
