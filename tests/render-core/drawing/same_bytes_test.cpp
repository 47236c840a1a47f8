// Random scenes under random state give the same bytes on any number of threads and on every vector target.
#include <latch>

#include "../random_shader.h"
#include "random_texture.h"
#include "render-core/vector/fast_paths.h"

namespace telegl::state {
namespace {

void choose_texture(Canvas& canvas, size_t unit, Random& random) {
  make_random_texture(canvas, unit, random);
  TextureUnit& state = canvas.gl.texture_units[unit];
  state.environment.function = random.named<TextureFunction>(
      {GL_MODULATE, GL_MODULATE, GL_REPLACE, GL_DECAL, GL_BLEND, GL_ADD, GL_COMBINE});
  state.environment.rgb.function = random.named<CombineFunction>({GL_INTERPOLATE, GL_SUBTRACT, GL_DOT3_RGBA});
  state.generation[0].enabled = state.generation[1].enabled = random.one_in(4);
  state.generation[0].mode = state.generation[1].mode =
      random.named<TexGenMode>({GL_SPHERE_MAP, GL_EYE_LINEAR, GL_REFLECTION_MAP});
}

void choose_state(Canvas& canvas, Random& random) {
  Context& gl = canvas.gl;
  gl.scissor = {random.one_in(4),
                {{random.below(40), random.below(40)}, {random.below(160), random.below(120)}}};
  gl.transform.clip_planes[2] = {random.one_in(5), {random.between(-1, 1), 1, 0, 0.5}};
  gl.lighting.enabled = random.one_in(3);
  gl.lighting.two_sided = random.one_in(2);
  gl.lighting.separate_specular = random.one_in(3);
  gl.lighting.color_material.enabled = random.one_in(2);
  gl.lighting.shade_model = random.named<ShadeModel>({GL_SMOOTH, GL_SMOOTH, GL_FLAT});
  gl.lighting.lights[0].enabled = true;
  gl.lighting.lights[0].position = random.vector(-2, 2);
  gl.current[material(front_face, MaterialProperty::specular)] = random.vector(0, 1);
  gl.current[material(front_face, MaterialProperty::shininess)] = random.vector(0, 128);

  gl.point.size = random.between(0.5, 9), gl.point.smooth = random.one_in(8),
  gl.point.sprite = random.one_in(4);
  gl.point.replaces_coordinates[0] = true;
  gl.line = {random.between(0.5, 5), random.one_in(8), random.one_in(8), 0x3F07, 2};
  gl.polygon = {.culls = random.one_in(4),
                .smooth = random.one_in(12),
                .stippled = random.one_in(8),
                .offset_factor = 1,
                .offsets_fill = random.one_in(4)};
  for (PolygonMode& mode : gl.polygon.mode)
    mode = random.one_in(8) ? random.named<PolygonMode>({GL_LINE, GL_POINT}) : PolygonMode::fill;
  for (uint32_t& row : gl.polygon_stipple) row = random.engine();
  gl.multisample = {.enabled = !random.one_in(5), .alpha_to_coverage = random.one_in(5)};

  for (size_t unit = 0; unit < 2; ++unit) {
    gl.texture_units[unit].enabled = {};
    if (random.one_in(unit == 0 ? 2 : 6)) choose_texture(canvas, unit, random);
  }
  gl.fog = {.enabled = random.one_in(5),
            .mode = random.named<FogMode>({GL_LINEAR, GL_EXP, GL_EXP2}),
            .density = 0.3f,
            .end = 5};
  gl.depth_buffer = {!random.one_in(3), random.named<Comparison>({GL_LESS, GL_LEQUAL, GL_NOTEQUAL}),
                     !random.one_in(4)};
  gl.stencil_buffer.test = random.one_in(5);
  gl.stencil_buffer.faces.fill({.comparison = Comparison::greater,
                                .reference = 9,
                                .depth_fail = StencilOperation::invert,
                                .depth_pass = StencilOperation::increment});
  ColorBufferState& color = gl.color_buffer;
  color.alpha_test = {random.one_in(6), Comparison::greater, 0.3f};
  color.write_masks[0][1] = !random.one_in(6);
  color.color_logic = random.one_in(12), color.logic_operation = static_cast<LogicOperation>(GL_XOR);
  color.blends[0] = random.one_in(2);
  color.blend.rgb = color.blend.alpha = {
      .source = random.named<BlendFactor>({GL_SRC_ALPHA, GL_ONE, GL_DST_COLOR}),
      .destination = random.named<BlendFactor>({GL_ONE_MINUS_SRC_ALPHA, GL_ONE, GL_SRC_COLOR})};
}

void choose_shaders(Canvas& canvas, Random& random) {
  const std::string vertex =
      "varying vec4 v; void main() { gl_Position = ftransform(); gl_ClipVertex = gl_ModelViewMatrix * "
      "gl_Vertex; gl_PointSize = 4.0 * gl_Color.r;"
      "gl_TexCoord[0] = v = gl_MultiTexCoord0; gl_FrontColor = gl_Color; gl_BackColor = sin(gl_Vertex); "
      "gl_FogFragCoord = gl_Position.w; }";
  canvas.gl.point.size_from_shader = canvas.gl.lighting.shader_is_two_sided = random.one_in(2);
  if (random.one_in(5)) return canvas.use_shaders(vertex, "");
  if (random.one_in(2))
    return canvas.use_shaders(
        vertex, "#extension all : warn\nvarying vec4 v;\n" + RandomShader(random.engine()).fragment_text(),
        330);
  const char* ending = random.among(
      {"", "", "if (gl_FragColor.g < 0.3) discard;", "gl_FragDepth = gl_FragCoord.z * gl_Color.b;",
       "gl_FragColor.xyz += gl_FrontFacing ? fract(gl_FragCoord.xyw / 7.0) : gl_PointCoord.xyx;"});
  canvas.use_shaders(random.one_in(2) ? vertex : "",
                     sampling_function(make_random_texture(canvas, 0, random)) +
                         "void main() { gl_FragColor = look_up(gl_TexCoord[0]) * gl_Color;" + ending + "}");
}

struct SceneKind {
  bool hostile = false;
  bool has_shaders = false;
  int draws = 16;
};

std::vector<Vertex> choose_vertices(Random& random, bool hostile) {
  constexpr float infinity = std::numeric_limits<float>::infinity();
  const float spread = random.among({0.05f, 0.3f, 3.f, 3.f});
  std::vector<Vertex> vertices(spread > 1 ? 7 : random.among({20, 600}));
  Vertex last{{random.between(-1, 1), random.between(-1, 1), random.between(-4, -1), 1}, random.vector(0, 1)};
  for (Vertex& vertex : vertices) {
    for (size_t i = 0; i < 3; ++i) {
      last.position[i] += random.between(-spread, spread) - last.position[i] * 0.002f;
      last.coordinates[i] += random.between(-spread, spread) * 2;
      last.color[i] += random.between(-spread, spread);
    }
    last.normal = random.vector(-1, 1);
    vertex = last;
    if (!hostile || !random.one_in(4)) continue;
    (vertex.*random.among({&Vertex::position, &Vertex::position, &Vertex::color, &Vertex::coordinates,
                           &Vertex::normal}))[random.below(4)] =
        random.among(
            {infinity, -infinity, std::numeric_limits<float>::quiet_NaN(), 3e38f, -1e20f, 1e9f, 1e-42f, 0.f});
  }
  return vertices;
}

std::vector<uint32_t> draw_scene(unsigned seed, int threads, SceneKind kind) {
  Random random(seed);
  Canvas canvas({173, 131}, threads, seed % 4 == 0);
  canvas.gl.projection.top =
      Matrix::from_rows({{{1, 0, 0, 0}, {0, 1.3, 0, 0}, {0, 0, -1.1, -1.05}, {0, 0, -1, 0}}});
  canvas.clear();
  for (int draw = 0; draw < kind.draws; ++draw) {
    choose_state(canvas, random);
    if (kind.has_shaders) choose_shaders(canvas, random);
    const auto mode =
        static_cast<PrimitiveMode>(random.one_in(2) ? GL_TRIANGLE_STRIP : random.below(GL_POLYGON + 1));
    canvas.draw(mode, choose_vertices(random, kind.hostile));
  }
  std::vector<uint32_t> all;
  for (int sample = 0; sample < canvas.gl.draw_framebuffer->samples(); ++sample)
    for (const auto& buffer :
         {canvas.colors(sample), canvas.pixels(canvas.gl.draw_framebuffer->depth, sample)})
      all.insert(all.end(), buffer.begin(), buffer.end());
  return all;
}

void expect_same_bytes(SceneKind kind, unsigned scenes = 60) {
  int64_t drawn = 0;
  for (unsigned seed = 1; seed <= scenes; ++seed) {
    ASSERT_TRUE(select_vector_target(supported_vector_targets().front()));
    const std::vector<uint32_t> expected = draw_scene(seed, 1, kind);
    drawn += std::count_if(expected.begin(), expected.begin() + 173 * 131, std::identity());
    for (const int threads : {2, 8})
      EXPECT_TRUE(draw_scene(seed, threads, kind) == expected) << "seed " << seed << ", threads " << threads;
    for (const std::string_view target : supported_vector_targets().subspan(1)) {
      ASSERT_TRUE(select_vector_target(target));
      EXPECT_TRUE(draw_scene(seed, 2, kind) == expected) << "seed " << seed << " on " << target;
    }
  }
  EXPECT_GT(drawn, scenes * 173 * 131 / 4) << "The scenes leave most pixels blank, and so test little";
}

TEST(SameBytes, OnAnyThreadsAndTarget) { expect_same_bytes({}); }
TEST(SameBytes, WithNanInfiniteAndHugeValues) { expect_same_bytes({.hostile = true}); }

// The targets with AVX run machine code, and the others the interpreter.
TEST(SameBytes, WithShaders) {
  fast_paths::forget();
  expect_same_bytes({.has_shaders = true}, 20);
  EXPECT_EQ(fast_paths::has_taken(FastPath::machine_code),
            supported_vector_targets().front().starts_with("avx"));
}

// It has the vertices for several head starts, between which the list of commands has to grow.
TEST(SameBytes, WhenIdleThreadsSetUpGeometryDuringALongFrame) {
  ASSERT_TRUE(select_vector_target(supported_vector_targets().front()));
  constexpr SceneKind kind{.draws = 400};
  for (unsigned seed = 1; seed <= 3; ++seed) {
    const std::vector<uint32_t> expected = draw_scene(seed, 1, kind);
    for (const int threads : {2, 8})
      EXPECT_TRUE(draw_scene(seed, threads, kind) == expected) << "seed " << seed << ", threads " << threads;
  }
}

// A stippled line is set up in the drawing thread's own scratch memory, which a head start's jobs use too.
TEST(SameBytes, WhenTheDrawingThreadHasToDoAHeadStartItself) {
  const auto draw = [](int threads) {
    Random random(1);
    std::latch drawn(1);
    Canvas canvas({64, 64}, threads);
    for (int thread = 0; thread < threads; ++thread) canvas.threads().post([&] { drawn.wait(); });
    const auto vertices = [&](size_t count) {
      std::vector<Vertex> made(count);
      for (Vertex& vertex : made)
        vertex = {{random.between(-1, 1), random.between(-1, 1), 0, 1}, random.vector(0, 1)};
      return made;
    };
    canvas.draw(PrimitiveMode::points, vertices(20'000));
    canvas.gl.line.stippled = true;
    for (int line = 0; line < 40; ++line) canvas.draw(PrimitiveMode::lines, vertices(2));
    drawn.count_down();
    return canvas.colors();
  };
  EXPECT_TRUE(draw(2) == draw(1));
}

}  // namespace
}  // namespace telegl::state
