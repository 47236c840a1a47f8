// The vector code that fetches attributes, against AttributeArray's own.
#include "render-core/geometry/vertex_shader.h"
#include "render-core/renderer/snapshots.h"
#include "render-core/state/wire/array_layouts.h"
#include "render-core/vector/fast_paths.h"
#include "triangle.h"

namespace telegl::state {
namespace {

using Attributes = OnEachTarget;
ON_EACH_TARGET(Attributes);

// As unclamped colours, whose bits reach the varyings as they are.
std::vector<Vector4> fetched_colors(Canvas& canvas, const AttributeArray& array, uint32_t count) {
  Arena arena;
  Snapshots snapshots(arena, canvas.renderer.warnings);
  snapshots.fragments(canvas.gl);
  GeometryProgram program = snapshots.geometry(canvas.gl);
  program.clamps_colors = false;
  const std::vector<Vertex> vertices(count);
  const state::Run points{PrimitiveMode::points, 0, count};
  Draw draw = Canvas::draw_of(points, vertices);
  draw.arrays[Attribute::color] = array;
  const DrawCall& call =
      DrawCall::of(draw, canvas.gl.current, program, snapshots.vertex_stage(canvas.gl), arena);
  Assembly assembly;
  ShadedVertices shaded;
  split_into_jobs(call, draw.runs, [&](const GeometryJob& job) { assembly.assemble(job); });
  shade_vertices(call, assembly, shaded);
  return {shaded.varyings.items().begin(), shaded.varyings.items().end()};
}

TEST_P(Attributes, OfEveryTypeAndSizeHaveTheBitsOfTheScalarRule) {
  constexpr uint32_t count = 200;
  Canvas canvas({8, 8});
  std::mt19937 random(1);
  std::vector<std::byte> bytes(size_t{count} * 32);
  for (std::byte& byte : bytes) byte = static_cast<std::byte>(random());
  for (const GLenum type : {GL_BYTE, GL_UNSIGNED_BYTE, GL_SHORT, GL_UNSIGNED_SHORT, GL_INT, GL_UNSIGNED_INT,
                            GL_HALF_FLOAT, GL_INT_2_10_10_10_REV, GL_UNSIGNED_INT_2_10_10_10_REV})
    for (const int size : {1, 2, 3, 4, GL_BGRA})
      for (const IntegerUse use : {IntegerUse::number, IntegerUse::fraction, IntegerUse::integer}) {
        Result<AttributeArray> array = array_layout(generic_attribute(1), {size, type, use});
        if (!array) continue;
        SCOPED_TRACE(testing::Message()
                     << "type " << type << ", size " << size << ", use " << static_cast<int>(use));
        array->data = bytes.data();
        fast_paths::forget();
        const std::vector<Vector4> colors = fetched_colors(canvas, *array, count);
        const bool is_wide_number = (type == GL_INT || type == GL_UNSIGNED_INT) && use != IntegerUse::integer;
        const bool is_usual_color =
            type == GL_UNSIGNED_BYTE && use == IntegerUse::fraction && size != GL_BGRA;
        EXPECT_EQ(fast_paths::has_taken(FastPath::attribute_fields), !is_wide_number && !is_usual_color);
        ASSERT_EQ(colors.size(), count);
        for (size_t i = 0; i < size_t{4} * count; ++i) {
          const float got = colors[i / 4][i % 4], wanted = (*array)[i / 4][i % 4];
          if (type == GL_HALF_FLOAT && std::isnan(got) && std::isnan(wanted)) continue;
          ASSERT_EQ(std::bit_cast<uint32_t>(got), std::bit_cast<uint32_t>(wanted)) << "component " << i;
        }
      }
}

}  // namespace
}  // namespace telegl::state
