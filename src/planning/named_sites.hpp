// Between the names of a study's sites and the numbers by which the search knows them.
#pragma once

#include "colonies/planning/situation.hpp"
#include "io/model.hpp"
#include "io/tables/name_index.hpp"

namespace atta::planning {

Design design_of(const io::Layout& layout, const io::NameIndex& sites);
std::vector<std::string> names_in(const Design& design, const io::NameIndex& sites);

/// It keeps the model alive.
Situation situation_of(std::shared_ptr<const io::Model> model, const io::NameIndex& sites);

}  // namespace atta::planning
