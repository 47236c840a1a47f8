// tests/gl/imaging_test.cpp checks the imaging stages' values. These check that nothing else bears on them.
#include "render-core/state/images/imaging.h"

#include <cstring>

#include "render-core/threads/thread_pool.h"
#include "render-core/vector/fast_paths.h"
#include "render-core/vector/targets.h"
#include "samples.h"

namespace telegl::samples {
namespace {

float number(Random& random) { return static_cast<float>(between(random, -300, 1000)) / 1000; }
Color color(Random& random) { return {number(random), number(random), number(random), number(random)}; }

// Each stage is on or off at random.
struct RandomImaging : Imaging {
  explicit RandomImaging(Random& random) : step{color(random), color(random)} {
    const auto maybe = [&](const auto& stage) { return random() % 2 == 0 ? &stage : nullptr; };
    for (std::vector<float>& map : table.maps)
      for (int entry = 0; entry < 64; ++entry) map.push_back(std::abs(number(random)));
    weights.size = {between(random, 1, limits::filter_size), between(random, 1, 4)};
    for (int count = 0; count <= weights.size.area(); ++count) weights.weights.push_back(color(random));
    for (float& element : mixer.elements) element = number(random);

    tables = {maybe(table), maybe(table), maybe(table)};
    filter = maybe(weights);
    separable = random() % 2 == 0;
    constexpr BorderMode modes[] = {BorderMode::reduce, BorderMode::constant, BorderMode::replicate};
    convolution = {.border_mode = modes[random() % 3], .border_color = color(random)};
    post_convolution = filter ? &step : nullptr;
    matrix = maybe(mixer);
    post_matrix = maybe(step);
    histogram = maybe(counters);
    minmax = histogram ? &range : nullptr;
  }

