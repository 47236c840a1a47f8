// Buffers of floats, integers and wide depths, against plain arithmetic on their words.
#include <algorithm>

#include "../unadvertised_formats.h"
#include "buffers.h"
#include "render-core/vector/fast_paths.h"

namespace telegl::state {
namespace {

constexpr Blit::Axis whole_width{0, Buffers::size.width, 0, Buffers::size.width};
constexpr Blit::Axis whole_height{0, Buffers::size.height, 0, Buffers::size.height};
constexpr Blit::Axis mirrored_width{0, Buffers::size.width, Buffers::size.width, 0};

void blit_between(Buffers& from, Buffers& to, const Blit& blit) {
  to.gl.read_framebuffer = from.gl.draw_framebuffer;
  fast_paths::forget();
  to.renderer.blit(to.gl, blit);
}

Picture mirror_image(Picture picture) {
  for (auto row = picture.begin(); row != picture.end(); row += Buffers::size.width)
    std::reverse(row, row + Buffers::size.width);
  return picture;
}

using BufferFormats = OnEachTarget;
ON_EACH_TARGET(BufferFormats);

TEST_P(BufferFormats, AClearOf128BitsKeepsToTheScissorAndTheColourMask) {
  const Color color{3, -2, 70000, 0.25};
  for (const auto& [format, value] : {std::pair{formats::rgba_float, words_of(color)},
                                      {formats::rgba32ui, {3, 0, 70000, 0}},
                                      {formats::rgba32i, {3, 0xFFFFFFFE, 70000, 0}}}) {
    for (int mask = 0; mask < 16; ++mask) {
      Buffers canvas;
      const Attachment& buffer = canvas.use_colors(format);
      Picture expected = canvas.put_noise(buffer);
      const Rect box{{mask, 1}, {68 - mask, 5}};
      canvas.gl.scissor = {true, box};
      canvas.gl.color_buffer.clear_value = color;
      for (int channel = 0; channel < 4; ++channel) {
        canvas.gl.color_buffer.write_masks[0][channel] = mask >> channel & 1;
        for (int i = 0; i < Buffers::size.area(); ++i)
          if (mask >> channel & 1 && box.contains(Rect{Buffers::point_of(i), {1, 1}}))
            expected[i][channel] = value[channel];
      }
      canvas.renderer.clear(canvas.gl, {.color = true});
      ASSERT_TRUE(canvas.get(buffer) == expected) << "mask " << mask;
    }
  }
}

TEST_P(BufferFormats, FloatsBlendWithoutAClampThroughTheColourMask) {
  Buffers canvas;
  const Attachment& buffer = canvas.use_colors(formats::rgba_float);
  Picture expected = canvas.put(buffer, [&] { return words_of(canvas.random.vector(-100, 100)); });
  ColorBufferState& state = canvas.gl.color_buffer;
  state.blends[0] = true;
  state.blend.rgb =
      state.blend.alpha = {.source = BlendFactor::source_alpha, .destination = BlendFactor::one};
  state.write_masks[0][green] = false;
  canvas.cover(0, 0, {0.25, 1, 1, 0.5});
  for (PixelWords& pixel : expected) {
    const auto old = std::bit_cast<Color>(pixel);
    pixel = words_of({old[red] + 0.125f, old[green], old[blue] + 0.5f, old[alpha] + 0.25f});
  }
  EXPECT_TRUE(canvas.get(buffer) == expected);
}

TEST_P(BufferFormats, SubtractionLeavesNegativesInHalfFloatsAndSignedNormalizedBytes) {
  for (const auto& [format, expected] : {std::pair{formats::rgba16f, PixelWords{0xBD00'B400, 0x3A00'BC00}},
                                         {formats::rgba8_snorm, {0x5F'81'81'E0}}}) {
    Buffers canvas;
    const Attachment& buffer = canvas.use_colors(format);
    ColorBufferState& state = canvas.gl.color_buffer;
    state.clear_value = {0, -1, 0, 1};
    canvas.clear();
    state.blends[0] = true;
    state.blend.rgb =
        state.blend.alpha = {BlendEquation::reverse_subtract, BlendFactor::one, BlendFactor::one};
    canvas.cover(0, 0, {0.25, 0.25, 1, 0.25});
    EXPECT_TRUE(canvas.get(buffer) == Picture(Buffers::size.area(), expected));
  }
}

TEST_P(BufferFormats, IntegersTakeAFragmentsBitsThroughTheLogicalOperationAndTheColourMask) {
  for (const PixelFormat& format : {formats::rgba32ui, formats::rgba32i}) {
    Buffers canvas;
    const Attachment& buffer = canvas.use_colors(format);
    Picture expected = canvas.put_noise(buffer);
    ColorBufferState& state = canvas.gl.color_buffer;
    state.color_logic = true;
    state.logic_operation = static_cast<LogicOperation>(GL_XOR);
    state.write_masks[0][blue] = false;
    const Color color{0.25, 1, 0.5, 0.75};
    canvas.cover(0, 0, color);
    for (PixelWords& pixel : expected)
      for (const Channel channel : {red, green, alpha}) pixel[channel] ^= words_of(color)[channel];
    EXPECT_TRUE(canvas.get(buffer) == expected);
  }
}

// The three low bits of a comparison's name say whether less, equal and greater pass.
bool passes(GLenum comparison, auto value, auto stored) {
  return comparison >> (value < stored ? 0 : value == stored ? 1 : 2) & 1;
}

// The stored depths differ from the fragment's in their last bit alone, or are 0 or 1.
TEST_P(BufferFormats, ThirtyTwoBitDepthsAreComparedInEveryBit) {
  for (const auto& [format, depth, one] : {std::tuple{formats::depth32f, 0x3E800000u, 0x3F800000u},
                                           {formats::depth32, 0x40000000u, 0xFFFFFFFFu}}) {
    for (GLenum comparison = GL_NEVER; comparison <= GL_ALWAYS; ++comparison) {
      Buffers canvas;
      const Attachment& buffer = canvas.use_depths(format);
      const std::array stored{0u, depth - 1, depth, depth + 1, one};
      Picture expected = canvas.put(buffer, [&] { return PixelWords{stored[canvas.random.below(5)]}; });
      canvas.gl.depth_buffer = {true, static_cast<Comparison>(comparison)};
      canvas.cover(0.25, 0.25);
      const std::vector<uint32_t> colors = canvas.colors();
      for (size_t i = 0; i < expected.size(); ++i) {
        ASSERT_EQ(colors[i] != 0, passes(comparison, depth, expected[i][0])) << comparison << ", pixel " << i;
        if (colors[i] != 0) expected[i][0] = depth;
      }
      ASSERT_TRUE(canvas.get(buffer) == expected) << comparison;
    }
  }
}

// What the test below makes of a pixel of a float depth and a stencil index.
PixelWords after_tests(PixelWords pixel, GLenum comparison, bool writes_depth) {
  const uint32_t old = pixel[1] & 0xFF;
  uint32_t index = ~old;
  if (old % 2 == 1) {
    const bool is_nearer = passes(comparison, 0.75f, std::bit_cast<float>(pixel[0]));
    index = is_nearer ? 0x35 : std::min(old + 1, 255u);
    if (is_nearer && writes_depth) pixel[0] = words_of({0.75})[0];
  }
  pixel[1] = (pixel[1] & ~0x7Fu) | (index & 0x7F);
  return pixel;
}

TEST_P(BufferFormats, AStencilIndexInAWordOfItsOwnFollowsTheFloatDepthTest) {
  for (int trial = 0; trial < 32; ++trial) {
    const GLenum comparison = GL_NEVER + trial % 8;
    const bool writes_depth = trial % 3 != 0;
    Buffers canvas(trial & 8);
    const Attachment& buffer = canvas.use_depths(formats::depth32f_stencil8);
    const auto make = [&] {
      return PixelWords{words_of({0.75})[0] + canvas.random.below(3) - 1,
                        static_cast<uint32_t>(canvas.random.engine())};
    };
    std::vector<Picture> expected(canvas.framebuffer().samples());
    for (int sample = 0; Picture & picture : expected) picture = canvas.put(buffer, make, sample++);
    canvas.gl.color_buffer.alpha_test = {trial >= 16,
                                         Comparison::greater};  // It moves the tests after shading.
    canvas.gl.depth_buffer = {true, static_cast<Comparison>(comparison), writes_depth};
    canvas.gl.stencil_buffer.test = true;
    canvas.gl.stencil_buffer.faces.fill({Comparison::equal, 0x35, 1, 0x7F, StencilOperation::invert,
                                         StencilOperation::increment, StencilOperation::replace});
    canvas.cover(0.75, 0.75);
    for (int sample = 0; Picture & picture : expected) {
      for (PixelWords& pixel : picture) pixel = after_tests(pixel, comparison, writes_depth);
      ASSERT_TRUE(canvas.get(buffer, sample++) == picture) << "trial " << trial;
    }
  }
}

TEST_P(BufferFormats, TwentyFourBitDepthsDoNotDependOnWhereTheStencilIndicesLie) {
  const auto depths = [](bool apart) {
    Buffers canvas;
    if (apart) canvas.use_depths(formats::depth32f_stencil8);
    const Attachment& buffer = canvas.use_depths(formats::depth24);
    canvas.put_noise(buffer);
    canvas.gl.depth_buffer.test = true;
    canvas.count_fragments();
    canvas.cover(0.1f, 0.93f);
    return canvas.get(buffer);
  };
  EXPECT_TRUE(depths(true) == depths(false));
}

TEST_P(BufferFormats, FloatDepthsAreInterpolated) {
  Buffers canvas;
  const Attachment& buffer = canvas.use_depths(formats::depth32f_stencil8);
  canvas.gl.depth_buffer = {true, Comparison::always};
  canvas.cover(0, 1);
  for (int i = 0; const PixelWords& pixel : canvas.get(buffer))
    ASSERT_NEAR(std::bit_cast<float>(pixel[0]), (Buffers::point_of(i++).x + 0.5) / Buffers::size.width, 1e-6);
}

TEST_P(BufferFormats, EachAspectIsClearedAndBlittedAloneOrWithTheOther) {
  for (const auto& [depth, stencil] : {std::pair{true, false}, {false, true}, {true, true}}) {
    Buffers from, to;
    const Picture source = mirror_image(from.put_noise(from.use_depths(formats::depth32f_stencil8)));
    const Attachment& buffer = to.use_depths(formats::depth32f_stencil8);
    Picture expected = to.put_noise(buffer);
    blit_between(from, to, {mirrored_width, whole_height, Filter::nearest, false, depth, stencil});
    for (size_t i = 0; i < expected.size(); ++i) {
      if (depth) expected[i][0] = source[i][0];
      if (stencil) expected[i][1] = (expected[i][1] & ~0xFFu) | (source[i][1] & 0xFF);
    }
    ASSERT_TRUE(to.get(buffer) == expected);

    to.gl.depth_buffer.clear_value = 1e-10;
    to.gl.stencil_buffer.clear_value = 0x1A5;
    to.gl.stencil_buffer.faces[0].write_mask = 0xF0F;
    to.renderer.clear(to.gl, {.depth = depth, .stencil = stencil});
    for (PixelWords& pixel : expected) {
      if (depth) pixel[0] = words_of({1e-10})[0];
      if (stencil) pixel[1] = (pixel[1] & ~0xFu) | 5;
    }
    ASSERT_TRUE(to.get(buffer) == expected);
  }
}

TEST_P(BufferFormats, DepthStencilPixelsAreDrawnAndReadAcrossLayouts) {
  Buffers canvas;
  const Attachment& buffer = canvas.use_depths(formats::depth32f_stencil8);
  std::vector<uint32_t> packed(Buffers::size.area()), read(packed.size());
  std::ranges::generate(packed, std::ref(canvas.random.engine));
  const Pixels bytes = std::as_bytes(std::span(packed));
  canvas.renderer.draw_depth_stencil(canvas.gl, {Buffers::size, {formats::depth24_stencil8}}, bytes);
  for (size_t i = 0; const PixelWords& pixel : canvas.get(buffer)) {
    ASSERT_EQ(std::bit_cast<float>(pixel[0]), static_cast<float>(packed[i] >> 8) / 0xFFFFFF);
    ASSERT_EQ(pixel[1], packed[i++] & 0xFF);
  }

  CoreRenderer reader(canvas.threads(), [&](const Readback& pixels) {
    std::memcpy(read.data(), pixels.rows.get(), bytes.size());
  });
  reader.read_depth_stencil(canvas.gl, canvas.framebuffer().bounds(), formats::depth24_stencil8);
  EXPECT_TRUE(read == packed);
}

TEST_P(BufferFormats, DrawnStencilIndicesLeaveFloatDepthsAlone) {
  Buffers canvas;
  const Attachment& buffer = canvas.use_depths(formats::depth32f_stencil8);
  Picture expected = canvas.put_noise(buffer);
  std::vector<uint32_t> indices(expected.size());
  std::ranges::generate(indices, std::ref(canvas.random.engine));
  canvas.gl.stencil_buffer.faces[0].write_mask = 0xF3C;
  canvas.renderer.draw_pixels(canvas.gl, {Buffers::size, {formats::stencil8}},
                              std::as_bytes(std::span(indices)));
  for (size_t i = 0; i < expected.size(); ++i)
    expected[i][1] = (expected[i][1] & ~0x3Cu) | (indices[i] & 0x3C);
  EXPECT_TRUE(canvas.get(buffer) == expected);
}

TEST_P(BufferFormats, ABlitCopies128BitsExactly) {
  for (const PixelFormat& format : {formats::rgba_float, formats::rgba32i}) {
    Buffers from, to;
    const Picture source = from.put_noise(from.use_colors(format));
    const Attachment& buffer = to.use_colors(format);
    blit_between(from, to, {whole_width, whole_height, Filter::nearest, true});
    EXPECT_TRUE(fast_paths::has_taken(FastPath::unscaled_blit));
    EXPECT_TRUE(to.get(buffer) == source);
    blit_between(from, to, {mirrored_width, whole_height, Filter::nearest, true});
    EXPECT_FALSE(fast_paths::has_taken(FastPath::unscaled_blit));
    EXPECT_TRUE(to.get(buffer) == mirror_image(source));
  }
}

TEST_P(BufferFormats, AResolveAveragesFloatsAndTakesTheFirstSampleOfIntegers) {
  for (const auto& [format, expected] :
       {std::pair{formats::rgba_float, Color{2.5, -2.5, 250, 7}}, {formats::rgba32ui, {1, -1, 100, 7}}}) {
    Buffers from(true), to;
    const Attachment& samples = from.use_colors(format);
    for (int sample = 0; sample < limits::samples; ++sample) {
      const auto value = static_cast<float>(sample + 1);
      from.put(
          samples,
          [&] {
            return words_of({value, -value, 100 * value, 7});
          },
          sample);
    }
    const Attachment& buffer = to.use_colors(format);
    blit_between(from, to, {whole_width, whole_height, Filter::nearest, true});
    EXPECT_TRUE(to.get(buffer) == Picture(Buffers::size.area(), words_of(expected)));
  }
}

TEST_P(BufferFormats, BytesResolveToTheirRoundedMeanWithOrWithoutACopyBetween) {
  Buffers from(true), to;
  std::vector<PixelWords> sums(Buffers::size.area());
  for (int sample = 0; sample < limits::samples; ++sample) {
    const Picture pixels = from.put_noise(from.framebuffer().colors[0], sample);
    for (size_t i = 0; i < 4 * sums.size(); ++i) sums[i / 4][i % 4] += pixels[i / 4][0] >> 8 * (i % 4) & 0xFF;
  }
  Picture expected(sums.size());
  for (size_t i = 0; i < 4 * sums.size(); ++i)
    expected[i / 4][0] |= (sums[i / 4][i % 4] + 2) / 4 << 8 * (i % 4);
  for (const bool mirrors : {false, true}) {
    blit_between(from, to, {mirrors ? mirrored_width : whole_width, whole_height, Filter::nearest, true});
    EXPECT_TRUE(fast_paths::has_taken(FastPath::byte_resolve));
    EXPECT_EQ(fast_paths::has_taken(FastPath::resolve_into_destination), !mirrors);
    EXPECT_TRUE(to.get(to.framebuffer().colors[0]) == (mirrors ? mirror_image(expected) : expected));
  }
}

TEST_P(BufferFormats, PixelsThatMakeNoFragmentsLandAsFragmentsWould) {
  for (const bool by_stages : {false, true}) {
    Buffers canvas;
    std::vector<uint32_t> pixels(Buffers::size.area());
    std::ranges::generate(pixels, std::ref(canvas.random.engine));
    canvas.gl.stencil_buffer.test = by_stages;  // It passes everything, and changes nothing.
    fast_paths::forget();
    canvas.renderer.draw_pixels(canvas.gl, {Buffers::size, {formats::rgba8}},
                                std::as_bytes(std::span(pixels)));
    EXPECT_EQ(fast_paths::has_taken(FastPath::pixels_without_fragments), !by_stages);
    EXPECT_TRUE(canvas.colors() == pixels);
  }
}

}  // namespace
}  // namespace telegl::state
