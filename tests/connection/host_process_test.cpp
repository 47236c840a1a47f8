// What a forked child finds of a table that other threads were changing.
#include "client-shim/connection/host_process.h"

#include <gtest/gtest.h>
#include <sys/wait.h>
#include <unistd.h>

#include <thread>

namespace telegl::test {
namespace {

TEST(ForkSafeMutex, IsFreeInAChildAndWhatItGuardsIsWhole) {
  shim::ForkSafeMutex mutex;
  bool is_half_changed = false;
  const std::jthread changer([&](const std::stop_token& stop) {
    for (; !stop.stop_requested(); usleep(50)) {
      const std::lock_guard lock(mutex);
      is_half_changed = true;
      usleep(500);
      is_half_changed = false;
    }
  });
  for (int round = 0; round < 30; ++round) {
    usleep(200);
    const pid_t child = fork();
    if (child == 0) {
      alarm(30);
      const std::lock_guard lock(mutex);
      _exit(is_half_changed ? 1 : 0);
    }
    int status = -1;
    waitpid(child, &status, 0);
    ASSERT_EQ(status, 0);
  }
}

}  // namespace
}  // namespace telegl::test
