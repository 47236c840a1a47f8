#include "render-core/renderer/snapshots.h"

namespace telegl {

void Snapshots::invalidate(state::Changes changes) {
  using enum state::Changes;
  if (overlap(changes, viewport | rasterization | framebuffer)) raster_ = nullptr;
  if (overlap(changes, vertices | textures | fog | framebuffer | program)) shading_ = nullptr;
  if (overlap(changes, tests | viewport | framebuffer)) tests_ = nullptr;
  if (overlap(changes, outputs | framebuffer)) outputs_.reset();
  if (!raster_ || !shading_ || !tests_ || !outputs_) routine_ = nullptr;
  if (!routine_ || overlap(changes, uniforms)) fragments_ = nullptr;

  if (overlap(changes, vertices | viewport | rasterization | fog | framebuffer | program))
    geometry_ = nullptr;
  if (overlap(changes, matrices) && geometry_ && geometry_->clips_position) geometry_ = nullptr;
  if (overlap(changes, matrices | vertices)) transforms_ = nullptr;
  if (overlap(changes, uniforms)) bound_shaders_.reset();
}

void Snapshots::forget() {
  invalidate(state::Changes::all);
  routines_.trim();
  shaders_.forget();
}

void Snapshots::take_fragment_stages(const state::Context& gl, ImageRole image_role) {
  if (!raster_) raster_ = &take_raster_state(gl, arena_);
  if (!tests_) tests_ = &take_tests(gl, arena_);
  if (!outputs_) outputs_ = take_outputs(gl, arena_);
  if (const uint16_t colors = colors_in_use(gl, *raster_, *tests_, *outputs_);
      !shading_ || colors != shading_->colors) {
    vertex_shaders_.reset();
    shading_ = &take_shading(gl, {colors, image_role, {tests_, *outputs_}}, shaders_, arena_);
  }
  routine_ = &routines_.find(key_of(*raster_, *shading_, *tests_, *outputs_));

  // The vertices are shaded for these fragments.
  if (geometry_ &&
      (geometry_->varyings != shading_->varyings || geometry_->makes_ramps != routine_->takes_ramps))
    geometry_ = nullptr;
  if (transforms_ && transforms_->textured_units != shading_->varyings.textured_units) transforms_ = nullptr;
}

const FragmentProgram& Snapshots::fragments(const state::Context& gl, ImageRole image_role) {
  if (fragments_) return *fragments_;
  layer_fragments_.clear();
  if (!routine_) take_fragment_stages(gl, image_role);
  const shader::BoundStage* shader =
      shading_->shader ? &shaders_.bind(gl, glsl::Stage::fragment, shading_->shader->stage) : nullptr;
  return *(fragments_ =
               &arena_.keep(FragmentProgram{*raster_, *shading_, *tests_, *outputs_, *routine_, shader}));
}

// Only the buffers differ from the first layer's.
const FragmentProgram& Snapshots::fragments_for_layer(state::Context& gl, int layer) {
  if (layer == 0) return *fragments_;
  layer_fragments_.resize(gl.draw_framebuffer->layers);
  if (const FragmentProgram* known = layer_fragments_[layer]) return *known;
  struct Narrowing {
    ~Narrowing() { gl.draw_framebuffer = std::move(whole); }
    state::Context& gl;
    std::shared_ptr<state::Framebuffer> whole;
  };
  const Narrowing narrowing{
      gl, std::exchange(gl.draw_framebuffer,
                        std::make_shared<state::Framebuffer>(gl.draw_framebuffer->at_layer(layer)))};
  const FragmentProgram program{
      *raster_, *shading_, take_tests(gl, arena_), take_outputs(gl, arena_), *routine_, fragments_->shader};
  return *(layer_fragments_[layer] = &arena_.keep(program));
}

const GeometryProgram& Snapshots::geometry(const state::Context& gl) {
  if (geometry_) return *geometry_;
  vertex_shaders_.reset();
  return *(geometry_ = &take_geometry_program(
               gl, {shading_->varyings, raster_->multisamples, routine_->takes_ramps}, arena_));
}

VertexStage Snapshots::vertex_stage(const state::Context& gl) {
  if (!gl.stages.vertex) {
    if (!transforms_) transforms_ = &take_transforms(gl, shading_->varyings.textured_units, arena_);
    return {.transforms = transforms_};
  }
  if (!vertex_shaders_) {
    bound_shaders_.reset();
    vertex_shaders_ =
        take_vertex_shaders(gl, *geometry_, shading_->shader, {tests_, *outputs_}, shaders_, arena_);
  }
  if (!bound_shaders_) bound_shaders_ = vertex_shaders_->bind(gl, shaders_);
  return *bound_shaders_;
}

}  // namespace telegl
