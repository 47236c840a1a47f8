// The shaded demo through a real server. `./dev conformance programs` compares all of its picture with
// Mesa's.

#include <gtest/gtest.h>

#include "client-shim/examples/still-life/scene.h"
#include "client-shim/examples/toolkit/png_file.h"
#include "tests/support/child_process.h"
#include "tests/support/temporary_folder.h"

namespace telegl::examples {
namespace {

TEST(StillLife, ShowsMaterialsHighlightsShadowsAndReflections) {
  const test::TemporaryFolder folder;
  const std::string file = folder / "still-life.png";
  const test::Outcome outcome =
      test::run({test::built("bin/telegl"), "run", "--", test::built("bin/still-life"), file});
  ASSERT_EQ(outcome.status, 0) << outcome.errors;
  const Picture picture = read_png(file);
  ASSERT_EQ(picture.size(), still_life_size);

  // The colours are llvmpipe's.
  const struct {
    const char* what;
    int x, y;
    Color color;
  } places[] = {
      {"the haze", 100, 40, {24, 31, 45}},
      {"gold", 700, 490, {102, 86, 50}},
      {"red lacquer", 1020, 430, {163, 27, 29}},
      {"the lamp in the chrome", 235, 300, {255, 255, 255}},
      {"the turquoise sphere in the chrome", 294, 379, {25, 74, 78}},
      {"a lit tile", 70, 540, {130, 125, 123}},
      {"the red sphere in the floor", 965, 672, {149, 131, 126}},
      {"the knot's shadow", 760, 412, {59, 66, 80}},
  };
  for (const auto& [what, x, y, color] : places)
    for (const auto channel : {&Color::red, &Color::green, &Color::blue})
      EXPECT_NEAR(picture.at(x, y).*channel, color.*channel, 6) << what;
}

}  // namespace
}  // namespace telegl::examples
