#include "io/tables/table.hpp"

#include <gmock/gmock.h>

#include "io/sheets/csv.hpp"
#include "io/tables/name_index.hpp"
#include "io/tables/table_reader.hpp"
#include "tests/support/files.hpp"

namespace atta::test {
namespace {

using namespace std::string_literals;

io::Table sites_table(const std::string& bytes, std::optional<char> decimal_mark = {}) {
  const Scratch scratch;
  io::Remarks remarks;
  io::TableReader reader(remarks);
  reader.notation.decimal_mark = decimal_mark;
  return reader.read({scratch.write("sites.csv", bytes), remarks.warnings},
                     {"sites", "", {{"name", io::ColumnSpec::kText}, {"fixed_cost"}}});
}

std::string as_utf16(const std::u16string& text, bool big_endian) {
  std::string bytes;
  for (const char16_t unit : text) {
    bytes += static_cast<char>(big_endian ? unit >> 8 : unit);
    bytes += static_cast<char>(big_endian ? unit : unit >> 8);
  }
  return bytes;
}

TEST(Table, KeepsATotalThatDoesNotAddUpAndRefusesMixedCurrencies) {
  EXPECT_EQ(sites_table("name,fixed_cost\nShell,1\nEsso,2\nTotal,4").rows(), 3);
  EXPECT_THROW(sites_table("name,fixed_cost\nA,$1\nB,2 €"), InputError);
}

TEST(Table, EverySavedFormGivesTheSameRows) {
  const std::u16string wide = u"name\tfixed_cost\r\nKöln\t1234.5\r\nB\t7\r\n";
  for (const std::string& bytes : {
           "name,fixed_cost\nKöln,1234.5\nB,7"s,
           "name,fixed_cost\nKöln,\"$1,234.50\"\nB,$ 7"s,
           "name;fixed_cost\nKöln;1.234,50\u00A0€\nB;7 €"s,
           "name,fixed_cost\nKöln,1234.5\nB,7\nTotal,1241.5"s,
           "\uFEFFname,fixed_cost\nKöln,1234.5\nB,7\n"s,
           as_utf16(u"\uFEFF" + wide, false),
           as_utf16(u"\uFEFF" + wide, true),
           as_utf16(wide, false),
           "name,fixed_cost\nK\xF6ln,1234.5\nB,7\n"s,
           "name,fixed_cost\r\nKöln,1234.5\r\nB,7\r\n"s,
           "name,fixed_cost\rKöln,1234.5\rB,7\r"s,
           "name;fixed_cost\nKöln;1234,5\nB;7\n"s,
           "name;fixed_cost\nKöln;1.234,50\nB;7,000\n"s,
           "name;fixed_cost\nKöln;1\u00A0234,5\nB;7\n"s,
           "name;fixed_cost\nKöln;1'234.5\nB;7\n"s,
           "\"name\",\"fixed_cost\"\n\"Köln\",\"1,234.5\"\n\"B\",\"7\"\n"s,
           "Fixed Cost,note,NAME\n1234.5,\"two\nlines, \"\"quoted\"\"\",Köln\n7,,B\n"s,
           "Sites, 2026\n,,\n\nname,fixed_cost,,\n,,,\nKöln,1234.5,,\n\nB,7\n,,\n"s,
           "sep=;\nname;fixed_cost\nKöln;1234,5\nB;7\n"s,
           " name , fixed_cost \n Köln , 1.2345E+03 \n B,\t7 \n\x1A"s,
       }) {
    SCOPED_TRACE(bytes);
    const io::Table table = sites_table(bytes);
    ASSERT_EQ(table.rows(), 2);
    EXPECT_EQ(table.text(0, "name"), "Köln");
    EXPECT_EQ(table.number(0, "fixed_cost"), 1234.5);
    EXPECT_EQ(table.number(1, "fixed_cost"), 7);
  }
}

TEST(Table, AnAmbiguousNumberNeedsSomethingToSettleIt) {
  const std::string start = "name;fixed_cost\nA;1,234\n";
  EXPECT_THAT(refusal([&] { sites_table(start).number(0, "fixed_cost"); }),
              Mentions("sites.csv, line 2, column 2 (fixed_cost)", "ambiguous"));
  EXPECT_EQ(sites_table(start + "B;0,5").number(0, "fixed_cost"), 1.234);
  EXPECT_EQ(sites_table(start + "B;0.5").number(0, "fixed_cost"), 1234);
  EXPECT_EQ(sites_table(start, ',').number(0, "fixed_cost"), 1.234);
  EXPECT_EQ(sites_table(start, '.').number(0, "fixed_cost"), 1234);
}

TEST(Table, RefusalsNameFileLineColumnAndCause) {
  const auto refused = [](const std::string& bytes) {
    return refusal([&] {
      const io::Table table = sites_table(bytes);
      io::NameIndex::of(table);
      for (int row = 0; row < table.rows(); ++row) table.number(row, "fixed_cost");
    });
  };
  const std::string header = "name,fixed_cost\n";
  EXPECT_THAT(refused("name,fixd_cost\nA,1"), Mentions("line 1, column 2", "'fixed_cost'"));
  EXPECT_THAT(refused(header + "\nA,NaN"), Mentions("sites.csv, line 3, column 2", "'NaN'"));
  EXPECT_THAT(refused(header + "A,1e999"), Mentions("line 2, column 2", "finite"));
  EXPECT_THAT(refused(header + "A"), Mentions("line 2, column 2", "empty"));
  EXPECT_THAT(refused(header + "A,1,5"), Mentions("line 2, column 3", "quotes"));
  EXPECT_THAT(refused(header + "\"A,1\nB,2"), Mentions("line 2, column 1", "never closed"));
  EXPECT_THAT(refused(header + "A,1\nA,2"), Mentions("line 3, column 1", "already on line 2"));
  EXPECT_THAT(refused("name,fixed_cost,Name\n"), Mentions("column 3", "same heading"));
  EXPECT_THAT(refused(header), Mentions("no rows"));
  EXPECT_THAT(refused(""), Mentions("sites.csv", "empty"));
  EXPECT_THAT(refused("PK\x03\x04rest"), Mentions("workbook", "CSV"));
}

TEST(Csv, CellsThatASpreadsheetWouldRunStayText) {
  EXPECT_EQ(io::csv_cell("=1+1"), "'=1+1");
  EXPECT_EQ(io::csv_cell("@a,\"b\""), "\"'@a,\"\"b\"\"\"");
  EXPECT_EQ(io::csv_cell("a-b"), "a-b");
}

}  // namespace
}  // namespace atta::test
