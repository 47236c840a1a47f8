#include "server/limits/address_space.h"

#include <malloc.h>
#include <pthread.h>
#include <sys/resource.h>
#include <unistd.h>

#include <csignal>
#include <fstream>
#include <stdexcept>
#include <string>
#include <thread>

namespace telegl::server {
namespace {

// The least that is worth starting with.
constexpr uint64_t least_spare_bytes = 64 << 20;

std::optional<uint64_t> address_space_limit() {
  rlimit limit{};
  if (getrlimit(RLIMIT_AS, &limit) != 0 || limit.rlim_cur == RLIM_INFINITY) return std::nullopt;
  return limit.rlim_cur;
}

// What is mapped now, and the stacks of the threads that are yet to start.
uint64_t own_address_space(int render_threads) {
  uint64_t pages = 0;
  std::ifstream("/proc/self/statm") >> pages;
  pthread_attr_t defaults;
  size_t stack_bytes = 0;
  if (pthread_getattr_default_np(&defaults) == 0) {
    pthread_attr_getstacksize(&defaults, &stack_bytes);
    pthread_attr_destroy(&defaults);
  }
  // gRPC starts a dozen, and more on a machine with more processors.
  const uint64_t threads = render_threads * 5 / 4 + 12 + std::min(std::thread::hardware_concurrency(), 32U);
  return pages * sysconf(_SC_PAGESIZE) + threads * stack_bytes;
}

// Made beforehand, since no memory may be left.
constinit std::string_view last_words;

void on_abort(int) {
  std::ignore = write(STDERR_FILENO, last_words.data(), last_words.size());
  std::signal(SIGABRT, SIG_DFL);
  std::raise(SIGABRT);
}

}  // namespace

std::optional<uint64_t> spare_address_space(int render_threads) {
  const std::optional<uint64_t> limit = address_space_limit();
  if (!limit) return std::nullopt;
  return *limit - std::min(*limit, own_address_space(render_threads));
}

void live_within_address_space(int render_threads, bool logs_json) {
  const std::optional<uint64_t> limit = address_space_limit();
  if (!limit) return;
  const std::string ulimit = "ulimit -v " + std::to_string(*limit >> 10);
  if (const uint64_t needed = own_address_space(render_threads) + least_spare_bytes; *limit < needed)
    throw std::runtime_error(ulimit + " leaves too little address space: with --threads " +
                             std::to_string(render_threads) + " the server needs " +
                             std::to_string(needed >> 10));
  mallopt(M_ARENA_MAX, 1);  // Each further one would reserve 64 MiB.

  const std::string message = "the server has aborted, most likely for want of address space under " + ulimit;
  static const std::string line =
      logs_json ? R"({"level":"error","message":")" + message + "\"}\n" : "telegl-server: " + message + "\n";
  last_words = line;
  std::signal(SIGABRT, on_abort);
}

}  // namespace telegl::server
