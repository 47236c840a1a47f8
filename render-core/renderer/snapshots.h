// The latest snapshots of a context's state. Each is retaken only once a group that it reads has changed.
#pragma once

#include "render-core/renderer/fragment_snapshots.h"
#include "render-core/renderer/geometry_snapshots.h"
#include "render-core/renderer/shader_linkage.h"

namespace telegl {

class Snapshots {
 public:
  // All that it gives lies in `arena`.
  Snapshots(Arena& arena, std::vector<std::string>& warnings) : arena_(arena), shaders_(arena, warnings) {}

  void invalidate(state::Changes changes);
  // For when the arena is cleared, and nothing that it has given is in use.
  void forget();

  // For when drawing has been done.
  void report() { shaders_.report(); }
  // Whether the next program may sample or draw to other images than the last.
  bool lacks_shading() const { return !shading_; }

  const FragmentProgram& fragments(const state::Context& gl, ImageRole image_role = ImageRole::none);
  // These come after fragments().
  const FragmentProgram& fragments_for_layer(state::Context& gl, int layer);
  const GeometryProgram& geometry(const state::Context& gl);
  VertexStage vertex_stage(const state::Context& gl);  // And this after geometry().

 private:
  void take_fragment_stages(const state::Context& gl, ImageRole image_role);

  Arena& arena_;
  ShaderSnapshots shaders_;
  FragmentRoutines routines_;

  // Each is absent until it is wanted.
  const RasterState* raster_ = nullptr;
  const Shading* shading_ = nullptr;
  const FragmentTests* tests_ = nullptr;
  std::optional<std::span<const ColorOutput>> outputs_;
  const FragmentRoutine* routine_ = nullptr;
  const FragmentProgram* fragments_ = nullptr;
  std::vector<const FragmentProgram*> layer_fragments_;
  const GeometryProgram* geometry_ = nullptr;
  const Transforms* transforms_ = nullptr;
  std::optional<VertexShaders> vertex_shaders_;
  std::optional<VertexStage> bound_shaders_;
};

}  // namespace telegl
