#include "render-core/renderer/texture_snapshots.h"

#include "render-core/renderer/seamless_cube.h"

namespace telegl {
namespace {

bool is_drawn_to(std::span<const std::byte> memory, const DrawTargets& targets) {
  const auto is_inside = [&](const RenderTarget& buffer) {
    return reinterpret_cast<uintptr_t>(buffer.view.data) - reinterpret_cast<uintptr_t>(memory.data()) <
           memory.size();
  };
  const FragmentTests* tests = targets.tests;
  return std::ranges::any_of(targets.outputs, is_inside, &ColorOutput::target) ||
         (tests &&
          ((is_inside(tests->depth) && tests->depth_buffer.write_mask) || is_inside(tests->stencil)));
}

std::span<const std::byte> memory_of(const state::TextureImage& image) {
  ImageStorage& storage = ImageStorage::of(image.storage);
  return {storage.layer(0).data, storage.bytes()};
}

// `inner` is the first layer, without its border.
SamplerLevel describe_level(const ConstImageView& inner, int depth, ptrdiff_t layer_stride,
                            state::TextureKind kind) {
  const int shift = std::countr_zero(inner.format.bytes());
  SamplerLevel level{inner.data,
                     static_cast<int>(inner.stride >> shift),
                     static_cast<int>(layer_stride >> shift),
                     {inner.size.width, inner.size.height, depth},
                     {1, 1, 0}};
  if (kind != state::TextureKind::rectangle) std::ranges::copy(level.size, level.scale.begin());
  if (kind == state::TextureKind::one_dimensional) level.scale[1] = 0;
  level.prepare(inner.format, kind != state::TextureKind::three_dimensional);
  return level;
}

// Sampling a buffer while drawing to it is undefined. It reads a copy, so as not to depend on the threads.
SamplerLevel level_of(const state::TextureImage& image, state::TextureKind kind, const DrawTargets& targets,
                      Arena& arena) {
  const std::span memory = memory_of(image);
  ConstImageView inner = texels_of(image, {{}, image.inner_size()});
  if (is_drawn_to(memory, targets)) {
    std::byte* copy = arena.allocate(memory.size() + sizeof(uint64_t));
    std::ranges::copy(memory, copy);
    inner.data = copy + (inner.data - memory.data());
  }
  return describe_level(inner, image.inner_depth(), ImageStorage::of(image.storage).layer_stride(), kind);
}

SamplerLevel buffer_level(const state::Texture& texture, Arena& arena) {
  const std::shared_ptr store = texture.buffer->lend(texture.buffer->size());
  arena.hold(store);
  return describe_level({store->bytes().data(), 0, {texture.buffer_texels(), 1}, texture.faces[0][0].format},
                        1, 0, texture.kind);
}

void take_seamless_levels(const CompleteTexture& cube, const DrawTargets& targets, Arena& arena,
                          std::span<SamplerLevel> levels) {
  const auto [base, last] = cube.levels;
  for (int level = base; level <= last; ++level) {
    const auto is_target = [&](const state::Texture::Levels& face) {
      return is_drawn_to(memory_of(face[level]), targets);
    };
    const std::shared_ptr copy =
        SeamlessCube::of(*cube.texture, level, std::ranges::any_of(cube.texture->faces, is_target));
    arena.hold(copy);
    const Rect inner{{1, 1}, cube.texture->faces[0][level].inner_size()};
    for (int face = 0; face < 6; ++face)
      levels[face * (last - base + 1) + level - base] =
          describe_level(copy->face(face).crop(inner), 1, 0, state::TextureKind::cube);
  }
}

// Without a mode to choose, depths are red. OES_depth_texture's unsized formats stay luminance.
state::DepthTextureMode depth_mode_of(const state::Profile& profile, const CompleteTexture& texture) {
  if (profile.has_fixed_functions()) return texture.texture->parameters.depth_mode;
  return profile.is_es() && state::is_unsized(texture.base_image().internal_format)
             ? state::DepthTextureMode::luminance
             : state::DepthTextureMode::red;
}

// OpenGL ES 3.0 §3.8.13.
bool filters_depths_in_es(const state::Profile& profile, const CompleteTexture& texture) {
  const state::TextureImage& image = texture.base_image();
  return profile.is_es() && !image.format.is_color() && !state::is_unsized(image.internal_format) &&
         !texture.parameters->compares && texture.parameters->blends_texels();
}

}  // namespace

std::optional<CompleteTexture> CompleteTexture::on(const state::Context& gl, size_t unit,
                                                   state::TextureKind kind) {
  const state::Texture& texture = gl.sampled_texture(unit, kind);
  const state::SamplerObject* sampler = gl.bound_samplers[unit].get();
  const state::SamplerParameters& parameters = sampler ? sampler->parameters : texture.parameters;
  const std::optional<state::LevelRange> levels = texture.sampled_levels(parameters);
  if (!levels) return std::nullopt;
  const CompleteTexture complete{unit, &texture, &parameters, *levels};
  return filters_depths_in_es(gl.profile, complete) ? std::nullopt : std::optional(complete);
}

EnabledTextures::EnabledTextures(const state::Context& gl) {
  if (gl.draw_framebuffer->config.color_index || gl.stages.fragment) return;
  for (size_t unit = 0; unit < limits::texture_units; ++unit) {
    for (size_t kind = state::texture_kinds; kind-- > 0;) {
      if (!gl.texture_units[unit].enabled.at(kind)) continue;
      const auto texture = CompleteTexture::on(gl, unit, static_cast<state::TextureKind>(kind));
      if (texture && !texture->base_image().format.has_integer_colors()) entries_[count_++] = *texture;
      break;
    }
  }
}

void find_sampled_textures(const state::Context& gl, std::vector<CompleteTexture>& textures) {
  const EnabledTextures enabled(gl);
  textures.assign(enabled.entries().begin(), enabled.entries().end());
  const auto add = [&](const state::Executable& executable) {
    for (const state::SamplerUniform& sampler : executable.samplers)
      if (const auto texture = CompleteTexture::on(gl, executable.uniforms[sampler.offset], sampler.kind))
        textures.push_back(*texture);
  };
  if (gl.stages.vertex) add(*gl.stages.vertex);
  if (gl.stages.geometry && gl.stages.geometry != gl.stages.vertex) add(*gl.stages.geometry);
  if (gl.stages.fragment && gl.stages.fragment != gl.stages.vertex) add(*gl.stages.fragment);
}

Sampler take_sampler(const state::Context& gl, const CompleteTexture& texture, const DrawTargets& targets,
                     Arena& arena) {
  const state::Texture& object = *texture.texture;
  const SamplerSetting setting{
      .parameters = *texture.parameters,
      .depth_mode = texture.base_image().format.is_color() ? state::DepthTextureMode{}
                                                           : depth_mode_of(gl.profile, texture),
      .lod_bias = gl.lod_bias(texture.unit),
      .is_seamless = object.kind == state::TextureKind::cube &&
                     (gl.filters_across_cube_faces || (gl.profile.is_es() && gl.profile.has_version_3())),
      .minifies_from_zero = gl.profile.has_version_3()};
  const std::span levels =
      arena.array<SamplerLevel>(object.faces.size() * (texture.levels.last - texture.levels.base + 1));
  const Sampler sampler = Sampler::of(object, texture.levels, levels.data(), setting);
  if (object.kind == state::TextureKind::buffer) {
    levels[0] = buffer_level(object, arena);
  } else if (sampler.has_seams_in_border) {
    take_seamless_levels(texture, targets, arena, levels);
  } else {
    SamplerLevel* next = levels.data();
    texture.for_each_image(
        [&](const state::TextureImage& image) { *next++ = level_of(image, object.kind, targets, arena); });
  }
  return sampler;
}

}  // namespace telegl
