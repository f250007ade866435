#include "src/islands/mailbox.hpp"

#include <gmock/gmock.h>

#include "colonies/core/error.hpp"
#include "src/islands/backoff.hpp"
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
    for (const Letter& letter : mailbox.receive()) {
      EXPECT_EQ(letter.kind, received.size());
      EXPECT_EQ((letter.sender + 1) % world().size(), world().rank());
      received.push_back(letter.bytes);
    }
    Backoff().pause();
  }
  EXPECT_EQ(received, texts);
}

TEST(Mailbox, AFloodOfLettersIsHandedOverAFewAtATime) {
  if (world().size() == 1) return;
  const int most = Mailbox::kPartsPerRank * world().size();
  Mailbox mailbox(world());
  const auto empty = std::make_shared<std::string>();
  for (int sent = 0; sent < 5 * most; ++sent)
    mailbox.send((world().rank() + 1) % world().size(), 0, empty);
  EXPECT_TRUE(world().all_equal("all are sent"));
  std::int64_t received = 0;
  for (int calls = 1; received < std::int64_t{5} * most || !mailbox.is_idle(); ++calls) {
    received += std::ssize(mailbox.receive());
    EXPECT_LE(received, std::int64_t{calls} * most);
    Backoff().pause();
  }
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
