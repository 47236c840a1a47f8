#include "client-shim/connection/link_meter.h"

#include <gtest/gtest.h>

namespace telegl::shim {
namespace {

TEST(LinkMeter, FindsTheSpeedWhateverTheDelayAndTheClocks) {
  using Seconds = LinkMeter::Seconds;
  for (const double speed : {1e5, 2.5e6, 1e8}) {
    LinkMeter meter;
    double free_at = 0;
    for (int i = 0; i < 100; ++i) {
      const size_t bytes = i % 4 == 0 ? 20 : 30'000;
      const double sent = 0.015 * i;
      free_at = std::max(free_at, sent) + static_cast<double>(bytes) / speed;
      meter.note_arrival(Seconds(sent), Seconds(1234.5 + free_at), bytes);
    }
    EXPECT_NEAR(static_cast<double>(meter.speed()), speed, speed / 10);
  }
}

}  // namespace
}  // namespace telegl::shim
