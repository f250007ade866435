#include "io/migrations/slot_states.hpp"

#include "colonies/core/archive.hpp"
#include "colonies/purchasing/problem.hpp"
#include "colonies/sites/problem.hpp"
#include "colonies/tour/bounds/preprocessing.hpp"
#include "colonies/tour/bounds/relaxation.hpp"
#include "colonies/tour/problem.hpp"
#include "colonies/tour/search/candidate_table.hpp"
#include "colonies/transport/moves/lane_table.hpp"
#include "colonies/transport/moves/shortlist.hpp"
#include "colonies/transport/problem.hpp"
#include "io/migrations/format_1_prices.hpp"

namespace atta::io::migrations {
namespace {

/// Stands for a class with these members. An archive describes each class once, so each has its
/// own tag.
template <class Tag, class... Members>
struct Record {
  std::tuple<Members...> members;

  template <class Archive>
  void serialize(Archive& archive, unsigned /*version*/) {
    std::apply([&](Members&... all) { (archive & ... & all); }, members);
  }
};

using Slots = Record<struct SlotsTag, AlignedVector<float>>;

/// As far as a state is read.
struct SlotState {
  EliteSet elite{1};
  std::vector<Slots> trails;
  std::optional<ChoiceTable> table;  ///< if it is not today's
};

bool skip(std::string_view& state, std::string_view mark) {
  const bool is_there = state.starts_with(mark);
  state.remove_prefix(is_there ? mark.size() : 0);
  return is_there;
}

/// Where the arcs of an asymmetric instance were ranked by the assignment alone.
ChoiceTable assignment_table(const std::shared_ptr<const tour::Instance>& instance,
                             const Parameters& resolved) {
  const tour::Preprocessing preprocessing(instance, resolved.threads, Deadline({}, 0));
  const int width = preprocessing.candidate_lists().width();
  tour::Metric metric(instance, resolved.threads);
  const tour::Relaxation assignment = tour::solve_assignment(metric, {});
  if (assignment.tour.empty())
    return candidate_table(preprocessing,
                           preprocessing.proximity().nearest(width, resolved.threads), resolved);
  metric.add_potentials(assignment.leave, assignment.enter);
  return candidate_table(preprocessing, shortest_arcs(metric, width, resolved.threads), resolved);
}

SlotState read_tour(std::string_view state, const tour::TourProblem& problem,
                    const Parameters& resolved) {
  // Without its duplicates, the colony's state was an archive at the start of another.
  constexpr std::string_view kSignature = "serialization::archive";
  const std::string_view start = state.substr(0, 128);
  const bool is_contracted = start.find(kSignature) != start.rfind(kSignature);
  SlotState old{.trails = {{}}};
  std::string inner;
  if (is_contracted) {
    from_bytes(state, inner, old.elite);
    state = inner;
  }
  skip(state, "polishing\n");
  const bool is_by_arborescences = skip(state, "arborescences\n");
  Record<struct HierarchyTag, EliteSet> hierarchy;
  from_bytes(state, old.trails[0], hierarchy);
  if (!is_contracted) old.elite = std::get<EliteSet>(hierarchy.members);

  const auto& searched = problem.reduction().searched();
  const bool had_a_bound = searched->size() > (searched->has_forbidden_arcs() ? 16 : 12);
  if (resolved.algorithm == "colony" && !searched->symmetric() && had_a_bound &&
      !is_by_arborescences)
    old.table = assignment_table(searched, resolved);
  if (!problem.rules().any()) return old;
  const EliteSet reduced = std::exchange(old.elite, EliteSet(old.elite.capacity()));
  for (const Solution& tour : reduced.solutions())
    old.elite.offer(problem.reduction().project(tour.choices));
  return old;
}

SlotState read_sites(std::string_view state, const Parameters& resolved) {
  using Branch = Record<struct BranchTag, std::vector<Status>, std::vector<double>, double>;
  using LaneRule = Record<struct LaneRuleTag, int, int, bool>;
  using Node = Record<struct NodeTag, Branch, std::vector<LaneRule>>;
  SlotState old;
  Record<struct TreeTag, std::vector<Node>> tree;
  std::int64_t iteration = 0;
  std::string method;
  from_bytes(state, old.elite, tree, iteration, method);
  if (resolved.algorithm == "colony" || resolved.algorithm == "kumweang") {
    if (!method.empty()) from_bytes(method, old.trails.emplace_back());
  }
  return old;
}

SlotState read_flows(std::string_view state, const transport::Network& network,
                     const Parameters& resolved) {
  SlotState old{.trails = {{}}};
  const bool is_marked =
      skip(state, "flows 2\n") || skip(state, "flows 3\n") || skip(state, "flows 4\n");
  from_bytes(state, old.trails[0], old.elite);
  if (resolved.algorithm == "colony" && !is_marked) {
    old.table = transport::LaneTable(network, *resolved.candidates,
                                     lane_merits(network, format_1_prices(network)))
                    .choices();
  }
  return old;
}

SlotState read_purchasing(std::string_view state, const Parameters& resolved) {
  if (state.empty()) return {};
  if (resolved.algorithm.starts_with("paco")) {
    SlotState old{.trails = {{}, {}}};
    from_bytes(state, old.trails[0], old.trails[1], old.elite);
    return old;
  }
  using OrderPlan = Record<struct OrderPlanTag, std::int64_t, std::vector<std::int32_t>>;
  SlotState old{.trails = {{}}};
  std::vector<std::int32_t> users;
  Record<struct EnumerationTag, int, std::uint64_t> enumeration;
  Record<struct FrontsTag, std::vector<std::vector<OrderPlan>>> fronts;
  from_bytes(state, old.trails[0], users, enumeration, fronts, old.elite);
  return old;
}

SlotState read_any(std::string_view state, const Problem& problem, const Parameters& resolved) {
  if (const auto* tours = dynamic_cast<const tour::TourProblem*>(&problem))
    return read_tour(state, *tours, resolved);
  if (const auto* flows = dynamic_cast<const transport::TransportProblem*>(&problem))
    return read_flows(state, flows->network(), resolved);
  if (const auto* sited = dynamic_cast<const sites::SiteProblem*>(&problem)) {
    return sited->split() != nullptr ? read_flows(state, sited->split()->network(), resolved)
                                     : read_sites(state, resolved);
  }
  return read_purchasing(state, resolved);
}

/// `matrix` gives the targets. Rows of slots end in padding.
TrailMatrix placed(const Slots& slots, TrailMatrix matrix) {
  const auto& [levels] = slots.members;
  if (matrix.rows == 0) return matrix;
  const std::size_t stride = levels.size() / matrix.rows;
  if (levels.size() % matrix.rows != 0 || std::cmp_less(stride, matrix.width))
    throw std::runtime_error("the saved trails do not fit this input");
  for (int row = 0; row < matrix.rows; ++row)
    std::copy_n(&levels[row * stride], matrix.width, &matrix.levels[matrix.cell(row, 0)]);
  return matrix;
}

}  // namespace

SavedColony read_slot_state(std::string_view state, const Problem& problem, Parameters parameters) {
  parameters.backend = Backend::kCpu;
  const SlotState old = read_any(state, problem, problem.resolve(parameters));
  SavedColony saved{.solutions = old.elite.solutions()};
  if (old.trails.empty()) return saved;
  const TrailMatrix targets = old.table ? Trails(*old.table, 1).matrix()
                                        : problem.make_colony(parameters, {})->trail_shares();
  for (const Slots& slots : old.trails) saved.trails.push_back(placed(slots, targets));
  return saved;
}

}  // namespace atta::io::migrations
