#include "io/lanes/lane_source.hpp"
#include "io/tables/coordinates.hpp"
#include "io/tour/tour_tables.hpp"

namespace atta::io {

Schema tour_schema() {
  using enum ColumnSpec::Type;
  const auto term = [](const char* name, const char* meaning,
                       std::vector<std::string> synonyms = {}) {
    return ColumnSpec{name, kNumber, meaning, std::move(synonyms)}.optional();
  };
  return {{TableSpec{"nodes", "the places to visit", {name_column({"node", "stop"})}}
               .with(coordinate_columns())
               .with({term("structure", "a score; a blank is refused"),
                      term("individualism", "a score of culture", {"idv"}),
                      term("uncertainty_avoidance", "likewise", {"uai"}),
                      term("long_term", "likewise", {"long term orientation", "lto", "ltowvs"}),
                      term("unmet", "paid on arrival; 0 if blank", {"unmet demand"})})
               .also_named({"stops"})
               .on(TableSpec::kBothSides),
           TableSpec{"arcs",
                     "only these arcs exist; it may also be a matrix of distances. Without it, "
                     "coordinates give all arcs",
                     {{"from", kText, "a node's name", {"origin", "source"}},
                      {"to", kText, "likewise", {"destination", "dest", "target"}},
                      ColumnSpec{"distance",
                                 kPrice,
                                 "or any other cost",
                                 {"dist", "km", "miles", "length", "cost", "time", "duration",
                                  "weight", "travel time", "minutes", "hours"}}
                          .in(kDistance),
                      term("structure", "in place of the term from the nodes"),
                      term("culture", "likewise"),
                      term("unmet", "likewise")}}
               .optional()
               .also_named({"distances"})
               .or_matrix_of("distance")},
          {{"start", "the node at which a path starts"},
           {"end", "the node at which it ends; the same name in both is a round trip from there"},
           two_way_parameter(),
           {"revisit", "`true`: a leg may pass through other nodes"},
           {"weight_distance", "A in the arc cost; 1 by default"},
           {"weight_structure", "B, likewise"},
           {"weight_culture", "C, likewise"},
           {"weight_unmet", "D, likewise"},
           {"noise_sd", "the deviation of the noise; 0 by default"},
           {"noise_seed", "its seed; 1 by default"}}};
}

}  // namespace atta::io
