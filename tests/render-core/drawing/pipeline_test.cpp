// What the pipeline offers beyond fixed-function state: interpolation modes, outputs and instances.
#include <set>

#include "render-core/geometry/assembly.h"
#include "render-core/renderer/pass.h"
#include "render-core/renderer/snapshots.h"
#include "triangle.h"

namespace telegl::state {
namespace {

using Pipeline = OnEachTarget;
ON_EACH_TARGET(Pipeline);

// Draws with programs that a test has altered.
struct AlteredDraw {
  explicit AlteredDraw(Canvas& canvas)
      : canvas(canvas), fragments(snapshots.fragments(canvas.gl)), geometry(snapshots.geometry(canvas.gl)) {
    canvas.renderer.finish();
  }

  const DrawCall& call_for(const Draw& draw) {
    return DrawCall::of(draw, canvas.gl.current, geometry, snapshots.vertex_stage(canvas.gl), arena);
  }
  void run(const std::vector<Vertex>& triangle) { run(triangle, fragments); }
  void run(const std::vector<Vertex>& triangle, const FragmentProgram& program) {
    const Run whole{PrimitiveMode::triangles, 0, 3};
    Pass pass(canvas.threads());
    split_into_jobs(call_for(Canvas::draw_of(whole, triangle)), {&whole, 1},
                    [&](const GeometryJob& job) { pass.add(job, program); });
    pass.run();
  }

