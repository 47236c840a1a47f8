// Random valid shaders give the same bits from both executors, on every target, with and without
// optimization.
#include <random>

#include "../random_shader.h"
#include "machine.h"

namespace telegl::shader {
namespace {

Block random_inputs(unsigned seed) {
  std::mt19937 random(seed);
  Block block;
  for (Vec4& input : block)
    for (float& component : input) component = static_cast<float>(random() % 1024) / 128 - 3;
  return block;
}

TEST(RandomShaders, GiveTheSameBitsEverywhere) {
  const char* asked = std::getenv("TELEGL_TEST_SHADERS");
  const unsigned count = asked ? std::stoul(asked) : 300;
  size_t finite = 0;
  for (unsigned seed = 1; seed <= count && !HasFailure(); ++seed) {
    SCOPED_TRACE(seed);
    for (const Vec4& color : run_everywhere(RandomShader(seed).text(), random_inputs(seed)).colors)
      finite += std::ranges::count_if(color, [](float value) { return std::isfinite(value); });
  }
  EXPECT_GT(finite, count * 64 * 9 / 10) << "Results that are NaN would hide differences";
}

}  // namespace
}  // namespace telegl::shader
