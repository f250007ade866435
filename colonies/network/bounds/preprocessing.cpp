#include "colonies/network/bounds/preprocessing.hpp"

#include "colonies/network/model/profiles.hpp"
#include "colonies/network/tuning.hpp"

namespace atta::network {

namespace {

std::vector<bool> rows_filled_by_orders(const Program& program) {
  std::vector<bool> is_filled(program.rows.size(), true);
  std::fill_n(is_filled.begin(), program.heads.size(), false);
  for (const Column& column : program.columns) {
    if (column.is_share() || column.kind == Column::kDispatch || column.kind == Column::kOpen)
      continue;
    for (const Program::Entry& entry : program.entries_of(program.number_of(column)))
      is_filled[entry.row] = false;
  }
  return is_filled;
}

}  // namespace

Preprocessing::Preprocessing(std::shared_ptr<const Network> given, const Deadline& deadline,
                             const Simplification& simplification)
    : network(std::move(given)),
      program(formulate(*network, simplification)),
      profiles(profiles_of(*network)) {
  using Tuning = PreprocessingTuning;
  delivers.resize(network->sites());
  for (const Column& column : program.columns) {
    entries +=
        static_cast<double>(program.entries_of(program.number_of(column)).size() +
                            (column.basket_row < 0 ? 0 : program.basket_of(column.head).size()));
    ceiling += column.cost * column.upper;
    if (column.is_share() && column.site >= 0) delivers[column.site] = true;
  }
  for (const Program::Head& order : std::span(program.heads).subspan(program.first_order))
    bundles +=
        order.first < order.end && program.columns[order.first].kind == Column::kBundle ? 1 : 0;
  is_filled_by_orders = rows_filled_by_orders(program);
  ceiling = 1.01 * ceiling + 1;
  covers = covers_of(*network, delivers);
  site_limits = stated_limits(*network, program);
  site_limits.insert(site_limits.end(), covers.begin(), covers.end());
  Branch branch;
  for (const Tier::Site& site : network->tier().sites) branch.statuses.push_back(site.status);
  Relaxation relaxation(program);
  for (std::size_t stage = 0; stage < Tuning::kTemperatures.size() && root.bound < ceiling;
       ++stage) {
    if (stage > 0 && deadline.expired()) break;
    const double share = stage + 1 < Tuning::kTemperatures.size() ? 0.4 : 1;
    relaxation.ascend(
        branch,
        {ceiling, Tuning::kEvaluations, Tuning::kEvaluationsForACore, Tuning::kTemperatures[stage]},
        deadline.portion(share));
    if (branch.bound < root.bound) continue;
    root = branch;
    read(relaxation);
    regrets = relaxation.regrets();
  }
  root.bound = std::max(root.bound, 0.0);
  weight = relaxation.weight();
  unit_cost = relaxation.unit_cost(root.bound);
}

bool Preprocessing::has_many_bundles() const { return bundles >= AssignmentTuning::kLeastBundles; }

bool Preprocessing::keeps_the_limits(std::span<const Status> statuses) const {
  return std::ranges::none_of(site_limits,
                              [&](const SiteLimit& limit) { return limit.slack(statuses) < 0; });
}

bool Preprocessing::needs(std::span<const Status> statuses, int site) const {
  return std::ranges::any_of(site_limits, [&](const SiteLimit& limit) {
    return limit.amounts[site] > 0 && limit.slack(statuses) < 0;
  });
}

bool Preprocessing::try_to_open(std::span<Status> statuses, int site) const {
  const auto bars_it = [&](const SiteLimit& limit) {
    return limit.amounts[site] < 0 && limit.slack(statuses) + limit.amounts[site] < 0;
  };
  if (statuses[site] != Status::kOpen && std::ranges::any_of(site_limits, bars_it)) return false;
  statuses[site] = Status::kOpen;
  return true;
}

}  // namespace atta::network
