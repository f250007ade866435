#include "io/input.hpp"

#include <utility>

#include "colonies/core/validation.hpp"
#include "io/problem_kind.hpp"

namespace atta {

Input read_input(const std::filesystem::path& path, const InputOptions& options) {
  RecordCheck("options").amount("capacity", options.capacity.value_or(0));
  io::Remarks remarks;
  const std::shared_ptr<const io::Model> model = io::read_model(path,
                                                                {.format = options.format,
                                                                 .capacity = options.capacity,
                                                                 .sourcing = options.sourcing,
                                                                 .problem = options.problem,
                                                                 .keys = options.keys,
                                                                 .ignore = options.ignore},
                                                                remarks);
  io::refuse_if_strict(options.strict, remarks.warnings);
  return {{model, &model->problem()}, std::move(remarks.warnings), std::move(remarks.notes)};
}

}  // namespace atta
