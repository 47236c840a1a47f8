#include "render-core/transfer/transfer.h"

#include <sys/mman.h>
#include <unistd.h>

#include <bit>
#include <climits>
#include <cmath>
#include <numeric>

#include "reference.h"
#include "render-core/threads/thread_pool.h"
#include "render-core/vector/fast_paths.h"
#include "render-core/vector/targets.h"
#include "samples.h"

namespace telegl::samples {
namespace {

using reference::Fields;

bool is_any(const PixelFormat& /*format*/) { return true; }
bool is_color(const PixelFormat& format) { return format.is_color(); }
template <BaseFormat Base>
bool has_base(const PixelFormat& format) {
  return format.base == Base;
}

PixelFormat depth_of(int bits) {
  return {BaseFormat::depth, NumericClass::unsigned_normalized, 32, {{{0, static_cast<uint8_t>(bits)}}}};
}

uint32_t bits_of(float value) { return std::bit_cast<uint32_t>(value); }

// The portable target has no fused kernel that converts.
bool has_converting_kernels() { return current_vector_target() != "portable"; }

class Transfer : public testing::Test {
 protected:
  testing::AssertionResult converts_noise(const PixelFormat& from, const PixelFormat& to, Size size,
                                          const PixelOperations* with) {
    const TransferOptions options{with, random() % 2 == 0, random() % 2 == 0};
    return transfers_correctly(NoisyImage(size, from, random).view(), to, options, random);
  }

  // Mostly a few vectors wide, and now and then more than a strip.
  Size random_size() {
    if (between(random, 0, 200) == 0) return {between(random, 500, 1100), 1};
    return {between(random, 1, 40), between(random, 1, 2)};
  }

  void check_pairs(const std::vector<PixelFormat>& sources, const std::vector<PixelFormat>& destinations,
                   int rounds) {
    for (int round = 0; round < rounds; ++round) {
      for (const PixelFormat& from : sources) {
        for (const PixelFormat& to : destinations) {
          operations = random_operations(random);
          ASSERT_TRUE(converts_noise(from, to, random_size(), nullptr));
          ASSERT_TRUE(converts_noise(from, to, random_size(), &operations));
        }
      }
    }
  }

  // One row whose pixels have each of `values` in every field.
  NoisyImage row_of(const std::vector<uint32_t>& values, const PixelFormat& format) {
    NoisyImage image({static_cast<int>(values.size()), 1}, format, random);
    for (int x = 0; const uint32_t value : values)
      reference::write_pixel(image.view(), {x++, 0}, {value, value, value, value});
    return image;
  }

  NoisyImage ramp(int bits, const PixelFormat& format) {
    std::vector<uint32_t> values(size_t{1} << bits);
    std::iota(values.begin(), values.end(), 0);
    return row_of(values, format);
  }

  Fields convert(const Fields& pixel, const PixelFormat& from, const PixelFormat& to,
                 const TransferOptions& options = {}) {
    NoisyImage source({1, 1}, from, random);
    NoisyImage destination({1, 1}, to, random);
    reference::write_pixel(source.view(), {}, pixel);
    transfer(source.view(), destination.view(), options, threads);
    return reference::read_pixel(destination.view(), {});
  }

