#include <gmock/gmock.h>

#include "io/results/long_table.hpp"
#include "io/results/run_record.hpp"

namespace atta::io {
namespace {

// The second folder takes no file, so the rows stay in memory.
TEST(LongTable, KeepsEveryRowAndBlanksAColumnThatComesLate) {
  constexpr std::int64_t kRows = 200'000;
  for (const std::string& folder : {testing::TempDir(), std::string("/no/such/folder")}) {
    LongTable table(std::make_shared<Spool>(folder));
    for (std::int64_t row = 0; row < kRows; ++row) table.append(repeated({{"row", row}}, 1));
    table.append(repeated({{"late", 0.5}, {"row", kRows}}, 1));
    const DataTable whole = table.whole();
    const auto& rows = whole.values<std::int64_t>("row");
    EXPECT_EQ(rows.size(), kRows + 1);
    EXPECT_EQ(std::ranges::adjacent_find(rows, [](auto a, auto b) { return b != a + 1; }),
              rows.end());
    EXPECT_TRUE(std::isnan(whole.values<double>("late").front()));
    EXPECT_EQ(whole.values<double>("late").back(), 0.5);
    LongTable::Cursor cursor(table);
    for (const std::int64_t row : {kRows, std::int64_t{0}, kRows / 2}) {
      const std::size_t place = cursor.seek(row);
      EXPECT_EQ(cursor.block().values<std::int64_t>("row")[place], row);
    }
  }
}

TEST(MigrationLog, StaysSmallAndKeepsEachSenderAndEachImprovement) {
  ColonyRecord record;
  for (int message = 0; message < 1'000'000; ++message) {
    record.log({.sender = message % 2,
                .iteration = message / 2,
                .best_before = 2,
                .best_after = message % 10'000 == 7 ? 1.0 : 2.0});
  }
  EXPECT_EQ(record.messages, 1'000'000);
  EXPECT_EQ(std::ranges::count(record.migrations, 1.0, &Migration::best_after), 100);
  // One in 256 of each sender's 500,000 is about 1,950.
  for (const int sender : {0, 1})
    EXPECT_NEAR(std::ranges::count(record.migrations, sender, &Migration::sender), 2000, 250);
}

}  // namespace
}  // namespace atta::io
