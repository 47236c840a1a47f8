// The values of vertices and fragments, against the specification's equations in double precision.
#include <cstring>

#include "render-core/state/context/vertex_stage.h"
#include "render-core/vector/fast_paths.h"
#include "triangle.h"

namespace telegl::state {
namespace {

using Shading = OnEachTarget;
ON_EACH_TARGET(Shading);

Values mix(const Values& a, const Values& b, double weight) {
  return {std::lerp(a[0], b[0], weight), std::lerp(a[1], b[1], weight), std::lerp(a[2], b[2], weight),
          std::lerp(a[3], b[3], weight)};
}

// Draws the triangle, and returns the worst difference from `expected`, in steps of a byte.
double error_in(Canvas& canvas, const Triangle& triangle, const auto& expected) {
  canvas.count_fragments();
  canvas.clear();
  canvas.draw(PrimitiveMode::triangles, triangle.vertices);
  const std::vector<uint32_t> covered = canvas.counts();
  canvas.gl.stencil_buffer.test = false;
  canvas.clear();
  canvas.draw(PrimitiveMode::triangles, triangle.vertices);
  return worst_error(canvas.colors(), covered, expected);
}

TEST_P(Shading, ColoursAreWithinThreeQuartersOfAStepWhetherBlendedFoggedOrNeither) {
  Random random(1);
  Canvas canvas({shaded_side, shaded_side});
  Context& gl = canvas.gl;
  const Values background{51 / 255.0, 1, 0, 102 / 255.0};
  std::ranges::copy(background, gl.color_buffer.clear_value.begin());
  fast_paths::forget();
  for (int trial = 0; trial < 600; ++trial) {
    const Triangle triangle(random, random.among({5, 12, 60}), random.among({0.f, 0.02f, 6.f}));
    gl.depth_buffer = {random.one_in(2), Comparison::less_or_equal};
    gl.fog = {.enabled = random.one_in(4), .source = FogSource::coordinate, .color = {1, 0, 1, 0}};
    gl.current[Attribute::fog_coordinate][0] = 0.7f;
    Blend& blend = gl.color_buffer.blend;
    const bool blends = gl.color_buffer.blends[0] = random.one_in(2);
    blend.rgb = blend.alpha = {.source = BlendFactor::source_alpha,
                               .destination = random.among({BlendFactor::one_minus_source_alpha,
                                                            BlendFactor::one, BlendFactor::source_color})};
    const double error = error_in(canvas, triangle, [&](double x, double y) {
      Values color = triangle.at(x, y, &Vertex::color);
      if (gl.fog.enabled) color = mix({1, 0, 1, color[3]}, color, std::exp(-0.7));
      const double alpha = color[3];
      for (size_t i = 0; blends && i < 4; ++i) {
        const double kept = blend.rgb.destination == BlendFactor::one            ? 1
                            : blend.rgb.destination == BlendFactor::source_color ? color[i]
                                                                                 : 1 - alpha;
        color[i] = color[i] * alpha + background[i] * kept;
      }
      return color;
    });
    ASSERT_LE(error, 0.75) << "trial " << trial;
  }
  EXPECT_TRUE(fast_paths::has_taken(FastPath::painter));
  EXPECT_TRUE(fast_paths::has_taken(FastPath::fused_fragment_stage));
}

// §3.8.7 and §3.8.8.
Values bilinear(const Texture& texture, int level, const Values& coordinates) {
  const TextureImage& image = texture.faces[0][level];
  const ImageView view = texels_of(image, image.bounds());
  const std::array size{image.size.width, image.size.height};
  std::array<double, 2> place;
  for (size_t axis = 0; axis < 2; ++axis) {
    const double s = coordinates[axis], fraction = s - std::floor(s);
    const Wrap wrap = texture.parameters.wrap[axis];
    const double folded =
        wrap == Wrap::mirrored_repeat && std::fmod(std::floor(s), 2) != 0 ? 1 - fraction : fraction;
    const double margin = wrap == Wrap::clamp_to_border                 ? -0.5
                          : wrap == Wrap::clamp || wrap == Wrap::repeat ? 0
                                                                        : 0.5;
    place[axis] =
        std::clamp((wrap == Wrap::repeat || wrap == Wrap::mirrored_repeat ? folded : s) * size[axis], margin,
                   size[axis] - margin) -
        0.5;
  }
  const auto texel = [&](int right, int up) {
    std::array index{static_cast<int>(std::floor(place[0])) + right,
                     static_cast<int>(std::floor(place[1])) + up};
    Values values;
    std::ranges::copy(texture.parameters.border_color, values.begin());
    for (size_t axis = 0; axis < 2; ++axis) {
      if (texture.parameters.wrap[axis] == Wrap::repeat)
        index[axis] = (index[axis] + size[axis]) % size[axis];
      if (index[axis] < 0 || index[axis] >= size[axis]) return values;
    }
    uint64_t bits = 0;
    std::memcpy(&bits, view.pixel({index[0], index[1]}), image.format.bytes());
    for (size_t i = 0; const Field field : image.format.fields)
      values[i++] = static_cast<double>(bits >> field.offset & field.maximum()) / field.maximum();
    return values;
  };
  const double across = place[0] - std::floor(place[0]);
  return mix(mix(texel(0, 0), texel(1, 0), across), mix(texel(0, 1), texel(1, 1), across),
             place[1] - std::floor(place[1]));
}

// Noise is the worst case for weights of 8 bits: each of three can add half a step to the rounding's half.
TEST_P(Shading, BilinearAndTrilinearTexturesAreWithinTwoStepsInEveryWrapMode) {
  Random random(2);
  Canvas canvas({shaded_side, shaded_side});
  fast_paths::forget();
  for (int trial = 0; trial < 200; ++trial) {
    const Triangle triangle(random, random.among({12, 60}), random.among({0.f, 3.f}));
    const PixelFormat& format =
        find_internal_format(random.among<GLenum>({GL_RGBA8, GL_RGBA8, GL_RGBA16, GL_RGB5_A1}))->format;
    Texture& texture = canvas.make_texture(0, TextureKind::two_dimensional, format, {32, 20, 1}, random);
    const bool trilinear = random.one_in(2);
    texture.parameters.min_filter = trilinear ? Filter::linear_mipmap_linear : Filter::linear;
    texture.parameters.border_color = {1, 0, 0.2f, 0.6f};
    for (Wrap& wrap : texture.parameters.wrap)
      wrap =
          random.named<Wrap>({GL_REPEAT, GL_CLAMP, GL_CLAMP_TO_EDGE, GL_CLAMP_TO_BORDER, GL_MIRRORED_REPEAT});
    const double error = error_in(canvas, triangle, [&](double x, double y) {
      const Values at = triangle.at(x, y, &Vertex::coordinates);
      const auto texels_per_pixel = [&](double dx, double dy) {
        const Values next = triangle.at(x + dx, y + dy, &Vertex::coordinates);
        return std::hypot(32 * (next[0] - at[0]), 20 * (next[1] - at[1])) / (dx + dy);
      };
      const double lod =
          trilinear ? std::clamp(std::log2(std::max(texels_per_pixel(1e-6, 0), texels_per_pixel(0, 1e-6))),
                                 0.0, 5.0)
                    : 0;
      const int level = std::min(static_cast<int>(lod), 4);
      Values color = mix(bilinear(texture, level, at), bilinear(texture, level + 1, at), lod - level);
      const Values primary = triangle.at(x, y, &Vertex::color);
      std::ranges::transform(color, primary, color.begin(), std::multiplies());
      return color;
    });
    ASSERT_LE(error, 2) << "trial " << trial;
  }
  EXPECT_TRUE(fast_paths::has_taken(FastPath::packed_colors));
  EXPECT_TRUE(fast_paths::has_taken(FastPath::byte_sampling));
}

struct Points final : PrimitiveSink {
  void point(const WindowVertex& vertex) override { seen.push_back(vertex); }
  void line(const WindowVertex&, const WindowVertex&, bool) override {}
  void polygon(std::span<const WindowVertex>) override {}
  std::vector<WindowVertex> seen;
};

TEST_P(Shading, VectorsOfVerticesAgreeWithTheScalarVertexStage) {
  Random random(3);
  Canvas canvas({shaded_side, shaded_side});
  Context& gl = canvas.gl;
  gl.lighting.enabled = true;
  for (int trial = 0; trial < 200; ++trial) {
    gl.modelview.top =
        Matrix::rotation(random.between(0, 360), 1, 2, 3) *
        Matrix::from_rows({{{0.9, 0.1, 0, 0}, {0, 0.7, 0, 0.1}, {0, 0, 0.8, 0}, {0, 0, 0, 1}}});
    gl.transform.normalize = random.one_in(2), gl.transform.rescale_normal = random.one_in(2);
    gl.lighting.local_viewer = random.one_in(2), gl.lighting.color_material.enabled = random.one_in(2);
    for (Light& light : gl.lighting.lights) {
      light = {random.one_in(3),
               random.vector(0, 0.1f),
               random.vector(0, 0.5),
               random.vector(0, 0.5),
               random.vector(-3, 3),
               random.vector(-1, 1),
               random.between(0, 9),
               random.among({180.f, 80.f}),
               {1, random.between(0, 1), random.between(0, 1)}};
      light.position[3] = light.spot_cutoff < 180 ? 2 : random.among({0.f, 1.f});
    }
    gl.current[material(front_face, MaterialProperty::specular)] = random.vector(0, 1);
    gl.current[material(front_face, MaterialProperty::shininess)][0] = random.among({0.f, 1.f, 50.f});
    for (TexGen& rule : std::span(gl.texture_units[0].generation).first(2))
      rule = {!random.one_in(4),
              random.named<TexGenMode>(
                  {GL_OBJECT_LINEAR, GL_EYE_LINEAR, GL_SPHERE_MAP, GL_NORMAL_MAP, GL_REFLECTION_MAP}),
              random.vector(-1, 1), random.vector(-1, 1)};

    std::vector<Vertex> vertices(21);
    for (Vertex& vertex : vertices) {
      vertex = {random.vector(-0.5, 0.5), random.vector(0, 1), random.vector(-1, 1),
                random.vector(-0.5, 0.5)};
      vertex.position[3] = random.among({1.f, 2.f});
    }
    Points points;
    canvas.renderer.trace(gl, Canvas::draw_of({PrimitiveMode::points, 0, 21}, vertices), points);
    ASSERT_EQ(points.seen.size(), vertices.size());
    for (size_t n = 0; n < vertices.size(); ++n) {
      PerAttribute<Vector4> attributes = gl.current;
      attributes[Attribute::position] = vertices[n].position,
      attributes[Attribute::color] = vertices[n].color;
      attributes[Attribute::normal] = vertices[n].normal,
      attributes[texture_coordinate(0)] = vertices[n].coordinates;
      const ProcessedVertex expected = process_vertex(gl, attributes);
      const auto near = [](const Vector4& values) {
        return testing::Pointwise(testing::FloatNear(2e-4f), values);
      };
      ASSERT_THAT(points.seen[n].position, near(window_position(gl, expected.clip))) << trial;
      ASSERT_THAT(points.seen[n].color, near(expected.colors[front_face].primary)) << trial;
      ASSERT_THAT(points.seen[n].texture_coordinate, near(expected.texture_coordinates[0])) << trial;
    }
  }
}

TEST_P(Shading, TheAccumulationBufferAveragesFrames) {
  Canvas canvas({shaded_side, shaded_side});
  Context& gl = canvas.gl;
  for (const float red : {0.2f, 0.4f, 1.f}) {
    gl.color_buffer.clear_value = {red, 1 - red, 0, 1};
    canvas.clear();
    canvas.renderer.accumulate(
        gl, red == 0.2f ? AccumulationOperation::load : AccumulationOperation::accumulate, 0.25f);
  }
  canvas.renderer.accumulate(gl, AccumulationOperation::add, -0.2f);
  canvas.renderer.accumulate(gl, AccumulationOperation::multiply, 0.5f);
  canvas.renderer.accumulate(gl, AccumulationOperation::give_back, 4);
  EXPECT_THAT(canvas.colors(),
              testing::Each(testing::AnyOf(0xFF004C66u, 0xFF004D66u)));  // 0.4, 0.3, 0 and 1.
}

}  // namespace
}  // namespace telegl::state
