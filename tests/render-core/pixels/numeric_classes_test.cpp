// Transfers and mipmaps of integers, signed normalized numbers and floats of every size.
#include <algorithm>
#include <bit>
#include <cmath>

#include "../unadvertised_formats.h"
#include "reference.h"
#include "render-core/pixels/image.h"
#include "render-core/textures/mipmap.h"
#include "render-core/threads/thread_pool.h"
#include "render-core/vector/targets.h"
#include "samples.h"

namespace telegl::samples {
namespace {

using reference::Fields;

Fields floats(const Color& color) { return std::bit_cast<Fields>(color); }

class NumericClasses : public testing::TestWithParam<std::string_view> {
 protected:
  std::vector<Fields> convert_row(const std::vector<Fields>& pixels, const PixelFormat& from,
                                  const PixelFormat& to,
                                  const TransferOptions& options = {.clamp = Clamp::to_format}) {
    const Size size{static_cast<int>(pixels.size()), 1};
    NoisyImage source(size, from, random), destination(size, to, random);
    for (int x = 0; x < size.width; ++x) reference::write_pixel(source.view(), {x, 0}, pixels[x]);
    transfer(source.view(), destination.view(), options, threads);
    std::vector<Fields> result(pixels.size());
    for (int x = 0; x < size.width; ++x) result[x] = reference::read_pixel(destination.view(), {x, 0});
    return result;
  }
  Fields convert(const Fields& pixel, const PixelFormat& from, const PixelFormat& to) {
    return convert_row({pixel}, from, to)[0];
  }

