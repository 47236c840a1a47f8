#include "render-core/renderer/fragment_setup.h"

#include "render-core/fragment/environment.h"

namespace telegl {
namespace {

void take_buffers(FragmentProgram& program, const state::Context& gl) {
  const state::Framebuffer& framebuffer = *gl.draw_framebuffer;
  program.polygon_area = Box::of(gl.drawable_area().intersection(gl.viewport.rect));
  program.samples = framebuffer.samples();
  program.multisamples = program.samples > 1 && gl.multisample.enabled;
  program.multisample = gl.multisample;
  program.color_index = framebuffer.config.color_index;

  state::ColorBufferState& color = program.color_buffer = gl.color_buffer;
  if (program.color_index) color.color_logic = color.index_logic;
  if (program.color_index || color.alpha_test.comparison == state::Comparison::always)
    color.alpha_test.enabled = false;
  if (program.color_index || color.color_logic ||
      (color.blend.rgb == state::BlendFunction{} && color.blend.alpha == state::BlendFunction{}))
    color.blend.enabled = false;
  if (color.logic_operation == state::LogicOperation::copy) color.color_logic = false;
  for (auto next = program.colors.begin(); const state::Attachment* buffer : DrawBuffers(gl))
    if (written_bits(buffer->format, color) != 0) *next++ = render_target(*buffer, framebuffer.size);

  program.depth_buffer = gl.depth_buffer;
  if (gl.depth_buffer.test && framebuffer.depth.exists())
    program.depth = render_target(framebuffer.depth, framebuffer.size);
  const state::StencilBufferState& stencil = gl.stencil_buffer;
  program.stencil_faces = {stencil.faces[state::front_face], stencil.faces[stencil.two_sided]};
  if (stencil.test && framebuffer.stencil.exists())
    program.stencil = render_target(framebuffer.stencil, framebuffer.size);
  program.samples_passed = gl.samples_passed.get();
}

void take_coverage_rules(FragmentProgram& program, const state::Context& gl, Arena& arena) {
  if (gl.polygon.stippled)
    program.polygon_stipple = &(arena.make<state::PolygonStipple>() = gl.polygon_stipple);
  program.line = gl.line;
  if (program.multisamples) {
    program.line.smooth = false;
    program.antialiases =
        gl.point.size < gl.point.fade_threshold || gl.point.attenuation != state::PointState{}.attenuation;
  } else {
    program.antialiases = gl.point.smooth || gl.line.smooth || gl.polygon.smooth;
  }
  program.has_coverage_rules =
      program.antialiases || program.multisamples || gl.polygon.stippled || gl.line.stippled;
}

VaryingLayout lay_out_varyings(const state::Context& gl, const SampledTextures& textures) {
  const state::Lighting& lighting = gl.lighting;
  const bool has_secondary = (lighting.enabled ? lighting.separate_specular : gl.fog.color_sum) &&
                             !gl.draw_framebuffer->config.color_index;
  VaryingLayout layout;
  layout.size = layout.colors = has_secondary ? 2 : 1;
  if (lighting.enabled && lighting.two_sided)
    layout.back_colors = std::exchange(layout.size, 2 * layout.colors);
  layout.has_fog = gl.fog.enabled;
  if (layout.has_fog) layout.fog = layout.size++;
  layout.textures = layout.size;
  for (const SampledTextures::Entry& entry : textures.entries()) {
    layout.textured_units |= 1 << entry.unit;
    ++layout.size;
  }
  return layout;
}

// Sampling a buffer while drawing to it is undefined. It reads a copy, so as not to depend on the threads.
SamplerLevel level_of(const state::TextureImage& image, state::TextureKind kind,
                      const FragmentProgram& program, Arena& arena) {
  ImageStorage& storage = ImageStorage::of(image.storage);
  const std::span<const std::byte> memory(storage.layer(0).data, storage.bytes());
  const auto is_inside = [&](const RenderTarget& buffer) {
    return reinterpret_cast<uintptr_t>(buffer.view.data) - reinterpret_cast<uintptr_t>(memory.data()) <
           memory.size();
  };
  const ImageView inner = texels_of(image, {{}, image.inner_size()});
  const std::byte* texels = inner.data;
  if (std::ranges::any_of(program.colors, is_inside) ||
      (is_inside(program.depth) && program.depth_buffer.write_mask) || is_inside(program.stencil)) {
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

void take_textures(FragmentProgram& program, const state::Context& gl, const SampledTextures& textures,
                   Arena& arena) {
  const std::span<TexturedUnit> units = arena.array<TexturedUnit>(textures.entries().size());
  for (size_t index = 0; const auto& [unit, texture, range] : textures.entries()) {
    SamplerLevel* const levels =
        arena.array<SamplerLevel>(texture->faces.size() * (range.last - range.base + 1)).data();
    for (SamplerLevel* next = levels; const state::Texture::Levels& face : texture->faces)
      for (int level = range.base; level <= range.last; ++level)
        *next++ = level_of(face[level], texture->kind, program, arena);

    const state::TextureEnvironment& environment = gl.texture_units[unit].environment;
    TexturedUnit& made =
        units[index] = {.sampler = Sampler::of(*texture, range, levels, environment.lod_bias),
                        .varying = static_cast<uint8_t>(program.varyings.textures + index)};
    program.combines |= !take_environment(made, environment, unit, program.varyings.textured_units) ||
                        made.sampler.swizzle != state::unswizzled;
    ++index;
  }
  program.units = units;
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

const FragmentProgram& make_fragment_program(const state::Context& gl, const SampledTextures& textures,
                                             ImageRole image_role, Arena& arena) {
  auto& program = arena.make<FragmentProgram>();
  program.image_role = image_role;
  take_buffers(program, gl);
  take_coverage_rules(program, gl, arena);
  // A pass that writes only depths, as for a shadow map, needs no lighting and no texturing.
  if (program.colors[0].exists() || program.color_buffer.alpha_test.enabled ||
      (program.multisamples && gl.multisample.alpha_to_coverage)) {
    program.varyings = lay_out_varyings(gl, textures);
    program.fog = gl.fog;
    take_textures(program, gl, textures, arena);
  }
  program.link();
  return program;
}

}  // namespace telegl
