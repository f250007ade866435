#include "colonies/core/archive.hpp"

#include <gmock/gmock.h>

#include <map>

namespace atta {
namespace {

using namespace std::string_literals;

struct FirstLayout {
  int count = 0;

  template <class Archive>
  void serialize(Archive& archive, unsigned /*version*/) {
    archive& count;
  }
};

struct SecondLayout {
  int count = 0;
  char mark = '-';

  static constexpr unsigned kArchiveVersion = 1;
  template <class Archive>
  void serialize(Archive& archive, unsigned version) {
    archive& count;
    if (version > 0) archive& mark;
  }
};

std::string archive_header(char boost_version) {
  return "\x16\0\0\0\0\0\0\0serialization::archive"s + boost_version + "\0\4\10\4\10\1\0\0\0"s;
}

// The list's version, its count, its items' version twice, and the two items.
const std::string kTwoFirstLayouts =
    "\0\0\0\0\0"s + "\2\0\0\0\0\0\0\0"s + "\0\0\0\0"s + "\0\0\0\0\0"s + "\7\0\0\0"s + "\11\0\0\0"s;

TEST(Archive, WritesTheLayoutOfBoostsBinaryArchives) {
  EXPECT_EQ(to_bytes(std::vector<FirstLayout>{{7}, {9}}), archive_header(18) + kTwoFirstLayouts);
}

TEST(Archive, ReadsWhatAnyBoostWroteIntoALaterLayout) {
  for (const char boost_version : {'\22', '\23', '\24'}) {
    std::vector<SecondLayout> items;
    from_bytes(archive_header(boost_version) + kTwoFirstLayouts, items);
    EXPECT_THAT(items,
                testing::ElementsAre(testing::FieldsAre(7, '-'), testing::FieldsAre(9, '-')));
  }
}

TEST(Archive, RefusesALaterLayoutAndEveryShortenedCopy) {
  FirstLayout older;
  EXPECT_THROW(from_bytes(to_bytes(SecondLayout()), older), std::runtime_error);
  const std::map<std::string, std::vector<bool>> flags{{"a", {true, false}}, {"b", {}}};
  const std::string bytes = to_bytes(flags);
  std::map<std::string, std::vector<bool>> copy;
  for (std::size_t size = 0; size < bytes.size(); ++size)
    EXPECT_THROW(from_bytes(bytes.substr(0, size), copy), std::runtime_error) << size;
  from_bytes(bytes, copy);
  EXPECT_EQ(copy, flags);
}

}  // namespace
}  // namespace atta
