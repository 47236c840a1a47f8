#include "render-core/threads/turn_queue.h"

#include <gtest/gtest.h>

#include <string>

namespace telegl {
namespace {

using namespace std::chrono_literals;

class Turns : public testing::Test {
 protected:
  Turns() {  // A long turn has just begun.
    queue.put_back('-', 0ms);
    queue.take(now);
  }

  std::string take_all() {
    std::string order;
    while (!queue.empty()) order += queue.take(now).work;
    return order;
  }

  TurnQueue<char> queue;
  TurnClock::time_point now = TurnClock::time_point(1h);
};

TEST_F(Turns, NewAndInterruptedWorkGoInOrderBeforeWorkThatHasHadItsTurn) {
  queue.put_back('x', 0ms);
  queue.add('a');
  queue.put_back('b', 5ms);
  queue.put_back('y', -1ms);
  queue.add('c');
  EXPECT_EQ(take_all(), "abcxy");
}

TEST_F(Turns, AFirstTurnIsShortAnInterruptedOneGoesOnAndTheRestAreLong) {
  queue.add('a');
  queue.put_back('b', 5ms);
  queue.put_back('c', 0ms);
  EXPECT_EQ(queue.take(now).length, short_turn);
  EXPECT_EQ(queue.take(now).length, 5ms);
  EXPECT_EQ(queue.take(now).length, long_turn);
}

TEST_F(Turns, AnEndlessStreamOfNewWorkStarvesNobody) {
  for (const char work : {'x', 'y', 'z'}) queue.put_back(work, 0ms);
  std::string recalled;
  for (const auto end = now + 3 * long_turn; now <= end; now += short_turn) {
    queue.add('a');
    if (const char work = queue.take(now).work; work != 'a') recalled += work;
  }
  EXPECT_EQ(recalled, "xyz");
}

}  // namespace
}  // namespace telegl
