// Finds the textures that drawing samples, and takes them in the form that sampling reads.
#pragma once

#include "render-core/fragment/fragment_program.h"
#include "render-core/memory/arena.h"
#include "render-core/renderer/buffers.h"

namespace telegl {

struct CompleteTexture {
  // Nothing if the texture is not complete.
  static std::optional<CompleteTexture> on(const state::Context& gl, size_t unit, state::TextureKind kind);

  const state::TextureImage& base_image() const { return texture->faces[0][levels.base]; }
  // A buffer texture has none.
  void for_each_image(const auto& visit) const {
    if (texture->kind == state::TextureKind::buffer) return;
    for (const state::Texture::Levels& face : texture->faces)
      for (int level = levels.base; level <= levels.last; ++level) visit(face[level]);
  }

  size_t unit;
  const state::Texture* texture;
  const state::SamplerParameters* parameters;  // Its own, or those of the unit's sampler object.
  state::LevelRange levels;
};

// Those of fixed-function texturing: on each unit, the enabled one of highest precedence, if it is complete
// and holds no integers.
class EnabledTextures {
 public:
  explicit EnabledTextures(const state::Context& gl);

  std::span<const CompleteTexture> entries() const { return {entries_.data(), count_}; }

 private:
  std::array<CompleteTexture, limits::texture_units> entries_;
  size_t count_ = 0;
};

// Lists those that any stage may sample.
void find_sampled_textures(const state::Context& gl, std::vector<CompleteTexture>& textures);

// The buffers that a draw may change.
struct DrawTargets {
  const FragmentTests* tests = nullptr;
  std::span<const ColorOutput> outputs;
};

Sampler take_sampler(const state::Context& gl, const CompleteTexture& texture, const DrawTargets& targets,
                     Arena& arena);

}  // namespace telegl
