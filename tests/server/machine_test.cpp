// Threads and memory from control groups, read from a copy of their files.
#include "server/limits/machine.h"

#include <gtest/gtest.h>

#include <fstream>

#include "tests/support/temporary_folder.h"

namespace telegl::server {
namespace {

class ControlGroups : public testing::Test {
 protected:
  void write(const std::string& name, const std::string& text) const {
    const std::filesystem::path file = root_ / name;
    std::filesystem::create_directories(file.parent_path());
    std::ofstream(file) << text << '\n';
  }
  int processors() const { return usable_processors(root_.path()); }
  uint64_t memory() const { return usable_memory(root_.path()); }

 private:
  test::TemporaryFolder root_;
};

TEST_F(ControlGroups, TheLeastLimitOfAGroupAndThoseAboveItHolds) {
  const int all_processors = processors();
  const uint64_t all_memory = memory();
  write("proc/self/cgroup", "0::/pod/a:b");
  write("sys/fs/cgroup/pod/a:b/cpu.max", "max 100000");
  write("sys/fs/cgroup/pod/a:b/memory.max", "max");
  EXPECT_EQ(processors(), all_processors);
  EXPECT_EQ(memory(), all_memory);

  write("sys/fs/cgroup/pod/a:b/cpu.max", "150000 100000");
  EXPECT_EQ(processors(), std::min(2, all_processors));
  write("sys/fs/cgroup/pod/cpu.max", "20000 100000");
  write("sys/fs/cgroup/pod/a:b/memory.max", "2000000");
  write("sys/fs/cgroup/memory.max", "3000000");
  EXPECT_EQ(processors(), 1);
  EXPECT_EQ(memory(), 2'000'000U);
}

TEST_F(ControlGroups, VersionOneIsReadInsideAContainerToo) {
  write("proc/self/cgroup", "5:cpuset:/other\n4:cpu,cpuacct:/docker/1f\n3:memory:/docker/1f");
  write("sys/fs/cgroup/cpu/cpu.cfs_quota_us", "100000");
  write("sys/fs/cgroup/cpu/cpu.cfs_period_us", "100000");
  write("sys/fs/cgroup/memory/memory.limit_in_bytes", "4000000");
  EXPECT_EQ(processors(), 1);
  EXPECT_EQ(memory(), 4'000'000U);
}

}  // namespace
}  // namespace telegl::server