  ScaleAndBias step;
  ColorTable table;
  ConvolutionFilter weights;
  Matrix mixer;
  Histogram counters{.width = 256};
  Minmax range;
};

// The bytes of the result, and the statistics.
auto outcome(const RandomImaging& imaging, const ConstImageView& source, const PixelFormat& format,
             const PixelOperations& operations, ThreadPool& threads) {
  imaging.counters.counts.assign(imaging.counters.width, {});
  imaging.range.extremes = {};
  const Size size = imaging.result_size(source.size);
  std::vector<std::byte> bytes(format.row_bytes(size.width) * size.height);
  transfer(source, ImageView::tight(bytes.data(), size, format),
           {.operations = &operations, .imaging = &imaging}, threads);
  return std::tuple{bytes, imaging.counters.counts, imaging.range.extremes.least,
                    imaging.range.extremes.greatest};
}

TEST(ImagingTransfer, GivesTheSameBytesOnEveryTargetAndThreadCount) {
  Random random(1);
  ThreadPool one(1), several(3);
  const PixelFormat formats[] = {formats::rgba8, client(GL_BGR, GL_UNSIGNED_BYTE), formats::rgba_float};
  for (int round = 0; round < 60; ++round) {
    const RandomImaging imaging(random);
    const PixelOperations operations = random_operations(random);
    const Size size = round % 10 == 0 ? Size{500, 70} : Size{between(random, 1, 150), between(random, 1, 30)};
    const NoisyImage source(size, formats[random() % 3], random);
    const PixelFormat& to = formats[random() % 3];
    const auto expected = outcome(imaging, source.view(), to, operations, one);
    for (const std::string_view name : supported_vector_targets()) {
      const ScopedTarget target(name);
      ASSERT_TRUE(outcome(imaging, source.view(), to, operations, several) == expected)
          << name << ", round " << round;
    }
  }
}

// Every target must take `path` if it is `expected`, and give the same bytes. Each byte must be the nearest
// to what the pipeline gives in floats.
testing::AssertionResult rounds_to_nearest(const RandomImaging& imaging, const ConstImageView& source,
                                           const PixelFormat& to, ThreadPool& threads, FastPath path,
                                           bool expected) {
  std::vector<std::byte> bytes = std::get<0>(outcome(imaging, source, to, {}, threads));
  for (const std::string_view name : supported_vector_targets()) {
    const ScopedTarget target(name);
    fast_paths::forget();
    if (std::get<0>(outcome(imaging, source, to, {}, threads)) != bytes)
      return testing::AssertionFailure() << "the bytes differ on " << name;
    if (fast_paths::has_taken(path) != expected)
      return testing::AssertionFailure() << "the wrong path ran on " << name;
  }
  const std::vector<std::byte> floats =
      std::get<0>(outcome(imaging, source, formats::rgba_float, {}, threads));
  for (size_t index = 0; index < floats.size() / sizeof(float); ++index) {
    const Field field = to.fields[index % 4];
    if (field.bits == 0) continue;
    float exact = 0;
    std::memcpy(&exact, &floats[index * sizeof exact], sizeof exact);
    const int found = std::to_integer<int>(bytes[index / 4 * to.bytes() + field.offset / 8]);
    if (std::abs(found - 255.0 * std::clamp(exact, 0.F, 1.F)) > 0.501)
      return testing::AssertionFailure() << "value " << index << " is " << found << ", not " << 255 * exact;
  }
  return testing::AssertionSuccess();
}

TEST(ImagingTransfer, TheFusedMatrixRoundsToNearestAlikeOnEveryTarget) {
  Random random(2);
  ThreadPool threads(1);
  const PixelFormat formats[] = {formats::rgba8, client(GL_BGRA, GL_UNSIGNED_BYTE)};
  for (int round = 0; round < 20; ++round) {
    RandomImaging imaging(random);
    const NoisyImage source({between(random, 1, 150), 30}, formats[random() % 2], random);
    const PixelFormat& to = formats[random() % 2];
    static_cast<Imaging&>(imaging) = {.matrix = &imaging.mixer};
    ASSERT_TRUE(rounds_to_nearest(imaging, source.view(), to, threads, FastPath::byte_matrix, true))
        << "round " << round;
  }
}

// Some filters lack channels or have zeros, and some have weights too large for the fused kernel.
TEST(ImagingTransfer, TheFusedConvolutionRoundsToNearestAlikeOnEveryTarget) {
  Random random(3);
  ThreadPool threads(2);
  const PixelFormat formats[] = {formats::rgba8, formats::rgb8, client(GL_BGRA, GL_UNSIGNED_BYTE)};
  for (int round = 0; round < 90; ++round) {
    RandomImaging imaging(random);
    ConvolutionFilter& filter = imaging.weights;
    for (Color& weights : filter.weights)
      for (float& weight : weights) weight = random() % 4 == 0 ? 0 : weight * 3 / filter.size.width;
    if (round % 4 == 1) filter.format = {GL_RGB, formats::rgb8};
    if (round % 9 == 1) filter.weights[0].fill(1e12F);
    if (round == 2) std::ranges::fill(filter.weights, Color{});
    const Size size =
        round % 10 == 0 ? Size{300, 140} : Size{between(random, 1, 150), between(random, 1, 12)};
    const PixelFormat& format = formats[round % 3];
    const NoisyImage source(size, format, random);
    static_cast<Imaging&>(imaging) = {
        .filter = &filter, .separable = imaging.separable, .convolution = imaging.convolution};
    const bool is_fused = round % 9 != 1 && !imaging.result_size(size).empty();
    ASSERT_TRUE(
        rounds_to_nearest(imaging, source.view(), format, threads, FastPath::byte_convolution, is_fused))
        << "round " << round;
  }
}

TEST(ImagingTransfer, ALargeImageOfBytesTakesEachEntryOfAColorTable) {
  Random random(4);
  ThreadPool threads(1);
  RandomImaging imaging(random);
  static_cast<Imaging&>(imaging) = {.tables = {&imaging.table}};
  std::array<std::array<std::byte, 256>, 4> entries{};
  for (int channel = 0; channel < 4; ++channel) {
    imaging.table.maps[channel].clear();
    for (std::byte& entry : entries[channel]) {
      entry = static_cast<std::byte>(random());
      imaging.table.maps[channel].push_back(std::to_integer<int>(entry) / 255.F);
    }
  }
  for (const int width : {31, 32, 33, 64, 101, 127, 128, 129, 256, 301}) {
    const NoisyImage noise({width, 100}, formats::rgba8, random);
    const ConstImageView source = noise.view();
    std::vector<std::byte> expected;
    for (int y = 0; y < source.size.height; ++y)
      for (int x = 0; x < 4 * width; ++x)
        expected.push_back(entries[x % 4][std::to_integer<int>(source.row(y)[x])]);
    for (const std::string_view name : supported_vector_targets()) {
      const ScopedTarget target(name);
      fast_paths::forget();
      ASSERT_TRUE(std::get<0>(outcome(imaging, source, formats::rgba8, {}, threads)) == expected)
          << name << ", width " << width;
      EXPECT_TRUE(fast_paths::has_taken(FastPath::byte_table));
      const bool shuffles = (name == "avx2" && width >= 128) || (name == "avx512" && width >= 256);
      EXPECT_EQ(fast_paths::has_taken(FastPath::byte_table_shuffles), shuffles)
          << name << ", width " << width;
    }
  }
}

TEST(ImagingTransfer, ConvolvesABitmapAsItDoesTheSameIndicesInBytes) {
  Random random(2);
  ThreadPool threads(1);
  PixelOperations operations;
  operations.maps.index_to_color.fill({0.25, 0.5});
  const NoisyImage bitmap({1000, 6}, client(GL_COLOR_INDEX, GL_BITMAP), random);
  NoisyImage bytes({1000, 6}, client(GL_COLOR_INDEX, GL_UNSIGNED_BYTE), random);
  transfer(bitmap.view(), bytes.view(), {}, threads);
  for (int round = 0; round < 20; ++round) {
    const RandomImaging imaging(random);
    ASSERT_TRUE(outcome(imaging, bitmap.view(), formats::rgba_float, operations, threads) ==
                outcome(imaging, bytes.view(), formats::rgba_float, operations, threads));
  }
}

}  // namespace
}  // namespace telegl::samples
