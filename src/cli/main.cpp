#include <fmt/format.h>

#include <CLI/CLI.hpp>
#include <cstdlib>
#include <set>
#include <span>

#include "colonies/core/error.hpp"
#include "colonies/trails/vector_kernels.hpp"
#include "io/text/spelling.hpp"
#include "src/cli/commands.hpp"
#include "src/cli/console.hpp"
#include "src/cli/environment.hpp"
#include "src/cli/signals.hpp"
#include "src/setup/outputs.hpp"
#include "src/studies/design_study.hpp"
#include "src/studies/plan.hpp"
#include "src/studies/study.hpp"

namespace atta {
namespace {

constexpr const char* kInputHelp =
    "A folder of tables, its problem.toml, a workbook or a benchmark file";

constexpr const char* kOverwriteHelp = "Let the output replace any file but an input";

/// For a flag such as --max-open, whose name is that of an input's parameter. Otherwise empty.
std::string parameter_hint(std::string flag) {
  std::ranges::replace(flag, '-', '_');
  for (const io::ProblemKind& kind : io::problem_kinds()) {
    for (const auto& parameter : kind.schema.parameters) {
      if (flag == "__" + parameter.name)
        return fmt::format(
            "; {0} is a parameter of the input, and a number can be given as --set {0}=X",
            parameter.name);
    }
  }
  return "";
}

class CommandLine {
 public:
  CommandLine() {
    app_.set_version_flag("--version", "atta " + version());
    app_.require_subcommand(0, 1);
    app_.footer(
        "Example:\n  atta solve examples/location --time 5 --out run.h5\n  atta-report run.h5\n\n"
        "Each command has --help. To begin, follow docs/tutorial.md.");
    add_solve();
    add_check();
    add_studies();
    add_merge();
    add_generate();
    add_export();
    app_.add_subcommand("tables", "List the tables, columns and parameters of an input")
        ->footer("Example:\n  atta tables location")
        ->add_option("PROBLEM", tables_problem_, "All if none is given")
        ->type_name("");
    app_.add_subcommand("info", "Show the version, vector instruction set, MPI and GPUs")
        ->footer("Example:\n  atta info --json")
        ->add_flag("--json", info_json_, "Print as JSON");
  }

  /// Throws InputError for bad usage.
  void parse(int argc, char** argv) {
    try {
      app_.parse(argc, argv);
    } catch (const CLI::Success& request) {
      std::ostringstream text;
      app_.exit(request, text, text);
      help_ = text.str();
      return;
    } catch (const CLI::ParseError& error) {
      throw InputError(explain(error));
    }
    if (app_.get_subcommands().empty()) throw InputError("a command is needed\n\n" + app_.help());
  }

  /// Whether every task would only print the same, so that several do no harm.
  bool only_informs() const { return !help_.empty() || app_.got_subcommand("tables"); }

  int run(const World& world, Stopwatch watch) {
    if (!solve_.input.empty()) take_defaults_of_checkpoint(world, solve_.config, solve_.flags);
    if (!study_.file.empty()) take_defaults_of_checkpoint(world, study_.file, study_.flags);
    if (help_.empty() && app_.got_subcommand("solve")) return solve(world, solve_, watch);
    if (help_.empty() && app_.got_subcommand("sweep")) return sweep(world, study_);
    if (help_.empty() && app_.got_subcommand("plan")) return plan(world, study_, watch);
    if (help_.empty() && app_.got_subcommand("design")) return design(world, study_, watch);
    int status = kSolved;
    const auto failure = world.attempt([&] {
      if (world.is_root()) status = run_alone(world);
    });
    return failure ? report(world, *failure) : world.from_root(status);
  }

 private:
  int run_alone(const World& world) const {
    if (!help_.empty()) {
      print_result(help_);
      return kSolved;
    }
    if (app_.got_subcommand("check")) return check(check_);
    if (app_.got_subcommand("generate")) return generate(generate_);
    if (app_.got_subcommand("merge")) return merge(world, merge_);
    if (app_.got_subcommand("export")) return export_model(export_);
    if (app_.got_subcommand("tables")) return list_tables(tables_problem_);
    return info(world, info_json_);
  }

  static void add_option(CLI::App& command, const Option& option,
                         std::map<std::string, std::string>& flags) {
    const auto store = [&flags, &option](const std::string& text) { flags[option.name] = text; };
    CLI::Option* added =
        option.value_name.empty()
            ? command.add_flag_callback(
                  option.flag(), [store] { store("on"); }, option.help)
            : command.add_option_function<std::string>(option.flag(), store, option.help)
                  ->type_name(option.value_name);
    added->group(option.group)
        ->multi_option_policy(option.repeats() ? CLI::MultiOptionPolicy::Join
                                               : CLI::MultiOptionPolicy::TakeLast);
  }

  CLI::App* add_study(const char* name, const char* purpose,
                      const std::vector<std::string>& refused) {
    CLI::App* command = app_.add_subcommand(name, purpose);
    command->add_option("FILE", study_.file, "Its TOML file; options override its [solver] table")
        ->required()
        ->type_name("");
    command->add_flag("--dry-run", study_.dry_run, "Check the file, and list the work");
    for (const Option& option : solve_options()) {
      if (std::count(refused.begin(), refused.end(), option.name) == 0)
        add_option(*command, option, study_.flags);
    }
    return command;
  }