  Random random{20};
  PixelOperations operations;
  ThreadPool threads{1};
};

TEST_F(Transfer, EveryColorFormatConvertsToEveryOther) {
  check_pairs(formats_where(is_color), formats_where(is_color), 1);
}

TEST_F(Transfer, EveryDepthFormatConvertsToEveryOther) {
  const auto depths = formats_where(has_base<BaseFormat::depth>);
  check_pairs(depths, depths, 10);
}

TEST_F(Transfer, EveryIndexFormatConvertsToEveryOther) {
  const auto stencils = formats_where(has_base<BaseFormat::stencil>);
  check_pairs(stencils, stencils, 5);
  const auto indices = formats_where(has_base<BaseFormat::color_index>);
  check_pairs(indices, indices, 5);
}

TEST_F(Transfer, EveryColorIndexFormatConvertsToEveryColorFormat) {
  check_pairs(formats_where(has_base<BaseFormat::color_index>), formats_where(is_color), 1);
}

TEST_F(Transfer, EveryByteValueConvertsToEveryFormatWithAndWithoutScaleAndBias) {
  for (const PixelFormat& from : {formats::rgba8, formats::rgb8, client(GL_BGR, GL_UNSIGNED_BYTE)}) {
    const NoisyImage source = ramp(8, from);
    for (const PixelFormat& to : formats_where(is_color)) {
      operations = random_operations(random);
      operations.modes.map_color = false;
      ASSERT_TRUE(transfers_correctly(source.view(), to, {}, random));
      ASSERT_TRUE(transfers_correctly(source.view(), to, {&operations}, random));
    }
  }
}

TEST_F(Transfer, EachFusedKernelIsTakenForItsFormatsAndAgreesWithTheReference) {
  const NoisyImage source = ramp(8, formats::rgba8);
  operations.modes.color.scale.fill(0.7F);
  for (const auto& [path, to] : {std::pair{FastPath::row_copy, formats::rgba8},
                                 {FastPath::byte_swizzle, client(GL_BGR, GL_UNSIGNED_BYTE)},
                                 {FastPath::byte_narrowing, internal(GL_RGB5_A1)},
                                 {FastPath::byte_requantizing, internal(GL_RGB10_A2)},
                                 {FastPath::byte_scaling, formats::rgba8}}) {
    const TransferOptions options{path == FastPath::byte_scaling ? &operations : nullptr};
    ASSERT_TRUE(transfers_correctly(source.view(), to, options, random));
    for (const std::string_view name : supported_vector_targets()) {
      const ScopedTarget target(name);
      fast_paths::forget();
      transfer(source.view(), NoisyImage(source.view().size, to, random).view(), options, threads);
      EXPECT_EQ(fast_paths::has_taken(path), path == FastPath::row_copy || has_converting_kernels())
          << "path " << static_cast<int>(path) << " on " << name;
    }
  }
}

// A huge scale and the opposite bias magnify the last bit of the quotient by 255.
TEST_F(Transfer, ScaledBytesStartFromTheCorrectlyRoundedQuotient) {
  for (uint32_t value = 1; value < 256; ++value) {
    fast_paths::forget();
    operations.modes.color.scale.fill(0x1p22F);
    operations.modes.color.bias.fill(0.5F - static_cast<float>(value) / 255 * 0x1p22F);
    ASSERT_EQ(convert({value}, formats::rgba8, formats::rgba8, {&operations})[red], 128) << value;
    ASSERT_EQ(fast_paths::has_taken(FastPath::byte_scaling), has_converting_kernels());
  }
}

TEST_F(Transfer, AnyScaleAndBiasEndsInTheClamp) {
  const float factors[] = {0, 1e-40F, 1, -1, 1e5F, -1e5F, 3e38F, -3e38F, INFINITY, -INFINITY, NAN, -NAN};
  const NoisyImage source = ramp(8, formats::rgb8);
  for (const float scale : factors) {
    for (const float bias : factors) {
      operations.modes.color.scale.fill(scale);
      operations.modes.color.bias.fill(bias);
      fast_paths::forget();
      ASSERT_TRUE(transfers_correctly(source.view(), internal(GL_RGBA16), {&operations}, random));
      ASSERT_EQ(fast_paths::has_taken(FastPath::byte_scaling),
                has_converting_kernels() && (scale != 1 || bias != 0));
    }
  }
}

TEST_F(Transfer, LargeImagesOfBytesConvertLikeSmallOnes) {
  const PixelFormat sources[] = {formats::rgba8,
                                 formats::rgb8,
                                 client(GL_BGR, GL_UNSIGNED_BYTE),
                                 client(GL_LUMINANCE_ALPHA, GL_UNSIGNED_BYTE),
                                 client(GL_COLOR_INDEX, GL_UNSIGNED_BYTE),
                                 client(GL_ALPHA, GL_UNSIGNED_BYTE)};
  const PixelFormat destinations[] = {internal(GL_R3_G3_B2),
                                      client(GL_LUMINANCE_ALPHA, GL_BYTE),
                                      client(GL_RGB, GL_UNSIGNED_BYTE),
                                      formats::rgba8,
                                      internal(GL_RGBA12),
                                      client(GL_LUMINANCE_ALPHA, GL_FLOAT)};
  for (const PixelFormat& from : sources) {
    for (const PixelFormat& to : destinations) {
      operations = random_operations(random);
      for (const bool map_color : {false, true}) {
        operations.modes.map_color = map_color;
        fast_paths::forget();
        ASSERT_TRUE(converts_noise(from, to, {101, 21}, &operations));
        // Luminance may be a sum of channels, which no table gives.
        ASSERT_TRUE(fast_paths::has_taken(FastPath::byte_table) || !map_color || to.is_luminance());
      }
      ASSERT_TRUE(converts_noise(from, to, {101, 21}, nullptr));
    }
  }
}

TEST_F(Transfer, LargeImagesOfDepthsAndStencilIndicesInBytesGoThroughATable) {
  operations = random_operations(random);
  operations.modes.map_stencil = true;
  for (const auto& [from, to] : {std::pair{client(GL_DEPTH_COMPONENT, GL_UNSIGNED_BYTE), formats::depth24},
                                 {formats::stencil8, client(GL_STENCIL_INDEX, GL_SHORT)}}) {
    fast_paths::forget();
    ASSERT_TRUE(converts_noise(from, to, {101, 21}, &operations));
    EXPECT_TRUE(fast_paths::has_taken(FastPath::byte_table));
  }
}

TEST_F(Transfer, EveryValueOfUpTo16BitsRoundsToTheNearestOfEveryWidth) {
  for (const int from : {1, 2, 3, 4, 5, 6, 8, 10, 12, 16}) {
    const NoisyImage source = ramp(from, depth_of(from));
    for (const int to : {1, 2, 3, 4, 5, 6, 7, 8, 10, 12, 15, 16, 24, 31, 32})
      ASSERT_TRUE(transfers_correctly(source.view(), depth_of(to), {}, random));
    ASSERT_TRUE(transfers_correctly(source.view(), client(GL_DEPTH_COMPONENT, GL_FLOAT), {}, random));
  }
}

TEST_F(Transfer, WideValuesRoundToTheNearestOnBothSidesOfATie) {
  for (const int from : {24, 31, 32}) {
    for (const int to : {8, 12, 16, 24, 31}) {
      const long double from_maximum = depth_of(from).fields[0].maximum();
      const uint32_t to_maximum = depth_of(to).fields[0].maximum();
      std::vector<uint32_t> values;
      for (uint32_t step = 0; step < 250; ++step) {
        // The closest calls lie around the middle and at the ends.
        for (const uint32_t below : {step, to_maximum / 2 - 125 + step, to_maximum - 1 - step}) {
          values.push_back(static_cast<uint32_t>((below + 0.5L) / to_maximum * from_maximum));
          values.push_back(values.back() + 1);
        }
      }
      ASSERT_TRUE(transfers_correctly(row_of(values, depth_of(from)).view(), depth_of(to), {}, random));
    }
  }
}

TEST_F(Transfer, EveryDepthSurvivesATripThroughUnsignedIntAndFloat) {
  std::vector<uint32_t> depths(1 << 16);
  std::vector<uint32_t> between(depths.size());
  std::vector<uint32_t> back(depths.size());
  const auto view = [](std::vector<uint32_t>& words, const PixelFormat& format) {
    return ImageView::tight(reinterpret_cast<std::byte*>(words.data()), {256, 256}, format);
  };
  for (uint32_t first = 0; first < 1 << 24; first += depths.size()) {
    std::iota(depths.begin(), depths.end(), first);
    for (const GLenum type : {GL_UNSIGNED_INT, GL_FLOAT}) {
      const PixelFormat format = client(GL_DEPTH_COMPONENT, type);
      transfer(view(depths, depth_of(24)), view(between, format), {}, threads);
      transfer(view(between, format), view(back, depth_of(24)), {}, threads);
      ASSERT_TRUE(back == depths) << "from " << first;
    }
  }
}

TEST_F(Transfer, AnUnsignedIntIsRoundedOnlyOnceOnItsWayToAFloat) {
  // As a double, this quotient lies exactly between two floats.
  EXPECT_EQ(convert({0xFFFFFF7F}, depth_of(32), client(GL_DEPTH_COMPONENT, GL_FLOAT))[0],
            bits_of(std::nextafter(1.0F, 0.0F)));
}

TEST_F(Transfer, ZeroAndOneSurviveSignedTypes) {
  const PixelFormat bytes = client(GL_RGBA, GL_BYTE);
  EXPECT_EQ(convert({0, 127, 0x80, 64}, bytes, formats::rgba8), (Fields{0, 255, 0, 129}));
  EXPECT_EQ(convert({0, 255, 1, 2}, formats::rgba8, bytes), (Fields{0, 127, 0, 1}));
  operations.modes.color.scale.fill(-1);
  EXPECT_EQ(convert({0x80, 0x81, 0, 1}, bytes, formats::rgba8, {&operations}), (Fields{255, 255, 0, 0}));
}

TEST_F(Transfer, FloatsAreClampedAndNotANumberBecomesZero) {
  const Fields pixel{bits_of(NAN), bits_of(-3), bits_of(INFINITY), bits_of(0.25F)};
  EXPECT_EQ(convert(pixel, formats::rgba_float, formats::rgba8), (Fields{0, 0, 255, 64}));
  EXPECT_EQ(convert(pixel, formats::rgba_float, formats::rgba_float),
            (Fields{0, 0, bits_of(1), bits_of(0.25F)}));
}

TEST_F(Transfer, LuminanceSpreadsAndSumsOnlyWhenAsked) {
  const PixelFormat grey = internal(GL_LUMINANCE8);
  EXPECT_EQ(convert({9}, grey, formats::rgba8), (Fields{9, 0, 0, 255}));
  EXPECT_EQ(convert({9}, grey, formats::rgba8, {.spread_luminance = true}), (Fields{9, 9, 9, 255}));
  EXPECT_EQ(convert({10, 20, 30, 40}, formats::rgba8, grey)[red], 10);
  EXPECT_EQ(convert({10, 20, 30, 40}, formats::rgba8, grey, {.sum_luminance = true})[red], 60);
  EXPECT_EQ(convert({100, 100, 100, 0}, formats::rgba8, grey, {.sum_luminance = true})[red], 255);
}

TEST_F(Transfer, IndicesAreMaskedAndSurviveAnyShift) {
  const PixelFormat bytes = client(GL_STENCIL_INDEX, GL_BYTE);
  EXPECT_EQ(convert({0xFF}, formats::stencil8, bytes)[0], 0x7F);
  operations.modes.index_offset = 5;
  for (const int shift : {INT_MIN, -64, -8, 32, 64, INT_MAX}) {
    operations.modes.index_shift = shift;
    EXPECT_EQ(convert({0xFF}, formats::stencil8, bytes, {&operations})[0], 5) << shift;
  }
  for (const float index : {NAN, INFINITY, -INFINITY, 1e30F})
    EXPECT_EQ(convert({bits_of(index)}, client(GL_STENCIL_INDEX, GL_FLOAT), formats::stencil8)[0], 0);
}

TEST_F(Transfer, AnEmptyImageTouchesNothing) {
  for (const Size size : {Size{0, 0}, Size{0, 3}, Size{3, 0}}) {
    const NoisyImage original(size, formats::rgb8, random);
    NoisyImage destination(original);
    transfer({nullptr, 0, size, formats::rgba8}, destination.view(), {}, threads);
    EXPECT_TRUE(destination.memory() == original.memory());
  }
}

TEST_F(Transfer, RowsMayStartAndEndAtUnmappedMemory) {
  const auto page = static_cast<size_t>(sysconf(_SC_PAGESIZE));
  void* mapping = mmap(nullptr, 3 * page, PROT_NONE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
  ASSERT_NE(mapping, MAP_FAILED);
  std::byte* usable = static_cast<std::byte*>(mapping) + page;
  ASSERT_EQ(mprotect(usable, page, PROT_READ | PROT_WRITE), 0);

  for (const std::string_view name : supported_vector_targets()) {
    const ScopedTarget target(name);
    for (const PixelFormat& format : formats_where(is_any)) {
      const PixelFormat other = format.is_color() ? formats::rgba8 : format;
      for (int width = 1; width <= 33; ++width) {
        const auto first = ImageView::tight(usable, {width, 1}, format);
        const auto last = ImageView::tight(usable + page - format.row_bytes(width), {width, 1}, format);
        const auto middle = ImageView::tight(usable + page / 2, {width, 1}, other);
        for (const ImageView& edge : {first, last}) {
          transfer(edge, middle, {}, threads);
          transfer(middle, edge, {}, threads);
        }
      }
    }
  }
  EXPECT_EQ(munmap(mapping, 3 * page), 0);
}

TEST_F(Transfer, GivesTheSameBytesOnAnyNumberOfThreads) {
  ThreadPool two(2);
  ThreadPool eight(8);
  const NoisyImage source({701, 303}, formats::rgba8, random);
  for (const PixelFormat& to : {formats::rgba8, internal(GL_RGB5_A1), client(GL_RGB, GL_FLOAT)}) {
    for (const bool map_color : {false, true}) {
      operations.modes.map_color = map_color;
      operations.maps = random_operations(random).maps;
      const NoisyImage original(source.view().size, to, random);
      NoisyImage row_by_row(original);
      for (int y = 0; y < 303; ++y) {
        const Rect row{{0, y}, {701, 1}};
        transfer(source.view().crop(row), row_by_row.view().crop(row), {&operations}, threads);
      }
      for (ThreadPool* pool : {&threads, &two, &eight}) {
        NoisyImage result(original);
        transfer(source.view(), result.view(), {&operations}, *pool);
        EXPECT_TRUE(result.memory() == row_by_row.memory()) << pool->size() << " threads";
      }
    }
  }
}

}  // namespace
}  // namespace telegl::samples
