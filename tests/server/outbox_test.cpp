#include "server/session/outbox.h"

#include <gtest/gtest.h>

#include "proto/stream.h"

namespace telegl::server {
namespace {

constexpr uint32_t invalid_value = 0x0501;

TEST(Outbox, ACallsErrorsAreBoundedButOutOfMemoryIsKept) {
  Outbox outbox;
  outbox.begin_call(1, 5);
  for (int i = 0; i < 1000; ++i) outbox.error("glCallList", invalid_value, "no", true);
  for (int i = 0; i < 1000; ++i) outbox.error("glCallList", wire::out_of_memory_code, "full", false);
  const OutgoingMessage frame = outbox.take();
  ASSERT_EQ(frame.message.errors_size(), 17);
  EXPECT_EQ(frame.message.errors(15).omitted(), 984U);
  EXPECT_EQ(frame.message.errors(16).code(), wire::out_of_memory_code);
  EXPECT_EQ(frame.message.errors(16).omitted(), 999U);
}

TEST(Outbox, TheFullestMessageIsWithinTheLimit) {
  Outbox outbox;
  const std::string reason(5000, '\n');
  for (int i = 0; i < 255; ++i) {
    outbox.begin_call(1, i);
    outbox.error("glGetTexLevelParameteriv", invalid_value, reason, true);
  }
  ASSERT_FALSE(outbox.backed_up());
  outbox.begin_call(1, 255);
  for (int i = 0; i < 100; ++i) outbox.error("glGetTexLevelParameteriv", invalid_value, reason, true);
  outbox.readback({{0, 0, 1024, 1024}, 4096, std::make_shared<std::byte[]>(size_t{4} << 20)});
  const OutgoingMessage frame = outbox.take();
  EXPECT_LT(frame.message.ByteSizeLong() + frame.data.size() + 8, size_t{wire::max_message_bytes});
}

TEST(Outbox, AReadbackIsCutIntoWholeRowsAndAcknowledgedWithItsLast) {
  constexpr size_t row_bytes = 3000;
  const auto rows = std::make_shared<std::byte[]>(row_bytes * 1000);
  Outbox outbox;
  outbox.readback({{5, 7, 1000, 1000}, row_bytes, rows});
  outbox.end_message(true);

  int taken = 0;
  while (!outbox.empty()) {
    const OutgoingMessage frame = outbox.take();
    const v1::ReadbackPart& part = frame.message.readback();
    EXPECT_EQ(part.x(), 5);
    EXPECT_EQ(part.y(), 7 + taken);
    EXPECT_EQ(frame.data.data(), &rows[taken * row_bytes]);
    EXPECT_EQ(frame.data.size(), part.height() * row_bytes);
    EXPECT_LE(frame.data.size(), wire::max_part_bytes);
    taken += part.height();
    EXPECT_EQ(frame.message.acknowledged(), taken == 1000 ? 1U : 0U);
  }
  EXPECT_EQ(taken, 1000);
}

TEST(Outbox, AnAnswerNamesTheMessageThatItComesOf) {
  Outbox outbox;
  outbox.end_message(false);
  EXPECT_TRUE(outbox.empty());
  outbox.answer(std::array{0.5, -2147483648.0});
  outbox.end_message(true);
  const OutgoingMessage frame = outbox.take();
  EXPECT_EQ(frame.message.reply_to(), 2U);
  EXPECT_EQ(frame.message.acknowledged(), 2U);
  EXPECT_EQ(frame.message.answer().values(1), -2147483648.0);
  EXPECT_TRUE(outbox.empty());
}

}  // namespace
}  // namespace telegl::server
