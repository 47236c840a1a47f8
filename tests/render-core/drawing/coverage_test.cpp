// Which pixels primitives cover, against the rules of OpenGL 1.5 §3.3 to §3.5 worked out pixel by pixel.
#include "canvas.h"

namespace telegl::state {
namespace {

using testing::Each;
using Coverage = OnEachTarget;
ON_EACH_TARGET(Coverage);

constexpr int side = 128;

std::vector<uint32_t> for_each_pixel(const auto& covers) {
  std::vector<uint32_t> counts;
  for (int y = 0; y < side; ++y)
    for (int x = 0; x < side; ++x) counts.push_back(covers(x + 0.5, y + 0.5));
  return counts;
}

struct CountingCanvas : Canvas {
  explicit CountingCanvas(bool multisampled = false) : Canvas({side, side}, 2, multisampled) {
    use_window_coordinates();
    count_fragments();
  }
};

// A coarse grid makes for many ties.
Vertex on_grid(Random& random, Point centre, int reach, int per_pixel) {
  const auto place = [&](int middle) {
    return middle + static_cast<float>(random.below(2 * reach * per_pixel) - reach * per_pixel) / per_pixel;
  };
  return {{place(centre.x), place(centre.y), 0, 1}};
}

TEST_P(Coverage, ATriangleCoversTheSamplesInsideItAndOnItsLeftAndBottomEdges) {
  Random random(1);
  for (const bool multisampled : {false, true}) {
    CountingCanvas canvas(multisampled);
    for (int trial = 0; trial < 200; ++trial) {
      const Point centre{random.below(side), random.below(side)};
      const int reach = random.among({2, 10, 60, 3000}), per_pixel = random.among({2, 8, 256});
      const std::vector<Vertex> corners{on_grid(random, centre, reach, per_pixel),
                                        on_grid(random, centre, reach, per_pixel),
                                        on_grid(random, centre, reach, per_pixel)};
      canvas.gl.scissor.enabled = false;
      canvas.clear();
      const Scissor scissor = canvas.gl.scissor = {trial % 3 == 0, {{5, 9}, {102, 110}}};
      canvas.draw(PrimitiveMode::triangles, corners);

      const int sample = multisampled ? trial % 4 : 0;
      const Point offset = multisampled ? sample_offsets[sample] : Point{};
      ASSERT_TRUE(canvas.counts(sample) == for_each_pixel([&](double x, double y) {
                    int sum = 0;
                    for (int n = 0; n < 3; ++n) {
                      const Vector4 &p = corners[n].position, &q = corners[(n + 1) % 3].position;
                      const double dx = q[0] - p[0], dy = q[1] - p[1];
                      // A sample on the edge goes where it would if it were a little to the right, and less
                      // than that up.
                      const double value =
                          dx * (y + offset.y / 256.0 - p[1]) - dy * (x + offset.x / 256.0 - p[0]);
                      const double nudged = value != 0 ? value : dy != 0 ? -dy : dx;
                      sum += (nudged > 0) - (nudged < 0);
                    }
                    return std::abs(sum) == 3 &&
                           (!scissor.enabled ||
                            scissor.box.contains({{static_cast<int>(x), static_cast<int>(y)}, {1, 1}}));
                  }))
          << "trial " << trial << ", multisampled " << multisampled;
    }
  }
}

TEST_P(Coverage, AFanThatIsClippedStillCoversEachPixelOnce) {
  Random random(2);
  CountingCanvas canvas;
  for (int trial = 0; trial < 20; ++trial) {
    const float radius = random.among({300.f, 1e5f, 1e8f});
    std::vector<Vertex> fan{{{random.between(0, side), random.between(0, side), 0, 1}}};
    for (float angle = 0; angle < 6.2f; angle += random.between(0.01f, 0.5f))
      fan.push_back({{radius * std::cos(angle), radius * std::sin(angle), 0, 1}});
    fan.push_back(fan[1]);
    canvas.clear();
    canvas.draw(PrimitiveMode::triangle_fan, fan);
    ASSERT_THAT(canvas.counts(), Each(1)) << "trial " << trial;
  }
}

TEST_P(Coverage, ALineCoversThePixelsWhoseDiamondsItLeaves) {
  Random random(3);
  CountingCanvas canvas;
  for (int trial = 0; trial < 300; ++trial) {
    const int reach = random.among({2, 60}), per_pixel = random.among({2, 4, 256});
    const std::vector<Vertex> ends{on_grid(random, {64, 64}, reach, per_pixel),
                                   on_grid(random, {64, 64}, reach, per_pixel)};
    canvas.clear();
    canvas.draw(PrimitiveMode::lines, ends);
    ASSERT_TRUE(canvas.counts() == for_each_pixel([&](double x, double y) {
                  // Turned by 45 degrees, the diamond is a square. The nudge is the specification's.
                  const auto turned = [&](const Vertex& end) {
                    const double dx = end.position[0] - 0x1p-26 - x, dy = end.position[1] - 0x1p-44 - y;
                    return std::array<long double, 2>{dx + dy, dx - dy};
                  };
                  const auto a = turned(ends[0]), b = turned(ends[1]);
                  long double enters = 0, leaves = 2;
                  for (size_t i = 0; i < 2; ++i) {
                    const long double low = (-0.5 - a[i]) / (b[i] - a[i]),
                                      high = (0.5 - a[i]) / (b[i] - a[i]);
                    enters = std::max(enters, std::min(low, high)),
                    leaves = std::min(leaves, std::max(low, high));
                  }
                  return enters < leaves && leaves < 1;
                }))
        << testing::PrintToString(ends[0].position) << " to " << testing::PrintToString(ends[1].position);
  }
}

TEST_P(Coverage, AWidePointIsTheSquareOfEquations3_2And3_3) {
  Random random(4);
  CountingCanvas canvas;
  for (int trial = 0; trial < 50; ++trial) {
    const Vertex point = on_grid(random, {64, 64}, 63, 4);
    const int size = 1 + random.below(6);
    canvas.gl.point.size = static_cast<float>(size) + random.between(-0.4f, 0.4f);
    canvas.clear();
    canvas.draw(PrimitiveMode::points, {point});
    const auto centre = [&](float at) { return size % 2 == 1 ? std::floor(at) + 0.5 : std::floor(at + 0.5); };
    ASSERT_TRUE(canvas.counts() == for_each_pixel([&](double x, double y) {
                  return std::max(std::abs(x - centre(point.position[0])),
                                  std::abs(y - centre(point.position[1]))) < size / 2.0;
                }))
        << "trial " << trial;
  }
}

TEST_P(Coverage, SmoothPrimitivesHaveAsMuchAlphaAsArea) {
  const auto total_alpha = [](PrimitiveMode mode, const std::vector<Vertex>& vertices) {
    CountingCanvas canvas;
    canvas.gl.point = {.size = 9, .smooth = true};
    canvas.gl.line = {.width = 3, .smooth = true};
    canvas.gl.polygon.smooth = true;
    canvas.draw(mode, vertices);
    double sum = 0;
    for (const uint32_t pixel : canvas.colors()) sum += (pixel >> 24) / 255.0;
    return sum;
  };
  const Vertex a{{20.3f, 30.1f, 0, 1}}, b{{50.3f, 70.1f, 0, 1}}, c{{20.3f, 70.1f, 0, 1}};
  EXPECT_NEAR(total_alpha(PrimitiveMode::points, {a}), 3.1416 * 4.5 * 4.5, 1);
  EXPECT_NEAR(total_alpha(PrimitiveMode::lines, {a, b}), 3 * 50, 3);
  EXPECT_NEAR(total_alpha(PrimitiveMode::triangles, {a, b, c}), 30 * 40 / 2.0, 3);
}

TEST_P(Coverage, AStippleRunsOnThroughAStripThatIsLongerThanAJob) {
  CountingCanvas canvas;
  canvas.gl.line = {.stippled = true, .stipple_pattern = 0x0001, .stipple_factor = 5};
  std::vector<Vertex> strip;
  for (int step = 0; step <= 4000; ++step) {  // To and fro, a pixel at a time.
    const int row = step / 100, column = row % 2 == 0 ? step % 100 : 99 - step % 100;
    strip.push_back({{column + 0.5f, row + 0.5f, 0, 1}});
  }
  canvas.draw(PrimitiveMode::line_strip, strip);
  const std::vector<uint32_t> counts = canvas.counts();
  for (int step = 0; step < 4000; ++step)
    ASSERT_EQ(
        counts[static_cast<int>(strip[step].position[1]) * side + static_cast<int>(strip[step].position[0])],
        step % 80 < 5)
        << step;
}

TEST_P(Coverage, ReadingPartOfAFrameRunsEachDrawOnce) {
  CountingCanvas canvas;
  const std::vector<Vertex> whole{{{-1, -1, 0, 1}}, {{400, -1, 0, 1}}, {{-1, 400, 0, 1}}};
  for (const Point corner : {Point{0, 0}, {3, 3}, {100, 100}, {100, 0}, {100, 0}}) {
    canvas.draw(PrimitiveMode::triangles, whole);
    canvas.renderer.read_pixels(canvas.gl, {corner, {2, 2}}, formats::rgba8);
  }
  EXPECT_THAT(canvas.counts(), Each(5));
}

}  // namespace
}  // namespace telegl::state
