// The vector code for floats, against the conversion of one field at a time.
#include <cmath>

#include "render-core/pixels/field_values.h"
#include "render-core/threads/thread_pool.h"
#include "render-core/vector/fast_paths.h"
#include "render-core/vector/targets.h"
#include "samples.h"

namespace telegl::samples {
namespace {

// Every other pixel holds values of a moderate size. The rest are noise, NaN and infinity included.
NoisyImage varied_image(Size size, const PixelFormat& format, Random& random) {
  NoisyImage image(size, format, random);
  std::uniform_real_distribution<double> moderate(-0.25, 1.5);
  for (int y = 0; y < size.height; ++y) {
    for (int x = y % 2; x < size.width; x += 2) {
      const FieldValues values{moderate(random), moderate(random), x % 7 == 0 ? INFINITY : moderate(random),
                               moderate(random)};
      store_pixel(encode_pixel(values, format), format, image.view().pixel({x, y}));
    }
  }
  return image;
}

FieldValues values_at(const ConstImageView& image, Point at) {
  return decode_pixel(load_pixel(image.pixel(at), image.format), image.format);
}

// The pipeline holds each value as a float. Its product with 255 is rounded too, so a near tie may go either
// way.
int wrong_values(const ConstImageView& source, const ConstImageView& result, bool clamps) {
  int wrong = 0;
  for (int i = 0; i < source.size.area(); ++i) {
    const Point at{i % source.size.width, i / source.size.width};
    FieldValues given = values_at(source, at);
    for (double& value : given)
      value = static_cast<float>(!clamps ? value : value > 0 ? std::min(value, 1.0) : 0);
    const FieldValues wanted = decode_pixel(encode_pixel(given, result.format), result.format),
                      got = values_at(result, at);
    for (size_t c = 0; c < 4; ++c) {
      const bool is_near_tie =
          is_normalized(result.format.numeric) && std::abs(got[c] - given[c]) < 0.5001 / 255;
      wrong += got[c] != wanted[c] && !is_near_tie && !(std::isnan(got[c]) && std::isnan(wanted[c]));
    }
  }
  return wrong;
}

void expect_conversion(const PixelFormat& from, const PixelFormat& to, std::optional<FastPath> path,
                       Clamp clamp = Clamp::to_format) {
  ThreadPool threads(1);
  Random random(3);
  for (const Size size : {Size{1, 2}, Size{13, 3}, Size{531, 3}}) {
    const NoisyImage source = varied_image(size, from, random), before(size, to, random);
    for (const std::string_view target : supported_vector_targets()) {
      const ScopedTarget chosen(target);
      NoisyImage result = before;
      fast_paths::forget();
      transfer(source.view(), result.view(), {.clamp = clamp}, threads);
      EXPECT_TRUE(!path || fast_paths::has_taken(*path));
      EXPECT_TRUE(result.has_surroundings_of(before));
      EXPECT_EQ(wrong_values(source.view(), result.view(), clamp == Clamp::to_unit || !to.is_color()), 0)
          << int{from.bits} << " to " << int{to.bits} << " bits, " << size.width << " wide, on " << target;
    }
  }
}

TEST(FloatKernels, ConvertElementsBetweenBytesHalvesAndFloats) {
  for (const GLenum format : {GL_RGBA, GL_RGB, GL_RG, GL_RED})
    for (const GLenum from : {GL_UNSIGNED_BYTE, GL_HALF_FLOAT, GL_FLOAT})
      for (const GLenum to : {GL_UNSIGNED_BYTE, GL_HALF_FLOAT, GL_FLOAT})
        if (from != to) expect_conversion(client(format, from), client(format, to), FastPath::float_elements);
  expect_conversion(formats::rgba_float, formats::rgb8, FastPath::float_elements);
}

TEST(FloatKernels, ClampColoursOnRequestAndDepthsAlways) {
  expect_conversion(formats::rgba16f, formats::rgba16f, FastPath::row_copy);
  expect_conversion(formats::rgba16f, formats::rgba16f, FastPath::float_elements, Clamp::to_unit);
  expect_conversion(formats::rgba16f, formats::rgba_float, FastPath::float_elements, Clamp::to_unit);
  expect_conversion(formats::depth32f, formats::depth32f, FastPath::float_elements);
}

TEST(FloatKernels, PackEveryHalfIntoElevenAndTenBits) {
  expect_conversion(formats::rgba16f, formats::r11_g11_b10f, FastPath::packed_floats);
  ThreadPool threads(1);
  std::vector<uint64_t> halves(1 << 16);
  for (uint64_t bits = 0; bits < halves.size(); ++bits) halves[bits] = bits * 0x0001000100010001;
  std::vector<uint32_t> packed(halves.size());
  const auto source =
      ConstImageView::tight(std::as_bytes(std::span(halves)).data(), {256, 256}, formats::rgba16f);
  const auto result =
      ImageView::tight(std::as_writable_bytes(std::span(packed)).data(), {256, 256}, formats::r11_g11_b10f);
  for (const std::string_view target : supported_vector_targets()) {
    const ScopedTarget chosen(target);
    transfer(source, result, {.clamp = Clamp::to_format}, threads);
    EXPECT_EQ(wrong_values(source, result, false), 0) << target;
  }
}

TEST(FloatKernels, ThePipelineConvertsBetweenAllOtherFloats) {
  const PixelFormat all[] = {
      formats::rgba_float, formats::r11_g11_b10f, formats::rgb9_e5, client(GL_BGR, GL_HALF_FLOAT),
      internal(GL_RG16F),  internal(GL_RGBA16F),  formats::rgba8};
  for (const PixelFormat& from : all)
    for (const PixelFormat& to : all)
      if (from != to) expect_conversion(from, to, std::nullopt);
}

TEST(FloatKernels, ASharedExponentSuitsTheLargestComponent) {
  const auto pixel = [](const FieldValues& values) {
    return static_cast<uint32_t>(encode_pixel(values, formats::rgb9_e5));
  };
  EXPECT_EQ(pixel({1, 0.5, 0}), 16u << 27 | 128 << 9 | 256);
  EXPECT_EQ(pixel({511.75, -1, NAN}), 25u << 27 | 256);
  EXPECT_EQ(pixel({INFINITY, 0, 0}), 31u << 27 | 511);
}

}  // namespace
}  // namespace telegl::samples
