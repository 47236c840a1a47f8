// The latest snapshots of a context's state. Each is retaken only once a group that it reads has changed.
#pragma once

#include "render-core/renderer/fragment_snapshots.h"
#include "render-core/renderer/geometry_snapshots.h"

namespace telegl {

class Snapshots {
 public:
  // All that it gives lies in `arena`.
  explicit Snapshots(Arena& arena) : arena_(arena) {}

  void invalidate(state::Changes changes);
  // For when the arena is cleared, and nothing that it has given is in use.
  void forget();

  // Whether the next program may sample or draw to other images than the last.
  bool lacks_shading() const { return !shading_; }

  const FragmentProgram& fragments(const state::Context& gl, ImageRole image_role = ImageRole::none);
  // These come after fragments().
  const GeometryProgram& geometry(const state::Context& gl);
  const Transforms& transforms(const state::Context& gl);

 private:
  Arena& arena_;
  FragmentRoutines routines_;

  // Each is absent until it is wanted.
  const RasterState* raster_ = nullptr;
  const Shading* shading_ = nullptr;
  const FragmentTests* tests_ = nullptr;
  std::optional<std::span<const ColorOutput>> outputs_;
  const FragmentProgram* fragments_ = nullptr;
  const GeometryProgram* geometry_ = nullptr;
  const Transforms* transforms_ = nullptr;
};

}  // namespace telegl
