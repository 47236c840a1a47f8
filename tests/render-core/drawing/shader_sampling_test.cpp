// The sampling that is generated for shaders, against the fixed-function sampler and the plain decoding of
// texels.
#include "../unadvertised_formats.h"
#include "random_texture.h"
#include "render-core/pixels/field_values.h"

namespace telegl::state {
namespace {

using ShaderSampling = OnEachTarget;
ON_EACH_TARGET(ShaderSampling);

// It covers the window, and its coordinates are linear across it.
std::vector<Vertex> textured_square(const Vector4& origin, const Vector4& across, const Vector4& up) {
  std::vector<Vertex> corners;
  for (const auto& [x, y] : {std::pair{0.f, 0.f}, {1.f, 0.f}, {0.f, 1.f}, {1.f, 1.f}}) {
    Vertex& corner = corners.emplace_back(Vertex{{2 * x - 1, 2 * y - 1, 0, 1}});
    for (size_t i = 0; i < 3; ++i) corner.coordinates[i] = origin[i] + x * across[i] + y * up[i];
  }
  return corners;
}

// Only the first unit's texel, whatever its format.
void show_texels(TextureEnvironment& environment) {
  environment.function = TextureFunction::combine;
  environment.rgb.function = environment.alpha.function = CombineFunction::replace;
}

TEST_P(ShaderSampling, AgreesWithFixedFunctionTexturing) {
  constexpr int side = 24;
  for (unsigned seed = 1; seed <= 400; ++seed) {
    Random random(seed);
    Canvas canvas({side, side}, 1);
    Texture& texture = make_random_texture(canvas, 0, random);
    texture.parameters.lod_bias = random.among({0.f, 0.f, -0.7f, 1.3f});
    texture.parameters.min_lod = random.among({-1000.f, -1000.f, 0.6f});
    texture.parameters.max_lod = random.among({1000.f, 1000.f, 1.4f});
    show_texels(canvas.gl.texture_units[0].environment);
    const float reach =
        random.among({0.3f, 1.5f, 4.f}) * (texture.kind == TextureKind::rectangle ? 16.f : 1.f);
    const auto square =
        textured_square(random.vector(-1, 1), random.vector(-reach, reach), random.vector(-reach, reach));
    canvas.draw(PrimitiveMode::triangle_strip, square);
    const std::vector<uint32_t> expected = canvas.colors();

    canvas.use_shaders(
        "", sampling_function(texture) + "void main() { gl_FragColor = look_up(gl_TexCoord[0]); }");
    canvas.draw(PrimitiveMode::triangle_strip, square);
    // The two round coordinates differently, so a pixel on a texel's very edge may take its neighbour.
    int differing = 0;
    for (size_t i = 0; const uint32_t pixel : canvas.colors()) {
      const auto differs = [&](int shift) {
        return std::abs(static_cast<int>(pixel >> shift & 255) -
                        static_cast<int>(expected[i] >> shift & 255)) > 2;
      };
      differing += differs(0) || differs(8) || differs(16) || differs(24);
      ++i;
    }
    EXPECT_LE(differing, 2) << "seed " << seed << ": " << sampling_function(texture);
  }
}

TEST_P(ShaderSampling, DecodesEveryClassOfNumber) {
  constexpr int side = 32;
  PixelFormat srgb = formats::rgba8;
  srgb.color_space = ColorSpace::srgb;
  for (const PixelFormat& format :
       {srgb, formats::rgba8_snorm, formats::rgba16f, formats::r11_g11_b10f, formats::rgba_float,
        packed_format(BaseFormat::rgba, {10, 10, 10, 2}), packed_format(BaseFormat::rgb, {3, 3, 2, 0})}) {
    Random random(1);
    Canvas canvas({side, side}, 1);
    Attachment& target = canvas.gl.draw_framebuffer->colors[0];
    target.format = formats::rgba_float;
    target.storage = canvas.renderer.allocate({side, side}, target.format, 1);
    Texture& texture = canvas.make_texture(0, TextureKind::two_dimensional, format, {side, side, 1}, random);
    texture.parameters.min_filter = texture.parameters.mag_filter = Filter::nearest;
    canvas.use_shaders(
        "", sampling_function(texture) + "void main() { gl_FragColor = look_up(gl_TexCoord[0]); }");
    canvas.draw(PrimitiveMode::triangle_strip, textured_square({}, {1, 0}, {0, 1}));
    canvas.renderer.finish();

    const ImageView texels = texels_of(texture.faces[0][0], {{}, {side, side}}),
                    pixels = render_target(target, {side, side}).view;
    for (int n = 0; n < 4 * side * side; ++n) {
      const Point at{n / 4 % side, n / 4 / side};
      double expected = decode_pixel(load_pixel(texels.pixel(at), format), format)[n % 4];
      const bool is_encoded = format == srgb && n % 4 != alpha;
      if (is_encoded)
        expected = expected > 0.04045 ? std::pow((expected + 0.055) / 1.055, 2.4) : expected / 12.92;
      const double sampled = decode_pixel(load_pixel(pixels.pixel(at), pixels.format), pixels.format)[n % 4];
      if (sampled == expected || (std::isnan(sampled) && std::isnan(expected))) continue;
      ASSERT_NEAR(sampled, expected, is_encoded ? 4e-5 : 1e-7)
          << n << " of " << int{format.fields[0].bits} << " bits";
    }
  }
}

// The interpreter's loads are ones that a sanitizer sees.
TEST_P(ShaderSampling, GivesAnOpaqueTexelForAnyCoordinates) {
  for (unsigned seed = 1; seed <= 100; ++seed) {
    Random random(seed);
    Canvas canvas({8, 8}, 1);
    Texture& texture = make_random_texture(canvas, 0, random);
    texture.parameters.swizzle[alpha] = Swizzle::one;
    canvas.use_shaders("", sampling_function(texture) +
                               "uniform float zero; void main() { float bad[8] = float[](1.0 / zero, -1.0 / "
                               "zero, zero / zero, 3e38, -1e10, 1e-42, 0.0, 1.0);"
                               "ivec2 at = ivec2(gl_FragCoord); gl_FragColor = look_up(vec4(bad[at.x], "
                               "bad[at.y], bad[(at.x + at.y) / 2], 1)); }");
    canvas.draw(PrimitiveMode::triangle_strip, textured_square({}, {}, {}));
    EXPECT_THAT(canvas.colors(), testing::Each(testing::Ge(0xFF000000u))) << seed;
  }
}

}  // namespace
}  // namespace telegl::state
