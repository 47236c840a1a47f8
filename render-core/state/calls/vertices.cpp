// glBegin and glEnd, rectangles and the raster position (OpenGL 1.5 §2.6, §2.10, §2.13).
#include "render-core/state/context/context.h"
#include "render-core/state/context/vertex_stage.h"
#include "render-core/state/handlers.h"

namespace telegl::state {
namespace {

std::array<Vector4, 4> corners(float x1, float y1, float x2, float y2) {
  return {{{x1, y1, 0, 1}, {x2, y1, 0, 1}, {x2, y2, 0, 1}, {x1, y2, 0, 1}}};
}

// Empty if it is clipped.
std::optional<RasterPosition> transformed_raster_position(const Context& gl, const Vector4& position) {
  PerAttribute<Vector4> attributes = gl.current;
  attributes[Attribute::position] = position;
  const ProcessedVertex vertex = process_vertex(gl, attributes);
  if (!is_inside_clip_volume(gl, vertex)) return std::nullopt;
  return RasterPosition{.window = window_position(gl, vertex.clip),
                        .distance = vertex.fog_distance,
                        .color = vertex.colors[front_face].primary,
                        .secondary_color = vertex.colors[front_face].secondary,
                        .index = vertex.colors[front_face].index,
                        .texture_coordinates = vertex.texture_coordinates};
}

// OpenGL 2.1 §2.13: a vertex shader takes the raster position as it would a point. No geometry shader runs.
std::optional<RasterPosition> shaded_raster_position(Context& gl, const Vector4& position) {
  struct Sink final : PrimitiveSink {
    bool takes_every_varying() const override { return true; }
    void point(const WindowVertex& vertex) override {
      raster = {.window = vertex.position,
                .distance = vertex.fog_coordinate,
                .color = vertex.color,
                .secondary_color = vertex.secondary_color,
                .index = vertex.color[0]};
      std::ranges::copy(vertex.texture_coordinates, raster->texture_coordinates.begin());
    }
    void line(const WindowVertex&, const WindowVertex&, bool) override {}
    void polygon(std::span<const WindowVertex>) override {}

    std::optional<RasterPosition> raster;
  } sink;
  const Run run{PrimitiveMode::points, 0, 1};
  Draw draw{.runs = {&run, 1}, .vertex_count = 1, .varying = AttributeSet::of(Attribute::position)};
  draw.arrays[Attribute::position].data = reinterpret_cast<const std::byte*>(&position);
  struct GeometryShaderOff {
    ~GeometryShaderOff() { stages.geometry = std::move(shader); }
    ProgrammableStages& stages;
    std::shared_ptr<Executable> shader = std::exchange(stages.geometry, nullptr);
  } const off{gl.stages};
  gl.renderer->trace(gl, draw, sink);
  return sink.raster;
}

}  // namespace

Result<> begin(Context& gl, GLenum mode) {
  const PrimitiveMode primitive = TRY(drawable_mode(gl, mode));
  if (gl.renderer->draws()) gl.vertices.begin(primitive);
  gl.primitive = primitive;
  return {};
}

Result<> end(Context& gl) {
  if (!gl.primitive) return invalid_operation("there was no glBegin");
  gl.primitive.reset();
  gl.vertices.end();
  if (gl.vertices.ripe()) gl.flush_vertices();
  if (gl.vertices.take_loss()) return no_memory();
  return {};
}

// A quad draws what the specification's polygon would, and joins its neighbours in one run.
Result<> rectf(Context& gl, float x1, float y1, float x2, float y2) {
  TRY(begin(gl, GL_QUADS));
  for (const Vector4& corner : corners(x1, y1, x2, y2)) gl.add_vertex(corner);
  return end(gl);
}

bool compile_begin(ListBuilder& list, GLenum mode) {
  if (mode > GL_POLYGON) return false;
  list.add({.kind = VertexStep::begin, .mode = static_cast<PrimitiveMode>(mode)});
  return true;
}

bool compile_end(ListBuilder& list) {
  list.add({.kind = VertexStep::end});
  return true;
}

bool compile_rectf(ListBuilder& list, float x1, float y1, float x2, float y2) {
  compile_begin(list, GL_QUADS);
  for (const Vector4& corner : corners(x1, y1, x2, y2)) list.add({.given = {Attribute::position, corner}});
  list.add({.kind = VertexStep::end_of_rectangle});
  return true;
}

Result<> raster_pos4f(Context& gl, float x, float y, float z, float w) {
  TRY(require_valid_stages(gl));
  const std::optional raster = gl.stages.vertex ? shaded_raster_position(gl, {x, y, z, w})
                                                : transformed_raster_position(gl, {x, y, z, w});
  if (!raster) {
    gl.raster.valid = false;
    if (gl.stages.vertex && !gl.renderer->draws()) gl.raster.is_known = false;
    return {};
  }
  gl.raster = *raster;
  if (gl.render_mode == RenderMode::select) gl.selection.hit(gl.raster.window[2]);
  return {};
}

Result<Values> fetch_raster_position(Context& gl) {
  std::vector<double> numbers;
  gl.raster.visit([&](double number) { numbers.push_back(number); });
  return numbers;
}

// The current values pass through no stage, and the position is always valid.
Result<> window_pos3f(Context& gl, float x, float y, float z) {
  const double depth = gl.viewport.near + clamp_to_unit(z) * (gl.viewport.far - gl.viewport.near);
  gl.raster = {
      .window = {x, y, static_cast<float>(depth), 1},
      .distance = gl.fog.source == FogSource::coordinate ? gl.current[Attribute::fog_coordinate][0] : 0,
      .color = clamp_to_unit(gl.current[Attribute::color]),
      .secondary_color = clamp_to_unit(gl.current[Attribute::secondary_color]),
      .index = gl.current[Attribute::color_index][0]};
  for (size_t unit = 0; unit < limits::texture_units; ++unit)
    gl.raster.texture_coordinates[unit] = gl.current[texture_coordinate(unit)];
  if (gl.render_mode == RenderMode::select) gl.selection.hit(gl.raster.window[2]);
  return {};
}

}  // namespace telegl::state