  const ScopedTarget target{GetParam()};
  Random random{5};
  ThreadPool threads{1};
};
INSTANTIATE_TEST_SUITE_P(, NumericClasses,
                         testing::ValuesIn(supported_vector_targets().begin(),
                                           supported_vector_targets().end()),
                         [](const auto& test) { return std::string(test.param); });

uint32_t clamped_integer(const Fields& pixel, int channel, const PixelFormat& from, const PixelFormat& to) {
  const int64_t from_values = int64_t{1} << from.fields[channel].bits,
                to_values = int64_t{1} << to.fields[channel].bits;
  int64_t value = pixel[channel] % from_values;
  if (from_values == 1)
    value = channel == alpha;
  else if (is_signed(from.numeric) && value >= from_values / 2)
    value -= from_values;
  const int64_t least = is_signed(to.numeric) ? -to_values / 2 : 0;
  return std::clamp(value, least, least + to_values - 1) & (to_values - 1);
}

TEST_P(NumericClasses, IntegersAreClampedToTheDestinationAndMeetNoTransferOperation) {
  const PixelFormat all[] = {formats::rgba32ui, formats::rgba32i, formats::rg16ui, formats::rgba8i};
  PixelOperations operations;
  operations.modes.color.scale.fill(3);
  std::vector<Fields> pixels(75);
  for (Fields& pixel : pixels)
    for (uint32_t& field : pixel) field = static_cast<int32_t>(random()) >> random() % 32;
  for (const PixelFormat& from : all) {
    for (const PixelFormat& to : all) {
      const std::vector<Fields> result = convert_row(pixels, from, to, {&operations});
      for (size_t i = 0; i < 4 * pixels.size(); ++i)
        ASSERT_EQ(result[i / 4][i % 4], clamped_integer(pixels[i / 4], i % 4, from, to)) << "value " << i;
    }
  }
}

TEST_P(NumericClasses, FloatsKeepTheirRangeOnlyWhenClampedToTheFormat) {
  const Fields pixel = floats({-3, 1e30F, 0.25F, 2});
  EXPECT_EQ(convert(pixel, formats::rgba_float, formats::rgba_float), pixel);
  EXPECT_EQ(convert(pixel, formats::rgba_float, client(GL_BGR, GL_FLOAT)), floats({-3, 1e30F, 0.25F, 0}));
  EXPECT_EQ(convert(pixel, formats::rgba_float, formats::rgba16f), (Fields{0xC200, 0x7C00, 0x3400, 0x4000}));
  EXPECT_EQ(convert_row({pixel}, formats::rgba_float, formats::rgba16f, {})[0],
            (Fields{0, 0x3C00, 0x3400, 0x3C00}));
}

TEST_P(NumericClasses, FloatDepthsAreAlwaysClamped) {
  EXPECT_EQ(convert(floats({2}), formats::depth32f, formats::depth32f), floats({1}));
  EXPECT_EQ(convert(floats({1e-20F}), formats::depth32f, formats::depth32f_stencil8), floats({1e-20F}));
  EXPECT_EQ(convert(floats({0.25F}), formats::depth32f_stencil8, formats::depth24)[0], 0x400000);
}

TEST_P(NumericClasses, SignedNormalizedFieldsKeepNegatives) {
  EXPECT_EQ(convert(floats({-2, -0.25F, NAN, 2}), formats::rgba_float, formats::rgba8_snorm),
            (Fields{0x81, 0xE0, 0, 0x7F}));
  EXPECT_EQ(convert({0x80, 0x81, 0, 0x7F}, formats::rgba8_snorm, formats::rgba_float),
            floats({-1, -1, 0, 1}));
  EXPECT_EQ(convert({0, 255, 128, 1}, formats::rgba8, formats::rgba8_snorm), (Fields{0, 127, 64, 0}));
}

// OpenGL 3.0 §2.1.2.
float small_float(uint32_t bits, int mantissa_bits) {
  const int exponent = static_cast<int>(bits >> mantissa_bits);
  const float fraction = std::ldexp(static_cast<float>(bits % (1 << mantissa_bits)), -mantissa_bits);
  return exponent == 0 ? std::ldexp(fraction, -14) : std::ldexp(1 + fraction, exponent - 15);
}

TEST_P(NumericClasses, EverySmallFloatDecodesExactlyAndTiesRoundToEven) {
  for (const auto& [format, channel, mantissa_bits] : {std::tuple{formats::rgba16f, alpha, 10},
                                                       {formats::r11_g11_b10f, green, 6},
                                                       {formats::r11_g11_b10f, blue, 5}}) {
    std::vector<Fields> small((31 << mantissa_bits) - 1), ties(small.size());
    for (uint32_t bits = 0; bits < small.size(); ++bits) {
      small[bits][channel] = bits;
      ties[bits][channel] =
          floats({(small_float(bits, mantissa_bits) + small_float(bits + 1, mantissa_bits)) / 2})[0];
    }
    const std::vector<Fields> wide = convert_row(small, format, formats::rgba_float);
    const std::vector<Fields> rounded = convert_row(ties, formats::rgba_float, format);
    ASSERT_TRUE(convert_row(wide, formats::rgba_float, format) == small);
    for (uint32_t bits = 0; bits < small.size(); ++bits) {
      ASSERT_EQ(std::bit_cast<float>(wide[bits][channel]), small_float(bits, mantissa_bits));
      ASSERT_EQ(rounded[bits][channel], bits + bits % 2);
    }
  }
}

TEST_P(NumericClasses, UnsignedFloatsLoseNegativesAndStopAtTheirLargestNumber) {
  EXPECT_EQ(convert(floats({-1, 1e9F, INFINITY}), formats::rgba_float, formats::r11_g11_b10f),
            (Fields{0, 0x7BF, 0x3E0, 0}));
  EXPECT_EQ(convert(floats({NAN, -INFINITY, -0.F}), formats::rgba_float, formats::rgba16f),
            (Fields{0x7E00, 0xFC00, 0x8000, 0}));
}

TEST_P(NumericClasses, AMipmapOfFloatsHoldsTheirMeans) {
  Image larger({2, 2}, formats::rgba_float), smaller({1, 1}, formats::rgba_float);
  for (int i = 0; i < 4; ++i) {
    const auto value = static_cast<float>(i);
    reference::write_pixel(larger.view(), {i % 2, i / 2}, floats({value, -value, 1000 * value, 7}));
  }
  reduce({larger.view()}, {smaller.view()}, threads);
  EXPECT_EQ(reference::read_pixel(smaller.view(), {}), floats({1.5F, -1.5F, 1500, 7}));
}

}  // namespace
}  // namespace telegl::samples
