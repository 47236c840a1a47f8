// Reduces a context's state to a FragmentProgram.
#pragma once

#include "render-core/memory/arena.h"
#include "render-core/renderer/buffers.h"

namespace telegl {

// The textures that drawing samples: on each unit, the enabled one of highest precedence, if it is complete.
class SampledTextures {
 public:
  struct Entry {
    size_t unit;
    const state::Texture* texture;
    state::LevelRange levels;
  };

  explicit SampledTextures(const state::Context& gl);

  std::span<const Entry> entries() const { return {entries_.data(), count_}; }

  void for_each_storage(const auto& visit) const {
    for (const Entry& entry : entries())
      for (const state::Texture::Levels& face : entry.texture->faces)
        for (int level = entry.levels.base; level <= entry.levels.last; ++level) visit(face[level].storage);
  }

 private:
  std::array<Entry, limits::texture_units> entries_;
  size_t count_ = 0;
};

const FragmentProgram& make_fragment_program(const state::Context& gl, const SampledTextures& textures,
                                             ImageRole image_role, Arena& arena);

}  // namespace telegl
