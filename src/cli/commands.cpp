#include "src/cli/commands.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <cmath>
#include <filesystem>

#include "colonies/core/error.hpp"
#include "colonies/trails/vector_kernels.hpp"
#include "io/results/atomic_file.hpp"
#include "io/results/model_file.hpp"
#include "io/results/result_json.hpp"
#include "io/results/write_permit.hpp"
#include "io/sheets/workbook.hpp"
#include "io/text/values.hpp"
#include "src/cli/console.hpp"
#include "src/cli/environment.hpp"
#include "src/setup/backend.hpp"
#include "src/setup/configuration.hpp"

namespace atta {

namespace {

std::unique_ptr<io::Model> read_requested(const InputRequest& input, const std::string& solution,
                                          io::Remarks& remarks) {
  io::ReadOptions options{.format = input.format,
                          .problem = input.problem,
                          .keys = input.keys,
                          .ignore = input.ignore,
                          .solutions = {solution}};
  if (!input.capacity.empty())
    options.capacity = io::parse_real("--capacity", input.capacity, 0, io::kLargestAmount);
  if (!input.sourcing.empty()) {
    options.sourcing = static_cast<sites::Sourcing>(
        io::parse_choice("--sourcing", input.sourcing, io::kSourcingNames));
  }
  return input.changes.read(input.path, options, remarks);
}

/// Prints the remarks that `work` makes, also if it fails, and refuses warnings if it is to.
void with_remarks_shown(const InputRequest& input, const io::Remarks& remarks,
                        const std::function<void()>& work) {
  try {
    work();
  } catch (const InputError&) {
    print_remarks(remarks, false);
    throw;
  }
  print_remarks(remarks, false);
  io::refuse_if_strict(input.strict, remarks.warnings);
}

void warn_of_stated_cost(const io::CheckedSolution& checked, const std::string& file,
                         io::Warnings& warnings) {
  if (!checked.evaluation.violations.empty()) return;
  const double cost = checked.evaluation.cost;
  if (const double stated = checked.stated_cost.value_or(cost);
      std::abs(stated - cost) > 1e-9 * std::abs(cost)) {
    warnings.push_back(fmt::format("{} states the cost {}, but on this input it is {}", file,
                                   format_cost(stated), format_cost(cost)));
  }
}

}  // namespace

int check(const CheckRequest& request) {
  io::Remarks remarks;
  std::unique_ptr<io::Model> model;
  io::CheckedSolution checked;
  with_remarks_shown(request.input, remarks, [&] {
    model = read_requested(request.input, request.result, remarks);
    checked = io::check_solution_file(*model, request.result, remarks);
    warn_of_stated_cost(checked, request.result, remarks.warnings);
  });
  const Evaluation& evaluation = checked.evaluation;
  const bool feasible = evaluation.violations.empty();

  io::Attributes lines{{"status", feasible ? "feasible" : "infeasible"},
                       {"cost", format_cost(evaluation.cost)}};
  if (!format_parts(evaluation).empty()) lines.emplace_back("parts", format_parts(evaluation));
  for (const std::string& violation : evaluation.violations)
    lines.emplace_back("broken", violation);
  print_result(request.json ? io::check_json(*model, checked, remarks) + '\n'
                            : format_lines(lines));
  return feasible ? kSolved : kNoSolution;
}

int generate(const GenerateRequest& request) {
  const auto seed = io::parse_whole("--seed", request.seed, 0, INT64_MAX);
  const auto model = request.kind->generate(request.recipe, seed);
  io::write_input(request.out, *model, request.overwrite);
  print_note(
      fmt::format("wrote {}: {}, {}\n", request.out, request.kind->name, model->description()));
  return kSolved;
}

int export_model(const ExportRequest& request) {
  const auto& [input, out, spend, overwrite] = request;
  io::Remarks remarks;
  std::unique_ptr<io::Model> model;
  with_remarks_shown(input, remarks, [&] { model = read_requested(request.input, "", remarks); });
  io::WritePermit(overwrite).claim(out, io::WritePermit::kLinearModel);
  io::ExportOptions options;
  if (!spend.empty()) options.spend = io::parse_real("--spend", spend, 0, io::kLargestAmount);
  if (options.spend && !model->problem().has_front()) throw InputError("--spend is for purchasing");
  io::write_atomically(out, io::model_text(model->linear_model(options), out));
  print_note(fmt::format("wrote {}\n", out));
  return kSolved;
}

int list_tables(const std::string& problem) {
  const auto& kinds = io::problem_kinds();
  const int chosen =
      problem.empty() ? -1 : io::parse_choice("the problem", problem, io::names_of(kinds));
  std::vector<std::string> parts{"## Keys of every problem\n" +
                                 io::markdown_of(io::common_keys(), "key")};
  for (const io::ProblemKind& kind : kinds) {
    if (chosen < 0 || &kind == &kinds[chosen])
      parts.push_back(fmt::format("## {}\n{}", kind.name, kind.schema.markdown()));
  }
  print_result(fmt::format("{}", fmt::join(parts, "\n")));
  return kSolved;
}

int info(const World& world, bool json) {
  io::Attributes facts = build_facts();
  facts.insert(facts.end(), {{"vectors", instruction_set_in_use()},
                             {"available", fmt::format("{}", fmt::join(instruction_sets(), ", "))},
                             {"ranks", world.size()},
                             {"threads", world.fair_threads()},
                             {"gpus", describe_gpus()},
                             {"workbooks", io::workbooks_built() ? "yes" : "no"}});
  print_result(json ? io::attributes_json(facts) + '\n' : format_lines(facts));
  return kSolved;
}

int report(const World& world, const Failure& failure) {
  if (world.is_root()) print_note(fmt::format("atta: error: {}\n", failure.message));
  return failure.status;
}

}  // namespace atta
