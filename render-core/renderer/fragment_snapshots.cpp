#include "render-core/renderer/fragment_snapshots.h"

#include "render-core/fragment/environment.h"

namespace telegl {
namespace {

// Sampling a buffer while drawing to it is undefined. It reads a copy, so as not to depend on the threads.
SamplerLevel level_of(const state::TextureImage& image, state::TextureKind kind, const ShadingUse& use,
                      Arena& arena) {
  ImageStorage& storage = ImageStorage::of(image.storage);
  const std::span<const std::byte> memory(storage.layer(0).data, storage.bytes());
  const auto is_inside = [&](const RenderTarget& buffer) {
    return reinterpret_cast<uintptr_t>(buffer.view.data) - reinterpret_cast<uintptr_t>(memory.data()) <
           memory.size();
  };
  const ImageView inner = texels_of(image, {{}, image.inner_size()});
  const std::byte* texels = inner.data;
  if (std::ranges::any_of(use.outputs, is_inside, &ColorOutput::target) ||
      (is_inside(use.tests.depth) && use.tests.depth_buffer.write_mask) || is_inside(use.tests.stencil)) {
    std::byte* copy = arena.allocate(memory.size() + sizeof(uint64_t));
    std::ranges::copy(memory, copy);
    texels = copy + (texels - memory.data());
  }
  const int shift = std::countr_zero(image.format.bytes());
  SamplerLevel level{texels,
                     static_cast<int>(inner.stride >> shift),
                     static_cast<int>(storage.layer_stride() >> shift),
                     {inner.size.width, inner.size.height, image.depth - 2 * image.depth_border},
                     {1, 1, 0}};
  if (kind != state::TextureKind::rectangle) std::ranges::copy(level.size, level.scale.begin());
  if (kind == state::TextureKind::one_dimensional) level.scale[1] = 0;
  level.prepare(image.format, kind != state::TextureKind::three_dimensional);
  return level;
}

void take_textures(Shading& shading, const state::Context& gl, const SampledTextures& textures,
                   const ShadingUse& use, Arena& arena) {
  const std::span<TexturedUnit> units = arena.array<TexturedUnit>(textures.entries().size());
  for (size_t index = 0; const auto& [unit, texture, range] : textures.entries()) {
    SamplerLevel* const levels =
        arena.array<SamplerLevel>(texture->faces.size() * (range.last - range.base + 1)).data();
    for (SamplerLevel* next = levels; const state::Texture::Levels& face : texture->faces)
      for (int level = range.base; level <= range.last; ++level)
        *next++ = level_of(face[level], texture->kind, use, arena);

    const state::TextureEnvironment& environment = gl.texture_units[unit].environment;
    TexturedUnit& made =
        units[index] = {.sampler = Sampler::of(*texture, range, levels, environment.lod_bias),
                        .varying = static_cast<uint8_t>(shading.varyings.textures + index)};
    shading.needs_combiners |= !take_environment(made, environment, unit, shading.varyings.textured_units) ||
                               made.sampler.swizzle != state::unswizzled;
    ++index;
  }
  shading.units = units;
}

}  // namespace

SampledTextures::SampledTextures(const state::Context& gl) {
  if (gl.draw_framebuffer->config.color_index) return;
  for (size_t unit = 0; unit < limits::texture_units; ++unit) {
    const state::TextureUnit& state = gl.texture_units[unit];
    for (size_t kind = state::texture_kinds; kind-- > 0;) {
      if (!state.enabled.at(kind)) continue;
      const state::Texture& texture = *state.bound.at(kind);
      if (const auto levels = texture.sampled_levels()) entries_[count_++] = {unit, &texture, *levels};
      break;
    }
  }
}

const RasterState& take_raster_state(const state::Context& gl, Arena& arena) {
  auto& raster = arena.make<RasterState>();
  raster.polygon_area = Box::of(gl.drawable_area().intersection(gl.viewport.rect));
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

const Shading& take_shading(const state::Context& gl, const ShadingUse& use, Arena& arena) {
  auto& shading = arena.make<Shading>();
  shading.image_role = use.image_role;
  shading.color_index = gl.draw_framebuffer->config.color_index;
  if (!use.needs_colors) return shading;

  const SampledTextures textures(gl);
  uint8_t textured_units = 0;
  for (const SampledTextures::Entry& entry : textures.entries()) textured_units |= 1 << entry.unit;
  const state::Lighting& lighting = gl.lighting;
  const bool has_secondary =
      (lighting.enabled ? lighting.separate_specular : gl.fog.color_sum) && !shading.color_index;
  shading.varyings = VaryingSlots::of(has_secondary ? 2 : 1, lighting.enabled && lighting.two_sided,
                                       gl.fog.enabled, textured_units);
  shading.fog = gl.fog;
  take_textures(shading, gl, textures, use, arena);
  return shading;
}

}  // namespace telegl
