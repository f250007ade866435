#include "io/tables/headings.hpp"

#include <gmock/gmock.h>

#include "io/problem_kind.hpp"
#include "io/sites/site_tables.hpp"
#include "io/text/descriptive.hpp"
#include "io/text/spelling.hpp"

namespace atta::test {
namespace {

/// For each heading, the column of a location table that it is read as.
std::vector<std::string> read_as(const char* table, const std::vector<std::string>& headings) {
  const std::vector<io::ColumnSpec> columns = io::location_schema().table(table).columns;
  const std::vector<io::Match> matches = io::match_headings(headings, columns, {});
  std::vector<std::string> names(headings.size());
  for (std::size_t index = 0; index < columns.size(); ++index) {
    if (matches[index].positions.size() == 1)
      names[matches[index].positions[0]] = columns[index].name;
  }
  return names;
}

using testing::ElementsAre;

TEST(Headings, UnitsAndSynonymsAreUnderstood) {
  EXPECT_THAT(read_as("facilities", {"Depot ID", "Capacity [t/day]", "annualFixedCostEUR",
                                     "Cost (€ per pallet)", "LAT", "Long (°)"}),
              ElementsAre("name", "capacity", "fixed_cost", "unit_cost", "latitude", "longitude"));
  EXPECT_THAT(read_as("lanes", {"Origin", "Store no.", "distance_km", "Cost per unit"}),
              ElementsAre("facility", "customer", "distance", "unit_cost"));
}

TEST(Headings, WhatMeansSomethingElseIsLeftAlone) {
  EXPECT_THAT(read_as("facilities", {"Capacity (min)", "min_capacity", "Capacity %",
                                     "Fixed cost per unit", "state", "cost"}),
              testing::Each(""));
  EXPECT_THAT(read_as("lanes", {"Cost per km", "Cost (EUR/t/km)"}), testing::Each(""));
  EXPECT_THAT(read_as("customers", {"Demand (t)", "Demand (pallets)"}), testing::Each(""));
}

TEST(Headings, AColumnsOwnNameComesFirst) {
  EXPECT_THAT(read_as("customers", {"id", "name", "qty", "Demand (t)", "lat", "x", "y"}),
              ElementsAre("", "name", "", "demand", "", "x", "y"));
}

TEST(Headings, EveryDeclaredSynonymMeansItsOwnColumn) {
  for (const io::ProblemKind& kind : io::problem_kinds()) {
    for (const io::TableSpec& table : kind.schema.tables) {
      for (std::size_t index = 0; index < table.columns.size(); ++index) {
        for (const std::string& synonym : table.columns[index].synonyms) {
          EXPECT_THAT(io::match_headings({synonym}, table.columns, {})[index].positions,
                      ElementsAre(0))
              << table.name << ": " << synonym;
        }
      }
    }
  }
}

TEST(Headings, OnlyPlainDescriptionsAreHarmless) {
  for (const char* name : {"Address line 2", "Store ID", "ZIP", "Postal code", "E-mail", "Notes",
                           "Unnamed: 0", "README", "Store no.", "SAP code"})
    EXPECT_TRUE(io::is_descriptive(name)) << name;
  for (const char* name : {"stock", "Customer", "Number", "Country limit", "service region share",
                           "2024", "Trucks no."})
    EXPECT_FALSE(io::is_descriptive(name)) << name;
}

TEST(Spelling, OffersSlipsButNeverAnotherThing) {
  const auto is_offered = [](const char* typed, const char* known) {
    return io::nearest_name(typed, std::vector<std::string>{known}).has_value();
  };
  for (const auto& [typed, known] :
       {std::pair("Bermen", "Bremen"), {"ST ETIENNE", "St. Étienne"}, {"1234", "01234"}})
    EXPECT_TRUE(is_offered(typed, known)) << typed;
  for (const auto& [typed, known] : {std::pair("state", "status"),
                                     {"plants", "lanes"},
                                     {"max_quantity", "min_quantity"},
                                     {"Depot 12", "Depot 13"},
                                     {"gloves S", "gloves L"}})
    EXPECT_FALSE(is_offered(typed, known)) << typed;
}

}  // namespace
}  // namespace atta::test