  void add_studies() {
    add_study("sweep", "Run a grid of settings, scenarios and seeds", Study::kRefusedOptions)
        ->footer(
            "Example:\n  mpirun -n 2 atta sweep examples/studies/depot-scenarios.toml --out "
            "study.h5")
        ->add_option("--shard", study_.shard, "Take every N-th run, for a job array")
        ->type_name("I/N");
    add_study("plan", "Choose what to open and close over many periods", Plan::kRefusedOptions)
        ->footer(
            "Example:\n  mpirun -n 2 atta plan examples/studies/depot-plan.toml --out plan.h5");
    add_study("design", "Choose one set of sites for many scenarios", DesignStudy::kRefusedOptions)
        ->footer(
            "Example:\n  mpirun -n 2 atta design examples/studies/depot-design.toml --out "
            "design.h5");
  }

  void add_merge() {
    CLI::App* command = app_.add_subcommand("merge", "Join the results of a sweep's shards");
    command->add_option("SHARDS", merge_.shards, "Their HDF5 files")->required()->type_name("");
    command->add_option("--out", merge_.out, "The file to write")
        ->required()
        ->type_name("STUDY.h5");
    command->add_option("--study", merge_.study, "The study's file, for regret, if it has moved")
        ->type_name("STUDY.toml");
    command->add_flag("--partial", merge_.partial, "Merge although runs are missing");
    command->add_flag("--overwrite", merge_.overwrite, kOverwriteHelp);
    command->add_flag("--json", merge_.json, "Print the runs as JSON");
    command->footer("Example:\n  atta merge part-*.h5 --out study.h5");
  }

  void add_solve() {
    CLI::App* command =
        app_.add_subcommand("solve", "Solve one instance, with one colony on each rank");
    command->add_option("INPUT", solve_.input, kInputHelp)->required()->type_name("");
    command
        ->add_option("--config", solve_.config,
                     "A [solver] table of these options, and [[colony]] tables")
        ->type_name("FILE.toml");
    add_changes(*command, solve_.changes);
    for (const Option& option : solve_options()) add_option(*command, option, solve_.flags);
    command->footer(
        "Example:\n  atta solve examples/location --time 5 --set max_open=6 --tables plan.xlsx\n"
        "  mpirun -n 2 atta solve examples/tour --time 5 --out run.h5");
  }

  static void add_changes(CLI::App& command, InputChanges& changes) {
    command.add_option("--set", changes.set, "Replace a parameter or a column, as in max_open=4")
        ->allow_extra_args(false)
        ->type_name("NAME=X");
    command.add_option("--scale", changes.scale, "Multiply one, as in demand=1.2")
        ->allow_extra_args(false)
        ->type_name("NAME=X");
  }

  static void add_input(CLI::App& command, InputRequest& input) {
    command.add_option("INPUT", input.path, kInputHelp)->required()->type_name("");
    command.add_option("--problem", input.problem, kProblemHelp)->type_name("KIND");
    command.add_option("--keys", input.keys, kKeysHelp)->join()->type_name("TOML");
    command.add_option("--ignore", input.ignore, kIgnoreHelp)->join()->type_name("NAME,…");
    command.add_option("--format", input.format, "Layout of a benchmark file")->type_name("NAME");
    command.add_option("--capacity", input.capacity, "Of every facility in a location benchmark")
        ->type_name("X");
    command
        .add_option("--sourcing", input.sourcing,
                    "Whether a location's customers may be served by several sites")
        ->type_name("single|split");
    add_changes(command, input.changes);
    command.add_flag("--strict", input.strict, "Turn warnings into refusals");
  }

  void add_export() {
    CLI::App* command = app_.add_subcommand("export", "Write the linear model for a MIP solver");
    add_input(*command, export_.input);
    command->add_option("--out", export_.out, "The file to write")
        ->required()
        ->type_name("FILE.lp|FILE.mps");
    command
        ->add_option("--spend", export_.spend,
                     "Purchasing: satisfy the most within this total spend")
        ->type_name("X");
    command->add_flag("--overwrite", export_.overwrite, kOverwriteHelp);
    command->footer("Example:\n  atta export examples/location --out model.lp");
  }

  void add_check() {
    CLI::App* command =
        app_.add_subcommand("check", "Re-cost a solution and name each constraint it breaks");
    add_input(*command, check_.input);
    command
        ->add_option(
            "RESULT", check_.result,
            "What solve wrote as JSON, HDF5 or tables, a table of your own, or a TSPLIB tour")
        ->required()
        ->type_name("");

    command->add_flag("--json", check_.json, "Print as JSON");
    command->footer(
        "Example:\n  atta solve examples/tour --json > result.json\n"
        "  atta check examples/tour result.json");
  }

