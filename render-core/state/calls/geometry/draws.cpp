// Drawing from vertex arrays (OpenGL 3.3 §2.8.3).
#include "render-core/state/dispatch/perform.h"
#include "render-core/state/wire/draw_plan.h"

namespace telegl::state {

// The shim's own state machine is given the plan without the data.
Result<> draw_vertices(Context& gl, std::span<const GLuint> words, std::span<const std::byte> data) {
  const DrawPlan plan = TRY(DrawPlan::read(words));
  TRY(drawable_mode(gl, plan.head.mode));
  if (!plan.draws() || !gl.renderer->draws()) return {};
  Draw draw;
  TRY(plan.resolve({data, &gl.shared->buffers, &gl.shared->orphaned_buffers}, gl.array_runs, draw));
  if (!draw.varying.contains(Attribute::position) && !gl.stages.vertex)
    return invalid_value("the draw has no positions, and no vertex shader");
  gl.submit(draw);
  return {};
}

// What only OpenGL 3 has stays a call, whose errors depend on the context.
bool compile_draw_vertices(ListBuilder& list, std::span<const GLuint> words,
                           std::span<const std::byte> data) {
  Result<DrawPlan> plan = DrawPlan::read(words);
  if (!plan || plan->head.extended || plan->head.mode > GL_POLYGON) return false;
  uint64_t elements = 0;
  for (const PlannedRun& run : plan->runs) elements += run.count;
  StoredDraw stored;
  if (list.keeps_vertices() && plan->draws()) {
    std::vector<Run> runs;
    Draw draw;
    if (!plan->resolve({data}, runs, draw) || !draw.varying.contains(Attribute::position)) return false;
    stored = StoredDraw::from(draw, data);
  }
  list.add_array_draw(std::move(stored), elements);
  return true;
}

}  // namespace telegl::state
