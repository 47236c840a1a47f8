#include "render-core/textures/mipmap.h"

#include <gtest/gtest.h>

#include <algorithm>
#include <cmath>
#include <cstring>
#include <random>

#include "../pixels/samples.h"
#include "render-core/pixels/image.h"
#include "render-core/state/images/formats.h"
#include "render-core/threads/thread_pool.h"
#include "render-core/vector/fast_paths.h"
#include "render-core/vector/targets.h"

namespace telegl::samples {
namespace {

using Extents = std::array<int, 3>;

struct Level {
  Level(Extents inner, int border, const PixelFormat& format)
      : inner(inner),
        extents{inner[0] + 2 * border, inner[1] + 2 * border, inner[2] + 2 * border},
        image({extents[0], extents[1] * extents[2]}, format),
        view{image.view().crop({{}, {extents[0], extents[1]}}),
             image.view().stride * extents[1],
             extents[2],
             {border, border, border}} {}

  double value(Extents at, Field field) const {
    uint64_t texel = 0;
    std::memcpy(&texel, image.view().pixel({at[0], at[1] + at[2] * extents[1]}), image.view().format.bytes());
    return static_cast<double>(texel >> field.offset & field.maximum());
  }

  Extents inner;
  Extents extents;
  Image image;
  MipmapLevel view;
};

// Linear filtering at the centre of a texel of `smaller`, with positions cut to 1/256 of a texel.
double filtered(const Level& larger, const Level& smaller, Extents at, Field field) {
  double sum = 0;
  for (int corner = 0; corner < 8; ++corner) {
    Extents source{};
    double weight = 1;
    for (size_t axis = 0; axis < 3; ++axis) {
      const int border = larger.view.border[axis], i = at[axis] - border;
      double centre = std::floor((i + 0.5) * larger.inner[axis] * 256 / smaller.inner[axis]) / 256 - 0.5;
      if (i < 0) centre = -1;
      if (i == smaller.inner[axis]) centre = larger.inner[axis];
      const bool upper = corner >> axis & 1;
      source[axis] = static_cast<int>(upper ? std::ceil(centre) : std::floor(centre)) + border;
      weight *= upper ? centre - std::floor(centre) : 1 - (centre - std::floor(centre));
    }
    sum += weight * larger.value(source, field);
  }
  return std::floor(sum + 0.5);
}

int wrong_fields(const Level& larger, const Level& smaller) {
  int wrong = 0;
  for (const Field field : larger.view.first_layer.format.fields)
    for (int z = 0; field.bits != 0 && z < smaller.extents[2]; ++z)
      for (int y = 0; y < smaller.extents[1]; ++y)
        for (int x = 0; x < smaller.extents[0]; ++x)
          wrong += smaller.value({x, y, z}, field) != filtered(larger, smaller, {x, y, z}, field);
  return wrong;
}

void expect_fast_paths(GLenum format, Extents larger) {
  const bool has_words = format == GL_RGBA8 || format == GL_RGB8;
  const bool has_bytes = has_words || format == GL_ALPHA8 || format == GL_LUMINANCE8_ALPHA8;
  const bool is_box = has_words && larger == Extents{70, 6, 1};
  EXPECT_EQ(fast_paths::has_taken(FastPath::box_mipmap), is_box);
  EXPECT_EQ(fast_paths::has_taken(FastPath::byte_mipmap), has_bytes && !is_box && larger[0] > 1);
}

TEST(Mipmap, EachTexelIsTheLargerLevelFilteredAtItsCentreOnEveryTarget) {
  ThreadPool threads(2);
  std::mt19937 random(1);
  for (const GLenum name :
       {GL_RGBA8, GL_RGB8, GL_ALPHA8, GL_LUMINANCE8_ALPHA8, GL_RGB5_A1, GL_RGBA16, GL_DEPTH_COMPONENT24}) {
    const PixelFormat& format = state::find_internal_format(name)->format;
    for (const auto& [inner, border] : {std::pair{Extents{70, 6, 1}, 0},
                                        {{71, 5, 1}, 0},
                                        {{64, 1, 1}, 0},
                                        {{1, 9, 1}, 0},
                                        {{36, 4, 4}, 0},
                                        {{35, 3, 5}, 0},
                                        {{34, 2, 2}, 1}}) {
      Level larger(inner, border, format);
      const ImageView all = larger.image.view();
      std::generate_n(all.data, all.stride * all.size.height,
                      [&] { return static_cast<std::byte>(random()); });
      for (const std::string_view target : supported_vector_targets()) {
        const ScopedTarget chosen(target);
        Level smaller({std::max(inner[0] / 2, 1), std::max(inner[1] / 2, 1), std::max(inner[2] / 2, 1)},
                      border, format);
        fast_paths::forget();
        reduce(larger.view, smaller.view, threads);
        expect_fast_paths(name, inner);
        EXPECT_EQ(wrong_fields(larger, smaller), 0) << name << ", " << inner[0] << " wide, on " << target;
      }
    }
  }
}

}  // namespace
}  // namespace telegl::samples
