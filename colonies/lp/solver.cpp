#include "colonies/lp/solver.hpp"

#include <interfaces/highs_c_api.h>

#include <algorithm>
#include <memory>
#include <stdexcept>

namespace atta::lp {
namespace {

using Highs = std::unique_ptr<void, decltype(&Highs_destroy)>;

HighsInt count_of(const auto& list) { return static_cast<HighsInt>(list.size()); }

/// Returns whether any variable must be whole.
bool pass_model(void* highs, const LinearModel& model, bool relaxed) {
  std::vector<double> costs;
  std::vector<double> uppers;
  std::vector<HighsInt> kinds;
  for (const LinearModel::Column& column : model.columns()) {
    costs.push_back(column.cost);
    uppers.push_back(column.is_binary ? 1 : kInfinity);
    kinds.push_back(column.is_binary && !relaxed ? kHighsVarTypeInteger : kHighsVarTypeContinuous);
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
  const std::vector<double> lowers(costs.size());
  if (Highs_passMip(highs, count_of(costs), count_of(floors), count_of(variables),
                    kHighsMatrixFormatRowwise, kHighsObjSenseMinimize, 0, costs.data(),
                    lowers.data(), uppers.data(), floors.data(), ceilings.data(), starts.data(),
                    variables.data(), coefficients.data(),
                    has_whole ? kinds.data() : nullptr) == kHighsStatusError)
    throw std::runtime_error("HiGHS refuses a model, whose numbers may be too large");
  return has_whole;
}

void set_options(void* highs, const SolveOptions& options) {
  Highs_setBoolOptionValue(highs, "output_flag", 0);
  // With more, all of a process's threads would share one scheduler.
  Highs_setIntOptionValue(highs, "threads", 1);
  Highs_setDoubleOptionValue(highs, "mip_rel_gap", options.relative_gap);
  Highs_setDoubleOptionValue(highs, "time_limit", std::max(0.0, options.deadline.seconds_left()));
  if (options.nodes) Highs_setIntOptionValue(highs, "mip_max_nodes", *options.nodes);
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

/// HiGHS does not look at the rows of a model without variables.
Answer answer_without_columns(const LinearModel& model) {
  const auto is_met = [](const LinearModel::Row& row) {
    return (row.relation == Relation::kAtLeast || row.limit >= 0) &&
           (row.relation == Relation::kAtMost || row.limit <= 0);
  };
  if (!std::ranges::all_of(model.rows(), is_met))
    return {Answer::Status::kInfeasible, kInfinity, kInfinity};
  return {Answer::Status::kOptimal, 0, 0, {}, std::vector<double>(model.rows().size())};
}

}  // namespace

Answer solve(const LinearModel& model, const SolveOptions& options) {
  if (model.columns().empty()) return answer_without_columns(model);
  Deadline deadline = options.deadline;
  const Highs owner(Highs_create(), Highs_destroy);
  void* highs = owner.get();
  set_options(highs, options);
  heed_signals(highs, deadline);
  const bool has_whole = pass_model(highs, model, options.relaxed);
  if (!options.start.empty())
    Highs_setSolution(highs, options.start.data(), nullptr, nullptr, nullptr);
  Highs_run(highs);

  const HighsInt status = Highs_getModelStatus(highs);
  if (status == kHighsModelStatusInfeasible)
    return {Answer::Status::kInfeasible, kInfinity, kInfinity};
  Answer answer;
  if (has_whole) Highs_getDoubleInfoValue(highs, "mip_dual_bound", &answer.bound);
  HighsInt found = kHighsSolutionStatusNone;
  Highs_getIntInfoValue(highs, "primal_solution_status", &found);
  if (found != kHighsSolutionStatusFeasible) return answer;
  const bool is_optimal = status == kHighsModelStatusOptimal;
  answer.status = is_optimal ? Answer::Status::kOptimal : Answer::Status::kFeasible;
  answer.cost = Highs_getObjectiveValue(highs);
  answer.values.resize(model.columns().size());
  if (is_optimal && !has_whole) {
    answer.bound = answer.cost;
    answer.prices.resize(model.rows().size());
  }
  Highs_getSolution(highs, answer.values.data(), nullptr, nullptr,
                    answer.prices.empty() ? nullptr : answer.prices.data());
  return answer;
}

}  // namespace atta::lp
