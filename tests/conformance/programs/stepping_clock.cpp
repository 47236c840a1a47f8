// Preloaded, gives a program a clock that goes on by a quarter of a second each time that it is read, so that
// an animation's frames do not depend on the machine's speed. Libraries, drivers among them, keep real time.

#include <dlfcn.h>
#include <link.h>

#include <atomic>
#include <ctime>

namespace {

constexpr long steps_a_second = 4;

bool is_in_program(void* code) {
  dl_find_object object{};
  // The loader's list starts with the program.
  return _dl_find_object(code, &object) == 0 && !object.dlfo_link_map->l_prev;
}

}  // namespace

// NOLINTNEXTLINE(readability-inconsistent-declaration-parameter-name): the C library's names are reserved.
extern "C" [[gnu::visibility("default")]] int clock_gettime(clockid_t clock, timespec* now) noexcept {
  static const auto real = reinterpret_cast<int (*)(clockid_t, timespec*)>(dlsym(RTLD_NEXT, "clock_gettime"));
  if (!is_in_program(__builtin_return_address(0))) return real(clock, now);
  static std::atomic<long> readings = 0;
  const long step = ++readings;
  *now = {step / steps_a_second, step % steps_a_second * (1'000'000'000 / steps_a_second)};
  return 0;
}
