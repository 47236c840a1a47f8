// The painter's short cut against the rasterizer's blocks and the separate stages.
#include "canvas.h"
#include "render-core/vector/fast_paths.h"

namespace telegl::state {
namespace {

using Painting = OnEachTarget;
ON_EACH_TARGET(Painting);

// Mostly small, some of them slivers, and some reaching past the sides.
std::vector<Vertex> scattered_triangles(Random& random, Size size) {
  std::vector<Vertex> vertices;
  for (int triangle = 0; triangle < 150; ++triangle) {
    const Vector4 middle = random.vector(-1.1f, 1.1f);
    const float reach_x = random.among({0.3f, 6.f, 20.f, 90.f}),
                reach_y = random.among({0.3f, 6.f, 20.f, 200.f});
    for (int corner = 0; corner < 3; ++corner)
      vertices.push_back(
          {{middle[0] + random.between(-reach_x, reach_x) / size.width,
            middle[1] + random.between(-reach_y, reach_y) / size.height, random.between(-1, 1), 1},
           random.vector(0, 1)});
  }
  return vertices;
}

TEST_P(Painting, LeavesTheSameColoursAndDepthsAsTheStages) {
  Random random(1);
  int painted = 0;
  for (int trial = 0; trial < 40; ++trial) {
    const Size size{random.among({3, 66, 75, 128, 150}), random.among({5, 70, 131})};
    Canvas canvas(size);
    Context& gl = canvas.gl;
    gl.depth_buffer = {!random.one_in(4), random.among({Comparison::less, Comparison::less_or_equal})};
    gl.color_buffer.blends[0] = random.one_in(2);
    gl.color_buffer.blend.rgb = gl.color_buffer.blend.alpha = {
        .source = BlendFactor::source_alpha, .destination = BlendFactor::one_minus_source_alpha};
    gl.color_buffer.write_masks[0][green] = !random.one_in(4);
    if (random.one_in(3)) gl.viewport.rect = {{random.below(9), random.below(9)}, {1 + random.below(99), 60}};
    const std::vector<Vertex> vertices = scattered_triangles(random, size);
    const auto picture = [&](bool by_stages) {
      gl.stencil_buffer.test = by_stages;  // It passes everything, and changes nothing.
      canvas.clear();
      canvas.draw(PrimitiveMode::triangles, vertices);
      return std::pair(canvas.colors(), canvas.pixels(gl.draw_framebuffer->depth));
    };
    fast_paths::forget();
    const auto by_stages = picture(true);
    ASSERT_FALSE(fast_paths::has_taken(FastPath::painter)) << "trial " << trial;
    ASSERT_TRUE(picture(false) == by_stages) << "trial " << trial;
    painted += fast_paths::has_taken(FastPath::painter);
  }
  EXPECT_GE(painted, 30) << "Only the smallest canvases may be without a triangle that suits the painter";
}

}  // namespace
}  // namespace telegl::state
