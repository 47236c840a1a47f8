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

unsigned shader_count() {
  const char* asked = std::getenv("TELEGL_TEST_SHADERS");
  return asked ? std::stoul(asked) : 300;
}

TEST(RandomShaders, GiveTheSameBitsEverywhere) {
  const unsigned count = shader_count();
  size_t finite = 0;
  for (unsigned seed = 1; seed <= count && !HasFailure(); ++seed) {
    SCOPED_TRACE(seed);
    for (const Vec4& color :
         run_everywhere(RandomShader(seed).fragment_text(), random_inputs(seed), 330).colors)
      finite += std::ranges::count_if(color, [](float value) { return std::isfinite(value); });
  }
  EXPECT_GT(finite, count * 64 * 9 / 10) << "Results that are NaN would hide differences";
}

TEST(RandomShaders, EmitTheSameVerticesEverywhere) {
  std::set<std::string> strips;
  for (unsigned seed = 1; seed <= shader_count() / 3 && !HasFailure(); ++seed) {
    const std::string text = RandomShader(seed).geometry_text();
    SCOPED_TRACE(text);
    for (const std::string& strip : run_everywhere(geometry_program_of(text), random_inputs(seed)).strips)
      strips.insert(strip);
  }
  EXPECT_GT(strips.size(), 3) << "Shaders that all emit alike would hide differences";
}

}  // namespace
}  // namespace telegl::shader