  void add_generate() {
    CLI::App* command = app_.add_subcommand("generate", "Write a seeded instance as tables");
    command->require_subcommand(1)->footer(
        "Example:\n  atta generate tour --nodes 200 --out trial");
    for (const io::ProblemKind& kind : io::problem_kinds()) {
      CLI::App* recipe = command->add_subcommand(kind.name, "By its paper's recipe");
      recipe->footer(fmt::format("Example:\n  atta generate {} --{} {} --out trial", kind.name,
                                 kind.recipe.front().name, kind.recipe.front().default_value));
      recipe->add_option("--out", generate_.out, "The folder or workbook to write")
          ->required()
          ->type_name("DIR|FILE.xlsx");
      recipe->add_option("--seed", generate_.seed, "Seed (default 1)")->type_name("N");
      recipe->add_flag("--overwrite,--force", generate_.overwrite, "Replace tables that are there");
      for (const io::RecipeOption& option : kind.recipe) {
        recipe
            ->add_option_function<std::string>(
                "--" + option.name,
                [this, &option](const std::string& text) { generate_.recipe[option.name] = text; },
                fmt::format("{} (default {})", option.help, option.default_value))
            ->type_name("VALUE");
      }
      recipe->callback([this, &kind] {
        generate_.kind = &kind;
        for (const auto& option : kind.recipe)
          generate_.recipe.emplace(option.name, option.default_value);
      });
    }
  }

  /// An unknown word says more than whatever it made go missing.
  std::string explain(const CLI::ParseError& error) const {
    const CLI::App* command = &app_;
    std::string path = "atta";
    while (!command->get_subcommands().empty()) {
      command = command->get_subcommands().front();
      path += ' ' + command->get_name();
    }
    const std::vector<std::string> unknown = app_.remaining(true);
    if (unknown.empty()) return fmt::format("{}; see {} --help", error.what(), path);
    std::vector<std::string> known;
    for (const CLI::Option* option : command->get_options()) known.push_back(option->get_name());
    for (const CLI::App* other : command->get_subcommands(nullptr))
      known.push_back(other->get_name());
    const std::string word = unknown.front().substr(0, unknown.front().find('='));
    const bool can_set = std::ranges::count(known, "--set") > 0;
    const std::string hint =
        can_set && !parameter_hint(word).empty() ? parameter_hint(word) : io::suggest(word, known);
    return fmt::format("{} does not take '{}'{}", path, word,
                       hint.empty() ? fmt::format("; see {} --help", path) : hint);
  }

  CLI::App app_{"Ant colonies for supply-chain planning", "atta"};
  std::string help_;
  SolveRequest solve_;
  StudyRequest study_;
  MergeRequest merge_;
  CheckRequest check_;
  GenerateRequest generate_;
  ExportRequest export_;
  std::string tables_problem_;
  bool info_json_ = false;
};

/// The other commands start no MPI, and are left to the first task.
bool takes_all_ranks(std::span<char*> words) {
  static const std::set<std::string_view> kCommands{"solve", "sweep", "plan", "design", "info"};
  const auto asks_for_help = [](std::string_view word) { return word == "--help" || word == "-h"; };
  return words.size() > 1 && kCommands.contains(words[1]) &&
         std::ranges::none_of(words, asks_for_help);
}

int run(const World& world, const Launch& launch, Stopwatch watch, std::span<char*> words) {
  const bool wants_ranks = launch.tasks > 1 && takes_all_ranks(words);
  const bool is_apart = launch.tasks > 1 && world.size() == 1 &&
                        (!launch.offers_mpi || (wants_ranks && !launch.is_spent));
  if (world.is_root()) leave_status(std::nullopt);
  CommandLine command_line;
  const auto failure = world.attempt([&] {
    if (const char* vectors = std::getenv("ATTA_VECTORS")) use_instruction_set(vectors);
    command_line.parse(static_cast<int>(words.size()), words.data());
    if (is_apart && !command_line.only_informs()) throw InputError(launch.why_apart());
  });
  if (failure) return report(world, *failure);
  if (world.is_root() && takes_all_ranks(words)) print_warnings(world.warnings());
  if (wants_ranks && launch.is_spent) {
    print_warnings(
        {"this launcher lets a task start MPI only once, so the first task works alone; launch "
         "each command by itself"});
  }
  return command_line.run(world, watch);
}

}  // namespace
}  // namespace atta

int main(int argc, char** argv) {
  using atta::Failure;
  const atta::Stopwatch watch;
  atta::catch_warning_signal();
  const std::span words(argv, argc);
  const atta::Launch launch = atta::Launch::read();
  const bool takes_all = atta::takes_all_ranks(words) && !launch.is_spent;
  if (!takes_all && launch.needs_mpi() && launch.task > 0) return atta::kSolved;
  std::optional<atta::World> world;
  int status = atta::kInternalError;
  const auto failure = Failure::of([&] {
    status = atta::run(world.emplace(takes_all ? launch : atta::Launch()), launch, watch, words);
  });
  if (failure && world) world->abort(*failure);
  if (failure) status = atta::report(atta::World::alone(), *failure);
  if (!world || world->is_root()) atta::leave_status(status);
  return status;
}
