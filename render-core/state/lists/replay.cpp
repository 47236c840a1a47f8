#include "render-core/state/lists/replay.h"

#include "render-core/state/context/merged_draws.h"
#include "render-core/state/dispatch/perform.h"

namespace telegl::state {
namespace {

Result<> submit(Context& gl, const Draw* draw, bool is_merged) {
  TRY(require_drawable(gl));
  if (draw) is_merged ? submit_merged(gl, *draw) : gl.submit(*draw);
  return {};
}

void draw_batch(Context& gl, const BatchRecord& batch) {
  // Inside the caller's primitive the batch's first glBegin fails, and its first glEnd ends that primitive.
  if (gl.primitive) {
    raise_inside_primitive(gl, "glBegin");
    if (batch.has_end) execute<call::End>(gl);
    if (gl.primitive) return;
  }
  gl.flush_vertices();
  for (const auto& [attribute, value] : batch.before) gl.current[attribute] = value;
  execute(gl, call::Begin::traits, &submit, batch.vertices.draw(), true);
}

}  // namespace

void replay(Context& gl, const std::unique_ptr<const BatchRecord>& batch) {
  if (batch->has_primitives) draw_batch(gl, *batch);
  for (const auto& [attribute, value] : batch->after) gl.set_attribute(attribute, value);
}

void replay(Context& gl, const StepsRecord& record) {
  for (const VertexStep& step : record.steps) {
    if (step.kind == VertexStep::attribute) {
      gl.apply(step.given);
    } else if (step.kind == VertexStep::begin) {
      execute<call::Begin>(gl, static_cast<GLenum>(step.mode));
    } else {
      execute<call::End>(gl);
    }
  }
}

void replay(Context& gl, const ArrayDrawRecord& record) {
  const CallTraits traits{.name = listed_call_name(record.opcode), .follows_vertices = true};
  execute(gl, traits, &submit, record.vertices.draw(), false);
}

}  // namespace telegl::state