  Canvas& canvas;
  Arena arena;
  Snapshots snapshots{arena, canvas.renderer.warnings};
  FragmentProgram fragments;
  GeometryProgram geometry;
};

// Each of the ways in which colours are interpolated: as ramps, packed and as floats.
void choose_color_stages(Canvas& canvas, int trial) {
  canvas.gl.color_buffer.alpha_test = {trial % 3 == 1, Comparison::greater_or_equal, 0};
  canvas.gl.multisample.enabled = false;
  canvas.gl.fog = {.enabled = trial % 3 == 2, .density = 0};
  canvas.count_fragments();
  canvas.clear();
}

TEST_P(Pipeline, ALinearVaryingIsLinearOnTheScreenWhetherClippedOrNot) {
  Random random(1);
  Canvas canvas({shaded_side, shaded_side});
  double furthest_from_perspective = 0;
  for (int trial = 0; trial < 150; ++trial) {
    const Triangle triangle(random, random.among({12, 60}), 6);
    canvas.gl.transform.clip_planes[1] = {random.one_in(2), {1, 0.5, 0, 0.1f}};
    choose_color_stages(canvas, trial);
    AlteredDraw draw(canvas);
    VaryingLayout& layout = draw.geometry.varyings.layout;
    layout.linear.insert(VaryingSlots::primary_color);
    layout.clip_w = layout.size++;
    draw.run(triangle.vertices);
    const auto error = [&](bool has_perspective) {
      return worst_error(canvas.colors(), canvas.counts(), [&](double x, double y) {
        return triangle.at(x, y, &Vertex::color, has_perspective);
      });
    };
    // A vertex that clipping makes is rounded to a subpixel, which tilts a sliver's colours.
    ASSERT_LE(error(false), canvas.gl.transform.clip_planes[1].enabled ? 3 : 0.75) << "trial " << trial;
    furthest_from_perspective = std::max(furthest_from_perspective, error(true));
  }
  EXPECT_GT(furthest_from_perspective, 30);
}

TEST_P(Pipeline, AFlatVaryingHasTheProvokingVertexsValueWhetherClippedOrNot) {
  Random random(2);
  Canvas canvas({shaded_side, shaded_side});
  for (int trial = 0; trial < 60; ++trial) {
    const Triangle triangle(random, 60, 6);
    canvas.gl.transform.clip_planes[1] = {random.one_in(2), {1, 0.5, 0, 0.1f}};
    choose_color_stages(canvas, trial);
    AlteredDraw draw(canvas);
    draw.geometry.varyings.layout.flat.insert(VaryingSlots::primary_color);
    draw.run(triangle.vertices);
    const Color last = triangle.vertices[2].color;
    ASSERT_LE(worst_error(canvas.colors(), canvas.counts(),
                          [&](double, double) {
                            return Values{last[0], last[1], last[2], last[3]};
                          }),
              0.75)
        << "trial " << trial;
  }
}

TEST_P(Pipeline, EachOutputHasItsOwnBlendingAndMask) {
  Canvas canvas({8, 8}), second({8, 8});
  canvas.gl.color_buffer.clear_value = second.gl.color_buffer.clear_value = {0.2f, 0.2f, 0.2f, 0.2f};
  canvas.clear(), second.clear(), canvas.renderer.finish(), second.renderer.finish();
  second.gl.color_buffer.blends[0] = true;
  second.gl.color_buffer.blend.rgb =
      second.gl.color_buffer.blend.alpha = {.source = BlendFactor::one, .destination = BlendFactor::one};
  second.gl.color_buffer.write_masks[0][green] = false;

  AlteredDraw draw(canvas);
  const std::array outputs{draw.fragments.outputs[0], take_outputs(second.gl, draw.arena)[0]};
  FragmentRoutines routines;
  const FragmentProgram& one = draw.fragments;
  const FragmentProgram both{one.raster, one.shading, one.tests, outputs,
                             routines.find(key_of(one.raster, one.shading, one.tests, outputs))};
  const Color color{0.4f, 0.4f, 0.4f, 0.4f};
  draw.run({{{-1, -1, 0, 1}, color}, {{3, -1, 0, 1}, color}, {{-1, 3, 0, 1}, color}}, both);
  EXPECT_THAT(canvas.colors(), testing::Each(0x66666666u));
  EXPECT_THAT(second.colors(), testing::Each(0x99993399u));
}

TEST_P(Pipeline, AGenericAttributeIsItsArrayOrElseItsCurrentValue) {
  Canvas canvas({8, 8});
  constexpr Attribute first = generic_attribute(0), last = generic_attribute(limits::generic_attributes - 1);
  canvas.gl.current[first] = {1, 2, 3, 4};
  AlteredDraw altered(canvas);
  altered.geometry.inputs.insert(first), altered.geometry.inputs.insert(last);
  std::vector<Vertex> vertices{{.normal = {5, 6, 7, 8}}, {.normal = {9, 10, 11, 12}}};
  const state::Run points{PrimitiveMode::points, 0, 2};
  Draw draw = Canvas::draw_of(points, vertices);
  draw.varying.insert(last);
  draw.arrays[last] = draw.arrays[Attribute::normal];
  draw.arrays[last].size = 2;
  const DrawCall& call = altered.call_for(draw);
  vertices[1].normal = {};  // The call has its own copy.
  EXPECT_EQ(call.input(first).array[1], (Vector4{1, 2, 3, 4}));
  EXPECT_EQ(call.input(last).array[1], (Vector4{9, 10, 0, 1}));
}

TEST_P(Pipeline, InstancesAreDrawnInOrderAndStepThroughArraysWithDivisors) {
  Canvas canvas({8, 8}, 4);
  canvas.count_fragments();
  const std::vector<Vertex> vertices{{{-1, -1, 0, 1}}, {{3, -1, 0, 1}}, {{-1, 3, 0, 1}}};
  const state::Run triangle{PrimitiveMode::triangles, 0, 3};
  std::vector<Color> colors(100);
  for (size_t step = 0; step < colors.size(); ++step) colors[step][0] = static_cast<float>(step) / 255;
  for (const uint32_t divisor : {1, 3}) {
    for (const uint32_t instances : {0, 1, 4, 100}) {
      Draw draw = Canvas::draw_of(triangle, vertices);
      draw.instance_count = instances;
      draw.arrays[Attribute::color] = {.data = reinterpret_cast<const std::byte*>(colors.data()),
                                       .divisor = divisor};
      canvas.clear();
      canvas.renderer.draw(canvas.gl, draw);
      EXPECT_THAT(canvas.counts(), testing::Each(instances));
      EXPECT_THAT(canvas.colors(), testing::Each(instances == 0 ? 0 : (instances - 1) / divisor));
    }
  }
}

TEST(FragmentKeys, ValuesThatStagesReadDoNotChangeTheRoutine) {
  Canvas canvas({8, 8});
  Context& gl = canvas.gl;
  Arena arena;
  Snapshots snapshots(arena, canvas.renderer.warnings);
  const auto routine = [&] {
    snapshots.invalidate(Changes::all);
    return &snapshots.fragments(gl).routine;
  };
  const FragmentRoutine* plain = routine();
  gl.fog.enabled = gl.color_buffer.alpha_test.enabled = true;
  gl.color_buffer.alpha_test.comparison = Comparison::less;
  const FragmentRoutine* fogged = routine();
  EXPECT_NE(fogged, plain);
  gl.fog.color = {1, 0, 0, 1}, gl.color_buffer.alpha_test.reference = 0.5f;
  EXPECT_EQ(routine(), fogged);
}

TEST(FragmentKeys, AChangeRetakesOnlyTheSnapshotsThatReadItsGroup) {
  Canvas canvas({8, 8});
  Arena arena;
  Snapshots snapshots(arena, canvas.renderer.warnings);
  const auto retaken_after = [&](Changes changes) {
    const auto parts = [&] {
      const FragmentProgram& program = snapshots.fragments(canvas.gl);
      return std::array<std::pair<std::string_view, const void*>, 6>{
          {{"raster", &program.raster},
           {"shading", &program.shading},
           {"tests", &program.tests},
           {"outputs", program.outputs.data()},
           {"geometry", &snapshots.geometry(canvas.gl)},
           {"transforms", snapshots.vertex_stage(canvas.gl).transforms}}};
    };
    const auto before = parts();
    snapshots.invalidate(changes);
    std::set<std::string_view> names;
    for (size_t i = 0; const auto& [name, place] : parts())
      if (place != before[i++].second) names.insert(name);
    return names;
  };
  using testing::UnorderedElementsAre;
  EXPECT_THAT(retaken_after(Changes::matrices), UnorderedElementsAre("transforms"));
  EXPECT_THAT(retaken_after(Changes::textures), UnorderedElementsAre("shading"));
  EXPECT_THAT(retaken_after(Changes::tests), UnorderedElementsAre("tests"));
  EXPECT_THAT(retaken_after(Changes::outputs), UnorderedElementsAre("outputs"));
  EXPECT_THAT(retaken_after(Changes::viewport), UnorderedElementsAre("raster", "tests", "geometry"));
  EXPECT_THAT(retaken_after(Changes::all), testing::SizeIs(6));
}

}  // namespace
}  // namespace telegl::state
