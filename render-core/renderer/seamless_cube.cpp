#include "render-core/renderer/seamless_cube.h"

#include "render-core/textures/seamless.h"

namespace telegl {

std::shared_ptr<const SeamlessCube> SeamlessCube::of(const state::Texture& cube, int level,
                                                     bool is_about_to_change) {
  const state::TextureImage& first = cube.faces[0][level];
  std::shared_ptr<SeamlessCube>& kept = ImageStorage::of(first.storage).seamless;
  if (!kept || !kept->is_copy_of(cube, level)) {
    // Drawing that is yet to be done may hold the old copy.
    if (kept.use_count() != 1) kept = std::make_shared<SeamlessCube>(first.inner_size().width, first.format);
    kept->copy(cube, level);
  }
  if (is_about_to_change) kept->stamps_ = {};
  return kept;
}

bool SeamlessCube::is_copy_of(const state::Texture& cube, int level) const {
  return std::ranges::equal(stamps_, cube.faces, [=](const Stamp& stamp, const state::Texture::Levels& face) {
    const ImageStorage& storage = ImageStorage::of(face[level].storage);
    return stamp.storage.lock() == face[level].storage && stamp.drawn_in == storage.drawn_in &&
           stamp.writes == storage.writes;
  });
}

void SeamlessCube::copy(const state::Texture& cube, int level) {
  std::array<ConstImageView, 6> faces;
  std::array<ImageView, 6> bordered;
  for (int face = 0; face < 6; ++face) {
    const state::TextureImage& image = cube.faces[face][level];
    const ImageStorage& storage = ImageStorage::of(image.storage);
    faces[face] = texels_of(image, {{}, image.inner_size()});
    bordered[face] = faces_.view().crop(bounds_of(face));
    stamps_[face] = {image.storage, storage.drawn_in, storage.writes};
  }
  copy_with_seams(faces, bordered);
}

}  // namespace telegl
