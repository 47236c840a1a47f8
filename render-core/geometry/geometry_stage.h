// Runs a job through all of the geometry, on the calling thread.
#pragma once

#include "render-core/geometry/draw_call.h"
#include "render-core/state/objects/renderer.h"

namespace telegl {

// It lasts until the thread's next job.
struct SetUpGeometry {
  std::span<const Primitive> primitives;
  const VaryingLayout* layout = nullptr;  // The draw's own, which lasts longer.
  std::span<const Vector4> varyings;
  std::span<const Vector4> coverage_parameters;
};

// `stipple_count` carries on from the job before, and to the job after.
SetUpGeometry set_up_geometry(const GeometryJob& job, double& stipple_count);

// Only runs its shaders. The primitives can then be given to further jobs.
void stream_geometry(const GeometryJob& job, PrimitiveStream& stream);

// The program's varyings are traced_varyings(). `resets_stipple` carries on likewise.
void trace_geometry(const GeometryJob& job, bool& resets_stipple, state::PrimitiveSink& sink);
inline VaryingSlots traced_varyings(const state::PrimitiveSink& sink, bool two_sided) {
  constexpr uint8_t every_unit = (1 << limits::texture_units) - 1;
  return sink.takes_every_varying() ? VaryingSlots::of(2, two_sided, true, every_unit)
                                    : VaryingSlots::of(1, two_sided, false, 1);
}

}  // namespace telegl
