#include "render-core/geometry/geometry_stage.h"

#include <utility>

#include "render-core/geometry/clipper.h"
#include "render-core/geometry/primitive_setup.h"
#include "render-core/geometry/streaming.h"
#include "render-core/geometry/triangle_setup.h"
#include "render-core/quota/work_owner.h"

namespace telegl {
namespace {

// Primitives share vertices, so each gets a copy of its provoking vertex to carry its id.
void give_primitive_ids(const DrawCall& draw, Assembly& assembly, ShadedVertices& shaded) {
  const size_t stride = draw.varyings.size;
  for (size_t index = 0; index < assembly.elements.size(); ++index) {
    const Slot original = std::exchange(assembly.elements[index].provoking, shaded.positions.size());
    shaded.positions.extend(1);
    Vector4* copy = shaded.varyings.extend(stride);
    std::copy_n(&shaded.varyings[original * stride], stride, copy);
    copy[*draw.program->varyings.primitive_id][0] = std::bit_cast<float>(assembly.primitive_ids[index]);
  }
}

// Each thread has one, whose memory stays in its cache from job to job. A long shader gives way to other
// clients' jobs, so it takes the workspace with it meanwhile.
struct Workspace {
  Assembly assembly;
  ShadedVertices shaded;
  PrimitiveList list;

  // The result stays with the thread until its next job.
  static Workspace& use(const GeometryJob& job, const auto& work) {
    checkpoint();
    std::unique_ptr<Workspace> workspace = idle ? std::move(idle) : std::make_unique<Workspace>();
    workspace->assembly.assemble(job);
    work(workspace->assembly, workspace->shaded);
    return *(idle = std::move(workspace));
  }

  static Workspace& shade(const GeometryJob& job) {
    return use(job, [&draw = *job.draw](Assembly& assembly, ShadedVertices& shaded) {
      shade_vertices(draw, assembly, shaded);
      if (draw.program->varyings.primitive_id && !draw.stage.geometry_shader)
        give_primitive_ids(draw, assembly, shaded);
    });
  }

  static thread_local std::unique_ptr<Workspace> idle;
};

thread_local std::unique_ptr<Workspace> Workspace::idle;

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
    const VaryingLayout& layout = draw_.varyings;
    const VaryingSlots& slots = draw_.program->varyings;
    const auto varying = [&](size_t slot) -> const Vector4& {
      return shaded_.varyings[(layout.flat.contains(slot) ? parent.provoking : vertex) * layout.size +
                              layout.place_of(slot, parent.face == state::back_face)];
    };
    const auto [x, y, z, reciprocal_w] = shaded_.positions[vertex];
    state::WindowVertex described{
        {x, y, z, 1 / reciprocal_w}, varying(VaryingSlots::primary_color), varying(slots.textures)};
    if (sink_.takes_every_varying()) {
      described.secondary_color = varying(VaryingSlots::secondary_color);
      described.fog_coordinate = varying(slots.fog)[0];
      described.texture_coordinates = {&varying(slots.textures), limits::texture_units};
    }
    return described;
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
  const bool may_reach_in =
      draw.program->scissors_points_and_lines && assembly.topology != Topology::triangles;
  const uint32_t hiding_planes = outside::any_real_plane & ~(may_reach_in ? outside::sides : 0);
  if (shaded.outside_all & hiding_planes && !draw.program->line.stippled) return {};

  if (assembly.topology == Topology::triangles && (shaded.outside_any & ~outside::sides) == 0 &&
      !draw.program->has_outlines()) {
    set_up_triangles(draw, shaded, assembly.elements.items(), list.primitives);
  } else {
    PrimitiveSetup setup(draw, shaded, list, stipple_count);
    make_shapes(draw, assembly, shaded, Purpose::drawing, setup);
    setup.flush();
  }
  const bool are_ramped =
      std::ranges::all_of(list.primitives.items(), [](const Primitive& made) { return made.kind.ramped; });
  if (are_ramped) shaded.varyings.clear();
  return {list.primitives.items(), &draw.varyings, shaded.varyings.items(), list.coverage_parameters.items()};
}

void stream_geometry(const GeometryJob& job, PrimitiveStream& stream) {
  Workspace::use(job, [&](const Assembly& assembly, ShadedVertices& shaded) {
    shade_to_stream(*job.draw, assembly, shaded.varyings, stream);
  });
}

void trace_geometry(const GeometryJob& job, bool& resets_stipple, state::PrimitiveSink& sink) {
  auto& [assembly, shaded, list] = Workspace::shade(job);
  Tracer tracer(*job.draw, shaded, resets_stipple, sink);
  make_shapes(*job.draw, assembly, shaded, Purpose::tracing, tracer);
}

}  // namespace telegl
