// Enables a texture of a random kind, format and size, with random parameters.
#pragma once

#include "canvas.h"

namespace telegl::state {

inline Texture& make_random_texture(Canvas& canvas, size_t unit, Random& random) {
  using enum TextureKind;
  const TextureKind kind = random.among({two_dimensional, two_dimensional, two_dimensional, one_dimensional,
                                         three_dimensional, cube, rectangle});
  const GLenum name = random.among<GLenum>(
      {GL_RGBA8, GL_RGBA8, GL_RGB8, GL_LUMINANCE8, GL_LUMINANCE8_ALPHA8, GL_ALPHA8, GL_RGB5_A1, GL_RGBA16});
  const PixelFormat format =
      kind == two_dimensional && random.one_in(6) ? formats::depth24 : find_internal_format(name)->format;
  const int width = random.among({1, 5, 16, 37});
  const int height = kind == one_dimensional ? 1 : kind == cube ? width : random.among({2, 16, 21});
  Texture& texture =
      canvas.make_texture(unit, kind, format, {width, height, kind == three_dimensional ? 3 : 1}, random);
  TextureParameters& parameters = texture.parameters;
  parameters.mag_filter = random.named<Filter>({GL_NEAREST, GL_LINEAR, GL_LINEAR});
  parameters.border_color = random.vector(0, 1);
  parameters.compares = random.one_in(2);
  if (kind != rectangle) {
    parameters.min_filter = random.named<Filter>(
        {GL_NEAREST, GL_LINEAR, GL_LINEAR_MIPMAP_LINEAR, GL_NEAREST_MIPMAP_LINEAR, GL_LINEAR_MIPMAP_NEAREST});
    parameters.max_anisotropy = random.among({1.f, 1.f, 4.f});
    for (Wrap& wrap : parameters.wrap)
      wrap =
          random.named<Wrap>({GL_REPEAT, GL_CLAMP, GL_CLAMP_TO_EDGE, GL_CLAMP_TO_BORDER, GL_MIRRORED_REPEAT});
  }
  return texture;
}

// The text of "vec4 look_up(vec4 p)", which samples such a texture on the first unit.
inline std::string sampling_function(const Texture& texture) {
  constexpr std::array shapes{"1D", "2D", "2DRect", "3D", "Cube"}, swizzles{"x", "xy", "xy", "xyz", "xyz"};
  const auto kind = static_cast<size_t>(texture.kind);
  const bool is_shadow = texture.parameters.compares && !texture.faces[0][0].format.is_color();
  return fmt::format("uniform sampler{0}{1} s; vec4 look_up(vec4 p) {{ return {2}{0}(s, p.{3}); }}\n",
                     shapes[kind], is_shadow ? "Shadow" : "", is_shadow ? "shadow" : "texture",
                     is_shadow ? "xyz" : swizzles[kind]);
}

}  // namespace telegl::state
