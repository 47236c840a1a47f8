// The vector code that writes and resolves every colour format, against scalar arithmetic on doubles.
#include <cmath>

#include "buffers.h"
#include "render-core/fragment/routine.h"
#include "render-core/pixels/field_values.h"
#include "render-core/pixels/srgb.h"
#include "render-core/state/images/formats.h"
#include "render-core/vector/fast_paths.h"

namespace telegl::state {
namespace {

double plain_srgb(double linear) {
  linear = std::clamp(linear, 0.0, 1.0);
  return linear < 0.0031308 ? 12.92 * linear : 1.055 * std::pow(linear, 1 / 2.4) - 0.055;
}
double plain_linear(double srgb) {
  return srgb <= 0.04045 ? srgb / 12.92 : std::pow((srgb + 0.055) / 1.055, 2.4);
}

// A colour buffer of an internal format, full of colours from -2 to 2 as far as it holds them.
struct ColorCanvas : Buffers {
  explicit ColorCanvas(GLenum name, bool multisampled = false)
      : Buffers(multisampled), format(find_internal_format(name)->format) {
    PixelFormat linear = format;
    linear.color_space = ColorSpace::linear;
    use_colors(linear);
    framebuffer().colors[0].encoding = framebuffer().colors[1].encoding = format.color_space;
    gl.color_buffer.encodes_srgb = true;
    gl.color_buffer.vertex_clamp = gl.color_buffer.fragment_clamp = ColorClamp::never;
  }

  const Attachment& buffer() { return framebuffer().colors[0]; }
  Picture fill(int sample = 0) {
    const auto pixel = [&] {
      const Vector4 color = random.vector(format.numeric == NumericClass::unsigned_normalized ? 0 : -2, 2);
      return std::bit_cast<PixelWords>(
          encode_pixel({color[0] / 2, color[1] / 2, color[2], color[3] / 2}, format));
    };
    return put(buffer(), pixel, sample);
  }

  FieldValues linear_values(const PixelWords& pixel) const {
    FieldValues values = decode_pixel(std::bit_cast<PixelBits>(pixel), format);
    for (size_t channel = 0; format.color_space == ColorSpace::srgb && channel < 3; ++channel)
      values[channel] = plain_linear(values[channel]);
    return values;
  }

  // Whether each field is what `values` rounds to, give or take a float's own error.
  testing::AssertionResult holds(const PixelWords& pixel, FieldValues values) const {
    const FieldValues found = decode_pixel(std::bit_cast<PixelBits>(pixel), format);
    const bool is_srgb = format.color_space == ColorSpace::srgb;
    for (size_t channel = 0; channel < 4; ++channel) {
      const Field field = format.fields[channel];
      if (field.bits == 0) continue;
      const auto rounded = [&](double value) {
        if (is_srgb && channel != alpha) value = plain_srgb(value);
        return decode_field(encode_field(value, field, format.numeric), field, format.numeric);
      };
      const double error = is_srgb ? 6e-5 : 1e-6;
      if (found[channel] < rounded(values[channel] - error) ||
          found[channel] > rounded(values[channel] + error))
        return testing::AssertionFailure()
               << "channel " << channel << " is " << found[channel] << ", not " << rounded(values[channel]);
    }
    return testing::AssertionSuccess();
  }

