#include "io/tables/table.hpp"

#include <gmock/gmock.h>

#include "io/sheets/csv.hpp"
#include "io/tables/name_index.hpp"
#include "io/tables/table_reader.hpp"
#include "tests/support/files.hpp"

namespace atta::test {
namespace {

using namespace std::string_literals;

/// The names and fixed costs. Throws InputError with all its faults.
std::vector<std::pair<std::string, double>> sites_in(const std::string& bytes,
                                                     std::optional<char> decimal_mark = {}) {
  const Scratch scratch;
  io::Remarks remarks;
  io::TableReader reader(remarks);
  reader.notation.decimal_mark = decimal_mark;
  const io::Table table = reader.read(
      {scratch.write("sites.csv", bytes), {}},
      {"sites",
       "",
       {{"name", io::ColumnSpec::kText}, io::ColumnSpec{"fixed_cost"}.in(io::kRunningCost)}});
  const io::NameIndex names = io::NameIndex::of(table);
  std::vector<std::pair<std::string, double>> sites;
  for (const std::string& name : names.names())
    sites.emplace_back(name, table.number(static_cast<int>(sites.size()), "fixed_cost"));
  reader.faults.refuse("problem.toml");
  return sites;
}

std::string as_utf16(const std::u16string& text, bool big_endian) {
  std::string bytes;
  for (const char16_t unit : text) {
    bytes += static_cast<char>(big_endian ? unit >> 8 : unit);
    bytes += static_cast<char>(big_endian ? unit : unit >> 8);
  }
  return bytes;
}

TEST(Table, KeepsATotalThatCannotBeASumAndRefusesMixedCurrencies) {
  EXPECT_EQ(sites_in("name,fixed_cost\nShell,1\nEsso,5\nTotal,4").size(), 3);
  EXPECT_THROW(sites_in("name,fixed_cost\nA,$1\nB,2 €"), InputError);
}

TEST(Table, FindsTheEncodingBeyondALongRunOfAscii) {
  for (const char* town : {"Köln", "K\xF6ln"})
    EXPECT_EQ(sites_in("name,fixed_cost" + std::string(200'001, '\n') + town + ",1")[0].first,
              "Köln");
}

TEST(Table, EverySavedFormGivesTheSameRows) {
  const std::u16string wide = u"name\tfixed_cost\r\nKöln\t1234.5\r\nB\t7\r\n";
  for (const std::string& bytes : {
           "name,fixed_cost\nKöln,1234.5\nB,7"s,
           "name,fixed_cost\nKöln,\"$1,234.50\"\nB,$ 7"s,
           "name;fixed_cost\nKöln;1.234,50\u00A0€\nB;7 €"s,
           "name,fixed_cost\nKöln,1234.5\nB,7\nTotal,1241.5"s,
           "name,fixed_cost\nKöln,\"USD 1,234.50\"\nB,7 USD"s,
           "name;fixed_cost\nKöln;CHF 1'234.50\nB;CHF 7.-"s,
           "name,fixed_cost\nKöln,€1.2345k\nB,€7"s,
           "name,fixed_cost\n,-\nKöln,１２３４．５\nB,7"s,
           "name,Fixed cost\n,EUR\nKöln,1234.5\nB,7"s,
           "name,fixed_cost\nKöln,1234.5\nname,fixed_cost\nB,7"s,
           "name,fixed_cost,,name,fixed_cost\nKöln,1234.5,,B,7"s,
           "name,Köln,B\nFixed cost,1234.5,7"s,
           ",fixed_cost\nKöln,1234.5\nB,7"s,
           "name,fixed_cost,,\nKöln,1234.5,,to be checked\nB,7,,"s,
           "name,fixed_cost\nKöln,1234.5\nB,7\nSource: the ledger, 2026"s,
           "name,fixed_cost\nKöln,1234.5\nB,7\nTotal,1241.5\n\nRents are from last year\nDraft"s,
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
    EXPECT_THAT(sites_in(bytes),
                testing::ElementsAre(testing::Pair("Köln", 1234.5), testing::Pair("B", 7)));
  }
}

TEST(Table, AnAmbiguousNumberNeedsSomethingToSettleIt) {
  const std::string start = "name;fixed_cost\nA;1,234\n";
  EXPECT_THAT(refusal([&] { sites_in(start); }),
              Mentions("sites.csv, line 2, column 2 (fixed_cost)", "ambiguous"));
  EXPECT_EQ(sites_in(start + "B;0,5")[0].second, 1.234);
  EXPECT_EQ(sites_in(start + "B;0.5")[0].second, 1234);
  EXPECT_EQ(sites_in(start, ',')[0].second, 1.234);
  EXPECT_EQ(sites_in(start, '.')[0].second, 1234);
}

TEST(Table, RefusalsNameFileLineColumnAndCause) {
  const auto refused = [](const std::string& bytes) { return refusal([&] { sites_in(bytes); }); };
  const std::string header = "name,fixed_cost\n";
  EXPECT_THAT(refused("name,fixd_cost\nA,1"),
              Mentions("line 1", R"(columns.sites.fixed_cost = "fixd_cost")"));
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
