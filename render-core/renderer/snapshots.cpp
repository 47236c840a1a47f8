#include "render-core/renderer/snapshots.h"

namespace telegl {

void Snapshots::invalidate(state::Changes changes) {
  using enum state::Changes;
  if (overlap(changes, viewport | rasterization | framebuffer)) raster_ = nullptr;
  if (overlap(changes, vertices | textures | fog | framebuffer)) shading_ = nullptr;
  if (overlap(changes, tests | framebuffer)) tests_ = nullptr;
  if (overlap(changes, outputs | framebuffer)) outputs_.reset();
  if (overlap(changes, vertices | viewport | rasterization | fog | framebuffer)) geometry_ = nullptr;
  if (overlap(changes, matrices | vertices)) transforms_ = nullptr;
  if (!raster_ || !shading_ || !tests_ || !outputs_) fragments_ = nullptr;
}

void Snapshots::forget() {
  invalidate(state::Changes::all);
  routines_.trim();
}

const FragmentProgram& Snapshots::fragments(const state::Context& gl, ImageRole image_role) {
  if (fragments_) return *fragments_;
  if (!raster_) raster_ = &take_raster_state(gl, arena_);
  if (!tests_) tests_ = &take_tests(gl, arena_);
  if (!outputs_) outputs_ = take_outputs(gl, arena_);
  const bool needs_colors = !outputs_->empty() || tests_->alpha.enabled ||
                            (raster_->multisamples && raster_->multisample.alpha_to_coverage);
  if (!shading_ || needs_colors != (shading_->varyings.colors > 0))
    shading_ = &take_shading(gl, {needs_colors, image_role, *tests_, *outputs_}, arena_);
  const FragmentRoutine& routine = routines_.find(key_of(*raster_, *shading_, *tests_, *outputs_));

  // The vertices are shaded for these fragments.
  if (geometry_ &&
      (geometry_->varyings != shading_->varyings || geometry_->makes_ramps != routine.takes_ramps))
    geometry_ = nullptr;
  if (transforms_ && transforms_->textured_units != shading_->varyings.textured_units) transforms_ = nullptr;
  return *(fragments_ = &arena_.keep(FragmentProgram{*raster_, *shading_, *tests_, *outputs_, routine}));
}

const GeometryProgram& Snapshots::geometry(const state::Context& gl) {
  if (!geometry_)
    geometry_ = &take_geometry_program(
        gl, {shading_->varyings, raster_->multisamples, fragments_->routine.takes_ramps}, arena_);
  return *geometry_;
}

const Transforms& Snapshots::transforms(const state::Context& gl) {
  if (!transforms_) transforms_ = &take_transforms(gl, shading_->varyings.textured_units, arena_);
  return *transforms_;
}

}  // namespace telegl
