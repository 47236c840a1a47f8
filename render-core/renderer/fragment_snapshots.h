// Takes from a context the parts of a FragmentProgram.
#pragma once

#include "render-core/fragment/fragment_program.h"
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

const RasterState& take_raster_state(const state::Context& gl, Arena& arena);
const FragmentTests& take_tests(const state::Context& gl, Arena& arena);
std::span<const ColorOutput> take_outputs(const state::Context& gl, Arena& arena);

// What shading is for.
struct ShadingUse {
  // A pass that writes only depths, as for a shadow map, needs no lighting and no texturing.
  bool needs_colors;
  ImageRole image_role;
  const FragmentTests& tests;
  std::span<const ColorOutput> outputs;
};
const Shading& take_shading(const state::Context& gl, const ShadingUse& use, Arena& arena);

}  // namespace telegl
