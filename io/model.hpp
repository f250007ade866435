#pragma once

#include <nlohmann/json_fwd.hpp>
#include <string>
#include <vector>

#include "colonies/core/problem.hpp"
#include "colonies/lp/linear_model.hpp"
#include "io/results/data_table.hpp"
#include "io/text/remarks.hpp"
#include "io/variations.hpp"

namespace atta::io {

using Json = nlohmann::ordered_json;

class SolutionTables;

struct ExportOptions {
  std::optional<double> spend;  ///< purchasing: the most in all, in place of the utility z
};

/// A problem instance as users see it: by names, in tables and in JSON.
class Model {
 public:
  virtual ~Model() = default;

  virtual const Problem& problem() const = 0;

  InputColumns columns;  ///< of a model that was read from an input

  /// Such as "171 nodes, asymmetric".
  virtual std::string description() const = 0;

  /// With `instance_tables`, all that defines the instance.
  virtual Attributes parameters() const = 0;
  virtual std::vector<DataTable> instance_tables() const = 0;

  /// For maps: the names and coordinates in each table of places, if the input has them. A tour
  /// leaves out those that `instance_tables` has.
  virtual std::vector<DataTable> place_tables() const { return {}; }

  /// The result must not outlive this.
  virtual std::unique_ptr<Variations> variations() const = 0;

  /// These three take solutions whose Evaluation is complete.
  virtual std::vector<DataTable> solution_tables(const Solution& solution) const = 0;
  virtual Json solution_json(const Solution& solution) const = 0;
  /// Labelled lines for the closing report.
  virtual Attributes solution_digest(const Solution& solution) const = 0;

  /// These two leave the cost unset, and add a violation for each name that the instance lacks.
  /// They throw InputError for what has the wrong shape.
  virtual Solution solution_from_json(const Json& json,
                                      std::vector<std::string>& violations) const = 0;
  /// From the solution format of the problem's benchmarks; nothing if the text is not in it.
  virtual std::optional<Solution> solution_from_text(
      const std::string& /*text*/, std::vector<std::string>& /*violations*/) const {
    return std::nullopt;
  }
  /// From a result's tables or a planner's own, as `solution_from_json` takes it. Likewise.
  virtual Json solution_in_tables(SolutionTables& tables,
                                  std::vector<std::string>& violations) const = 0;

  /// Throws InputError if the problem has none.
  virtual lp::LinearModel linear_model(const ExportOptions& options) const;
};

/// The instance with these changes. Throws InputError.
std::unique_ptr<Model> changed_model(const Model& model, std::vector<ScenarioChange> changes);

/// Whole numbers without a decimal point, and null for what is not finite.
Json json_number(double value);

/// Bytes that are not UTF-8 are replaced.
std::string one_line(const Json& json);
/// Likewise, with the labels, `warnings` and `notes` added.
std::string with_remarks(Json json, const Remarks& remarks);

/// The list under a key, whose entries must all have these fields. Throws InputError.
const Json& records_in(const Json& json, const char* key, const std::vector<std::string>& fields);

/// A name in JSON, which may be written as a number.
std::string name_in(const Json& json);

/// For a digest: the first few lines under one label.
Attributes listed_lines(const std::string& label, const std::vector<std::string>& lines);

}  // namespace atta::io