  PixelFormat format;
};

constexpr GLenum blended_formats[] = {
    GL_R8,      GL_RG8,      GL_RGB565,       GL_RGB10_A2, GL_RGBA16,  GL_SRGB8_ALPHA8,
    GL_SRGB8,   GL_R8_SNORM, GL_RGBA16_SNORM, GL_R16F,     GL_RG16F,   GL_RGB16F,
    GL_RGBA16F, GL_R32F,     GL_RG32F,        GL_RGB32F,   GL_RGBA32F, GL_R11F_G11F_B10F};

using ColorFormats = OnEachTarget;
ON_EACH_TARGET(ColorFormats);

TEST_P(ColorFormats, BlendingKeepsToTheRangeOfTheBufferTheMaskAndTheScissor) {
  const Color color{1.5, -0.25, 0.5, 0.25};
  const Rect box{{1, 1}, {66, 5}};
  for (const GLenum name : blended_formats) {
    ColorCanvas canvas(name);
    const Picture before = canvas.fill();
    ColorBufferState& state = canvas.gl.color_buffer;
    state.blends[0] = true;
    state.blend.rgb = state.blend.alpha = {.source = BlendFactor::source_alpha,
                                           .destination = BlendFactor::one_minus_source_alpha};
    state.write_masks[0][blue] = false;
    canvas.gl.scissor = {true, box};
    fast_paths::forget();
    canvas.cover(0, 0, color);

    const Picture after = canvas.get(canvas.buffer());
    EXPECT_EQ(fast_paths::has_taken(FastPath::common_color_format),
              std::ranges::count(common_color_formats, canvas.format) > 0);
    const double most = is_float(canvas.format.numeric) ? 9 : 1,
                 least = is_unsigned(canvas.format.numeric) ? 0 : -most;
    for (int i = 0; i < Buffers::size.area(); ++i) {
      FieldValues expected = canvas.linear_values(before[i]);
      for (const Channel channel : {red, green, alpha})
        if (box.contains(Rect{Buffers::point_of(i), {1, 1}}))
          expected[channel] =
              std::clamp<double>(color[channel], least, most) * 0.25 + expected[channel] * 0.75;
      ASSERT_TRUE(canvas.holds(after[i], expected)) << std::hex << name << " at " << std::dec << i;
    }
  }
}

TEST_P(ColorFormats, AResolveIsTheMeanOfLinearValues) {
  for (const GLenum name : blended_formats) {
    ColorCanvas from(name, true), to(name);
    std::vector<FieldValues> means(Buffers::size.area());
    for (int sample = 0; sample < limits::samples; ++sample) {
      const Picture picture = from.fill(sample);
      for (size_t i = 0; i < 4 * means.size(); ++i)
        means[i / 4][i % 4] += from.linear_values(picture[i / 4])[i % 4] / 4;
    }
    const auto [width, height] = Buffers::size;
    to.gl.read_framebuffer = from.gl.draw_framebuffer;
    to.renderer.blit(to.gl, {{0, width, 0, width}, {0, height, 0, height}, Filter::nearest, true});
    const Picture resolved = to.get(to.buffer());
    for (size_t i = 0; i < means.size(); ++i)
      ASSERT_TRUE(to.holds(resolved[i], means[i])) << std::hex << name << " at " << std::dec << i;
  }
}

TEST_P(ColorFormats, IntegersStopAtTheEndsOfTheirFields) {
  const Color bits = std::bit_cast<Color>(std::array<int32_t, 4>{0x3F800000, -0x40800000, 0, 0x3F800000});
  for (const auto& [name, expected] : {std::pair<GLenum, PixelWords>{GL_RGBA8I, {0x7F00807F}},
                                       {GL_RG16UI, {0xFFFFFFFF}},
                                       {GL_RGB10_A2UI, {0xC00FFFFF}},
                                       {GL_RG32I, {0x3F800000, 0xBF800000}}}) {
    ColorCanvas canvas(name);
    canvas.gl.color_buffer.blends[0] = true;  // Integers ignore it.
    canvas.gl.color_buffer.blend.rgb.source = BlendFactor::zero;
    canvas.cover(0, 0, bits);
    EXPECT_TRUE(canvas.get(canvas.buffer()) == Picture(Buffers::size.area(), expected)) << std::hex << name;
  }
}

TEST_P(ColorFormats, EveryByteOfSrgbComesBackFromItsLinearValue) {
  std::vector<Vector4> colors(255);
  for (size_t i = 0; i < colors.size(); ++i) colors[i] = {i / 255.f, (i + 1) / 255.f, 0, 0.5};
  decode_srgb(colors);
  for (size_t i = 0; i < colors.size(); ++i) ASSERT_NEAR(colors[i][red], plain_linear(i / 255.0), 5e-5);
  encode_srgb(colors);
  for (size_t i = 0; i < colors.size(); ++i) {
    ASSERT_NEAR(colors[i][green] * 255, i + 1.0, 0.2);
    ASSERT_EQ(colors[i][alpha], 0.5);
  }
}

}  // namespace
}  // namespace telegl::state
