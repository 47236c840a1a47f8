#include "render-core/vector/targets.h"

#include <hwy/targets.h>

#include <algorithm>
#include <atomic>
#include <vector>

namespace telegl {
namespace {

struct Target {
  std::string_view name;
  int64_t highway_bits;
};

// Those that have passed the tests, fastest first. The first that the processor runs is the default.
constexpr Target targets[] = {
    {"avx512", HWY_AVX3},
    {"avx2", HWY_AVX2},
    {"sse4", HWY_SSE4},
    {"portable", HWY_STATIC_TARGET},
};

static_assert((HWY_TARGETS & ~(HWY_AVX3 | HWY_AVX2 | HWY_SSE4 | HWY_EMU128)) == 0,
              "Highway could choose a target that has not passed the tests");

std::atomic<size_t> selected{0};  // An index into supported_vector_targets().

}  // namespace

std::span<const std::string_view> supported_vector_targets() {
  // Asked only once, because asking makes Highway forget the selection.
  static const std::vector<std::string_view> names = [] {
    const int64_t supported = (hwy::SupportedTargets() & HWY_TARGETS) | HWY_STATIC_TARGET;
    std::vector<std::string_view> found;
    for (const Target& target : targets)
      if ((supported & target.highway_bits) != 0) found.push_back(target.name);
    return found;
  }();
  return names;
}

std::string_view current_vector_target() { return supported_vector_targets()[selected]; }

size_t current_vector_target_index() { return selected.load(std::memory_order_relaxed); }

bool select_vector_target(std::string_view name) {
  const auto names = supported_vector_targets();
  const auto found = std::ranges::find(names, name);
  if (found == names.end()) return false;
  hwy::GetChosenTarget().Update(std::ranges::find(targets, name, &Target::name)->highway_bits);
  selected = found - names.begin();
  return true;
}

}  // namespace telegl
