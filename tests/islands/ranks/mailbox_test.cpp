#include "src/islands/mailbox.hpp"

#include <gmock/gmock.h>

#include "colonies/core/error.hpp"
#include "tests/islands/ranks/world.hpp"

namespace atta::test {
namespace {

TEST(Mailbox, LettersArriveWholeAndInOrderWhenSentInParts) {
  if (world().size() == 1) return;
  const std::vector<std::string> texts{"", "1234567", std::string(5000, 'x') + "end", "12345678"};
  Mailbox mailbox(world(), 7);
  for (int kind = 0; kind < 4; ++kind) {
    mailbox.send((world().rank() + 1) % world().size(), kind,
                 std::make_shared<std::string>(texts[kind]));
  }
  std::vector<std::string> received;
  while (received.size() < texts.size() || !mailbox.is_idle()) {
    if (const auto letter = mailbox.receive()) {
      EXPECT_EQ(letter->kind, received.size());
      EXPECT_EQ((letter->sender + 1) % world().size(), world().rank());
      received.push_back(letter->bytes);
    }
    pause_briefly();
  }
  EXPECT_EQ(received, texts);
}

TEST(World, AllRanksLearnOfAFailureOnOne) {
  const auto failure = world().attempt([] {
    if (world().rank() == world().size() - 1) throw InputError("bad luck");
  });
  EXPECT_EQ(failure.value_or(Failure{}).status, kBadInput);
  EXPECT_THAT(failure.value_or(Failure{}).message, testing::EndsWith("bad luck"));
  EXPECT_TRUE(world().all_equal("same"));
  EXPECT_EQ(world().all_equal(std::to_string(world().rank())), world().size() == 1);
}

}  // namespace
}  // namespace atta::test
