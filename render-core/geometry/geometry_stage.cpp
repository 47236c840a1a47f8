#include "render-core/geometry/geometry_stage.h"

#include <utility>

#include "render-core/geometry/clipper.h"
#include "render-core/geometry/primitive_setup.h"
#include "render-core/geometry/triangle_setup.h"
#include "render-core/quota/work_owner.h"

namespace telegl {
namespace {

// Each thread has one, whose memory stays in its cache from job to job.
struct Workspace {
  Assembly assembly;
  ShadedVertices shaded;
  PrimitiveList list;

  static Workspace& shade(const GeometryJob& job) {
    checkpoint();
    thread_local Workspace workspace;
    workspace.assembly.assemble(job);
    shade_vertices(*job.draw, workspace.assembly, workspace.shaded);
    return workspace;
  }
};

class Tracer final : public ShapeSink {
 public:
  Tracer(const DrawCall& draw, const ShadedVertices& shaded, bool& resets_stipple, state::PrimitiveSink& sink)
      : draw_(draw), shaded_(shaded), resets_stipple_(resets_stipple), sink_(sink) {}

  void point(Slot vertex, const Parent& parent) override { sink_.point(describe(vertex, parent)); }
  void line(Slot from, Slot to, const Parent& parent) override {
    sink_.line(describe(from, parent), describe(to, parent), std::exchange(resets_stipple_, false));
  }
  void polygon(std::span<const Slot> vertices, const Parent& parent) override {
    std::array<state::WindowVertex, Polygon::capacity> described;
    std::ranges::transform(vertices, described.begin(),
                           [&](Slot vertex) { return describe(vertex, parent); });
    sink_.polygon({described.data(), vertices.size()});
  }
  void reset_stipple() override { resets_stipple_ = true; }

 private:
  state::WindowVertex describe(Slot vertex, const Parent& parent) const {
    const VaryingLayout& layout = draw_.program->varyings;
    const auto [x, y, z, reciprocal_w] = shaded_.positions[vertex];
    const size_t color =
        (draw_.flat ? parent.provoking : vertex) * layout.size + parent.face * layout.back_colors;
    return {{x, y, z, 1 / reciprocal_w},
            shaded_.varyings[color],
            shaded_.varyings[vertex * layout.size + layout.textures]};
  }

  const DrawCall& draw_;
  const ShadedVertices& shaded_;
  bool& resets_stipple_;
  state::PrimitiveSink& sink_;
};

}  // namespace

SetUpGeometry set_up_geometry(const GeometryJob& job, double& stipple_count) {
  const DrawCall& draw = *job.draw;
  auto& [assembly, shaded, list] = Workspace::shade(job);
  list.primitives.clear(), list.coverage_parameters.clear(), list.waiting_triangles.clear();
  if (shaded.outside_all & outside::any_real_plane && !draw.program->line.stippled) return {};

  if (assembly.topology == Topology::triangles && (shaded.outside_any & ~outside::sides) == 0 &&
      !draw.program->has_outlines()) {
    set_up_triangles(draw, shaded, assembly.elements.items(), list.primitives);
  } else {
    PrimitiveSetup setup(draw, assembly, shaded, list, stipple_count);
    make_shapes(draw, assembly, shaded, Purpose::drawing, setup);
    setup.flush();
  }
  const bool are_ramped =
      std::ranges::all_of(list.primitives.items(), [](const Primitive& made) { return made.kind.ramped; });
  if (are_ramped) shaded.varyings.clear();
  return {list.primitives.items(), shaded.varyings.items(), list.coverage_parameters.items()};
}

void trace_geometry(const GeometryJob& job, bool& resets_stipple, state::PrimitiveSink& sink) {
  auto& [assembly, shaded, list] = Workspace::shade(job);
  Tracer tracer(*job.draw, shaded, resets_stipple, sink);
  make_shapes(*job.draw, assembly, shaded, Purpose::tracing, tracer);
}

VaryingLayout traced_varyings(const state::Lighting& lighting) {
  const uint8_t faces = lighting.enabled && lighting.two_sided ? 2 : 1;
  return {.colors = 1,
          .back_colors = static_cast<uint8_t>(faces - 1),
          .textured_units = 1,
          .textures = faces,
          .size = static_cast<uint8_t>(faces + 1)};
}

}  // namespace telegl
