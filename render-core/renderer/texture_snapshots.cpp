#include "render-core/renderer/texture_snapshots.h"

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

// Sampling a buffer while drawing to it is undefined. It reads a copy, so as not to depend on the threads.
SamplerLevel level_of(const state::TextureImage& image, state::TextureKind kind, const DrawTargets& targets,
                      Arena& arena) {
  ImageStorage& storage = ImageStorage::of(image.storage);
  const std::span<const std::byte> memory(storage.layer(0).data, storage.bytes());
  const ImageView inner = texels_of(image, {{}, image.inner_size()});
  const std::byte* texels = inner.data;
  if (is_drawn_to(memory, targets)) {
    std::byte* copy = arena.allocate(memory.size() + sizeof(uint64_t));
    std::ranges::copy(memory, copy);
    texels = copy + (texels - memory.data());
  }

  const int shift = std::countr_zero(image.format.bytes());
  SamplerLevel level{texels,
                     static_cast<int>(inner.stride >> shift),
                     static_cast<int>(storage.layer_stride() >> shift),
                     {inner.size.width, inner.size.height, image.inner_depth()},
                     {1, 1, 0}};
  if (kind != state::TextureKind::rectangle) std::ranges::copy(level.size, level.scale.begin());
  if (kind == state::TextureKind::one_dimensional) level.scale[1] = 0;
  level.prepare(image.format, kind != state::TextureKind::three_dimensional);
  return level;
}

}  // namespace

std::optional<CompleteTexture> CompleteTexture::on(const state::Context& gl, size_t unit,
                                                   state::TextureKind kind) {
  const state::Texture& texture = gl.sampled_texture(unit, kind);
  const std::optional<state::LevelRange> levels = texture.sampled_levels();
  return levels ? std::optional(CompleteTexture{unit, &texture, *levels}) : std::nullopt;
}

EnabledTextures::EnabledTextures(const state::Context& gl) {
  if (gl.draw_framebuffer->config.color_index || gl.stages.fragment) return;
  for (size_t unit = 0; unit < limits::texture_units; ++unit) {
    for (size_t kind = state::texture_kinds; kind-- > 0;) {
      if (!gl.texture_units[unit].enabled.at(kind)) continue;
      if (const auto texture = CompleteTexture::on(gl, unit, static_cast<state::TextureKind>(kind)))
        entries_[count_++] = *texture;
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
  if (gl.stages.fragment && gl.stages.fragment != gl.stages.vertex) add(*gl.stages.fragment);
}

Sampler take_sampler(const state::Context& gl, const CompleteTexture& texture, const DrawTargets& targets,
                     Arena& arena) {
  const auto [unit, object, range] = texture;
  SamplerLevel* const levels =
      arena.array<SamplerLevel>(object->faces.size() * (range.last - range.base + 1)).data();
  SamplerLevel* next = levels;
  texture.for_each_image([&](const state::TextureImage& image) {
    *next++ = level_of(image, texture.texture->kind, targets, arena);
  });
  return Sampler::of(*object, range, levels, gl.lod_bias(unit));
}

}  // namespace telegl
