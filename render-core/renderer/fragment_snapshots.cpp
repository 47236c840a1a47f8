#include "render-core/renderer/fragment_snapshots.h"

#include "render-core/fragment/environment.h"
#include "render-core/renderer/shader_linkage.h"

namespace telegl {
namespace {

void take_textures(Shading& shading, const state::Context& gl, const EnabledTextures& textures,
                   const DrawTargets& targets, Arena& arena) {
  const std::span<TexturedUnit> units = arena.array<TexturedUnit>(textures.entries().size());
  for (size_t index = 0; const CompleteTexture& texture : textures.entries()) {
    const size_t unit = texture.unit;
    const state::TextureEnvironment& environment = gl.texture_units[unit].environment;
    TexturedUnit& made = units[index] = {.sampler = take_sampler(gl, texture, targets, arena),
                                         .varying = static_cast<uint8_t>(shading.varyings.textures + index)};
    shading.needs_combiners |= !take_environment(made, environment, unit, shading.varyings.textured_units) ||
                               made.sampler.swizzle != state::unswizzled;
    ++index;
  }
  shading.units = units;
}

}  // namespace

const RasterState& take_raster_state(const state::Context& gl, Arena& arena) {
  auto& raster = arena.make<RasterState>();
  raster.polygon_area = Box::of(gl.drawable_area().intersection(gl.viewport.rect));
  raster.depth_scale = depth_scale(*gl.draw_framebuffer);
  raster.samples = gl.draw_framebuffer->samples();
  raster.multisamples = raster.samples > 1 && gl.multisample.enabled;
  raster.multisample = gl.multisample;
  if (gl.polygon.stippled)
    raster.polygon_stipple = &(arena.make<state::PolygonStipple>() = gl.polygon_stipple);
  raster.line = gl.line;
  if (raster.multisamples) {
    raster.line.smooth = false;
    raster.antialiases =
        gl.point.size < gl.point.fade_threshold || gl.point.attenuation != state::PointState{}.attenuation;
  } else {
    raster.antialiases = gl.point.smooth || gl.line.smooth || gl.polygon.smooth;
  }
  raster.has_coverage_rules =
      raster.antialiases || raster.multisamples || gl.polygon.stippled || gl.line.stippled;
  return raster;
}

const FragmentTests& take_tests(const state::Context& gl, Arena& arena) {
  const state::Framebuffer& framebuffer = *gl.draw_framebuffer;
  auto& tests = arena.make<FragmentTests>();
  tests.alpha = gl.color_buffer.alpha_test;
  if (framebuffer.config.color_index || tests.alpha.comparison == state::Comparison::always)
    tests.alpha.enabled = false;
  const state::StencilBufferState& stencil = gl.stencil_buffer;
  tests.stencil_faces = {stencil.face(state::front_face), stencil.face(state::back_face)};
  if (stencil.test && framebuffer.stencil.exists())
    tests.stencil = render_target(framebuffer.stencil, framebuffer.size);
  tests.depth_buffer = gl.depth_buffer;
  if (gl.depth_buffer.test && framebuffer.depth.exists())
    tests.depth = render_target(framebuffer.depth, framebuffer.size);
  tests.samples_passed = gl.samples_passed.get();
  return tests;
}

std::span<const ColorOutput> take_outputs(const state::Context& gl, Arena& arena) {
  const state::ColorBufferState& state = gl.color_buffer;
  const bool color_index = gl.draw_framebuffer->config.color_index;
  const bool has_logic = color_index ? state.index_logic : state.color_logic;
  ColorOutput output{.blend = state.blend};
  if (color_index || has_logic ||
      (state.blend.rgb == state::BlendFunction{} && state.blend.alpha == state::BlendFunction{}))
    output.blend.enabled = false;
  if (has_logic && state.logic_operation != state::LogicOperation::copy) output.logic = state.logic_operation;

  const DrawBuffers buffers(gl);
  ColorOutput* const outputs = arena.array<ColorOutput>(buffers.end() - buffers.begin()).data();
  size_t count = 0;
  for (size_t index = 0; const state::Attachment* buffer : buffers) {
    output.color = buffers.color_for(index++);
    output.written_bits = written_bits(buffer->format, state);
    if (output.written_bits == 0) continue;
    output.target = render_target(*buffer, gl.draw_framebuffer->size);
    std::construct_at(outputs + count++, output);
  }
  return {outputs, count};
}

const Shading& take_shading(const state::Context& gl, const ShadingUse& use, ShaderSnapshots& shaders,
                            Arena& arena) {
  auto& shading = arena.make<Shading>();
  shading.colors = use.colors;
  shading.image_role = use.image_role;
  shading.color_index = gl.draw_framebuffer->config.color_index;
  if (gl.stages.fragment) take_fragment_shader(shading, gl, use.targets, shaders, arena);
  if (gl.stages.fragment || use.colors == 0) return shading;

  const EnabledTextures textures(gl);
  uint8_t textured_units = 0;
  for (const CompleteTexture& texture : textures.entries()) textured_units |= 1 << texture.unit;
  const state::Lighting& lighting = gl.lighting;
  const bool has_secondary =
      (lighting.enabled && !gl.stages.vertex ? lighting.separate_specular : gl.fog.color_sum) &&
      !shading.color_index;
  shading.varyings =
      VaryingSlots::of(has_secondary ? 2 : 1, has_back_colors(gl), gl.fog.enabled, textured_units);
  shading.fog = gl.fog;
  take_textures(shading, gl, textures, use.targets, arena);
  return shading;
}

}  // namespace telegl
