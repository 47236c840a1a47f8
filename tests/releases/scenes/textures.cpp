// Scenes of textures: how they are stored, sampled and applied.
#include "scenes.h"

namespace telegl::scenes {
namespace {

constexpr GLenum dxt1 = GL_COMPRESSED_RGBA_S3TC_DXT1_EXT;

// Each level has other colours, so the picture shows which was sampled.
void mipmapped_cell(const std::function<void()>& adjust) {
  cell([&] {
    new_texture(GL_TEXTURE_2D);
    for (int level = 0, side = 32; side > 0; ++level, side /= 2)
      glTexImage2D(GL_TEXTURE_2D, level, GL_RGB, side, side, 0, GL_RGBA, GL_UNSIGNED_BYTE,
                   pattern(side, side, level).data());
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MIN_FILTER, GL_LINEAR_MIPMAP_LINEAR);
    glEnable(GL_TEXTURE_2D);
    adjust();
    receding_plane();
  });
}

// Generates s, t and r in the same mode.
void generate_coordinates(GLint mode) {
  for (const GLenum axis : {0, 1, 2}) {
    glTexGeni(GL_S + axis, GL_TEXTURE_GEN_MODE, mode);
    glEnable(GL_TEXTURE_GEN_S + axis);
  }
}

void compressed_textures() {
  const std::vector<uint8_t> blocks = pattern(8, 8, 1);
  for (const auto& [format, block_bytes] : {std::pair(dxt1, 8),
                                            {GL_COMPRESSED_RGB_S3TC_DXT1_EXT, 8},
                                            {GL_COMPRESSED_RGBA_S3TC_DXT3_EXT, 16},
                                            {GL_COMPRESSED_RGBA_S3TC_DXT5_EXT, 16}}) {
    cell([&, format = format, bytes = block_bytes] {
      use_pattern();
      glCompressedTexImage2D(GL_TEXTURE_2D, 0, format, 8, 8, 0, 4 * bytes, blocks.data());
      glCompressedTexSubImage2D(GL_TEXTURE_2D, 0, 4, 0, 4, 4, format, bytes, &blocks[100]);
      glGetCompressedTexImage(GL_TEXTURE_2D, 0, scratch());
      square();
    });
  }
}

}  // namespace

void texture_formats() {
  for (const GLint format : {GL_ALPHA4,
                             GL_ALPHA16,
                             GL_LUMINANCE4,
                             GL_LUMINANCE12,
                             GL_LUMINANCE6_ALPHA2,
                             GL_LUMINANCE_ALPHA,
                             GL_INTENSITY4,
                             GL_INTENSITY,
                             GL_R3_G3_B2,
                             GL_RGB4,
                             GL_RGB5,
                             GL_RGB10,
                             GL_RGB16,
                             GL_RGBA2,
                             GL_RGBA4,
                             GL_RGB5_A1,
                             GL_RGB10_A2,
                             GL_RGBA12,
                             GL_SRGB8_ALPHA8,
                             GL_SLUMINANCE8}) {
    cell([&] {
      const GLuint texture = use_pattern(format);
      glColor4f(1, 0.8F, 0.6F, 0.9F);
      square();
      glGetTexImage(GL_TEXTURE_2D, 0, GL_RGBA, GL_UNSIGNED_SHORT, scratch());
      glDeleteTextures(1, &texture);
    });
  }
  for (const auto& [format, type] : {std::pair(GL_BGRA, GL_UNSIGNED_INT_8_8_8_8_REV),
                                     {GL_RGB, GL_UNSIGNED_SHORT_5_6_5},
                                     {GL_RGBA, GL_UNSIGNED_SHORT_4_4_4_4},
                                     {GL_BGR, GL_UNSIGNED_BYTE},
                                     {GL_ABGR_EXT, GL_BYTE},
                                     {GL_LUMINANCE_ALPHA, GL_UNSIGNED_SHORT},
                                     {GL_GREEN, GL_INT}}) {
    cell([format = format, type = type] {
      use_pattern();
      glPixelStorei(GL_UNPACK_ROW_LENGTH, 8);
      glPixelStoref(GL_UNPACK_SKIP_PIXELS, 1);
      glTexSubImage2D(GL_TEXTURE_2D, 0, 1, 2, 6, 5, format, type, pattern(8, 8, 1).data());
      square();
    });
  }
  compressed_textures();
}

void texture_sampling() {
  for (const GLint filter : {GL_NEAREST, GL_LINEAR, GL_NEAREST_MIPMAP_NEAREST, GL_LINEAR_MIPMAP_NEAREST,
                             GL_NEAREST_MIPMAP_LINEAR, GL_LINEAR_MIPMAP_LINEAR})
    mipmapped_cell([&] { glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MIN_FILTER, filter); });
  mipmapped_cell([] { glTexParameterf(GL_TEXTURE_2D, GL_TEXTURE_MAX_ANISOTROPY_EXT, 4); });
  mipmapped_cell([] { glTexEnvf(GL_TEXTURE_FILTER_CONTROL, GL_TEXTURE_LOD_BIAS, 1.3F); });
  mipmapped_cell([] { glTexParameterf(GL_TEXTURE_2D, GL_TEXTURE_MAX_LOD, 1.5F); });
  mipmapped_cell([] { glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_BASE_LEVEL, 3); });
  mipmapped_cell([] { glGenerateMipmap(GL_TEXTURE_2D); });
  mipmapped_cell([] {
    glTexParameteri(GL_TEXTURE_2D, GL_GENERATE_MIPMAP, GL_TRUE);
    glTexImage2D(GL_TEXTURE_2D, 0, GL_RGBA, 21, 13, 0, GL_RGBA, GL_UNSIGNED_BYTE, pattern(21, 13).data());
    glGetTexImage(GL_TEXTURE_2D, 1, GL_RGBA, GL_UNSIGNED_BYTE, scratch());
  });
  for (const GLint wrap : {GL_REPEAT, GL_CLAMP, GL_CLAMP_TO_EDGE, GL_CLAMP_TO_BORDER, GL_MIRRORED_REPEAT}) {
    for (const int border : {0, 1}) {
      cell([&] {
        const int side = 4 + 2 * border;
        new_texture(GL_TEXTURE_2D);
        glTexImage2D(GL_TEXTURE_2D, 0, GL_RGBA8, side, side, border, GL_RGBA, GL_UNSIGNED_BYTE,
                     pattern(side, side).data());
        glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_WRAP_S, wrap);
        glTexParameteriv(GL_TEXTURE_2D, GL_TEXTURE_WRAP_T, &wrap);
        glTexParameterfv(GL_TEXTURE_2D, GL_TEXTURE_BORDER_COLOR, floats({1, 1, 0, 1}));
        glEnable(GL_TEXTURE_2D);
        square(-0.5F, 1.5F);
      });
    }
  }
  cell([] {
    const GLuint texture = use_pattern();
    glPrioritizeTextures(1, &texture, floats({0.5F}));
    glTexParameteriv(GL_TEXTURE_2D, GL_TEXTURE_SWIZZLE_RGBA, integers({GL_BLUE, GL_ONE, GL_ALPHA, GL_RED}));
    square();
  });
  cell([] {  // It lacks its mipmaps, so it is not applied.
    use_pattern();
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MIN_FILTER, GL_LINEAR_MIPMAP_LINEAR);
    square();
  });
}

void texture_targets() {
  const std::vector<uint8_t> texels = pattern(4, 16), others = pattern(4, 4, 1);
  cell([&] {
    new_texture(GL_TEXTURE_1D);
    glTexImage1D(GL_TEXTURE_1D, 0, GL_RGBA, 8, 0, GL_RGBA, GL_UNSIGNED_BYTE, texels.data());
    glTexSubImage1D(GL_TEXTURE_1D, 0, 5, 2, GL_RGBA, GL_UNSIGNED_BYTE, others.data());
    glEnable(GL_TEXTURE_1D);
    square();
  });
  cell([&] {
    new_texture(GL_TEXTURE_3D);
    glTexImage3D(GL_TEXTURE_3D, 0, GL_RGBA, 4, 4, 4, 0, GL_RGBA, GL_UNSIGNED_BYTE, texels.data());
    glTexSubImage3D(GL_TEXTURE_3D, 0, 1, 0, 2, 2, 3, 2, GL_RGBA, GL_UNSIGNED_BYTE, others.data());
    glCopyTexSubImage3D(GL_TEXTURE_3D, 0, 0, 1, 1, 3, 3, 4, 2);
    glGetTexImage(GL_TEXTURE_3D, 0, GL_RGBA, GL_UNSIGNED_BYTE, scratch());
    glEnable(GL_TEXTURE_3D);
    glMatrixMode(GL_TEXTURE);
    glRotatef(50, 1, 0.2F, 0);
    square();
  });
  cell([&] {
    new_texture(GL_TEXTURE_RECTANGLE);
    glTexImage2D(GL_TEXTURE_RECTANGLE, 0, GL_RGB, 4, 7, 0, GL_RGBA, GL_UNSIGNED_BYTE, texels.data());
    glEnable(GL_TEXTURE_RECTANGLE);
    square(0, 6);
  });
  for (const GLint mode : {GL_NORMAL_MAP, GL_REFLECTION_MAP}) {
    cell([&] {
      new_texture(GL_TEXTURE_CUBE_MAP);
      for (int face = 0; face < 6; ++face)
        glTexImage2D(GL_TEXTURE_CUBE_MAP_POSITIVE_X + face, 0, GL_RGB, 4, 4, 0, GL_RGBA, GL_UNSIGNED_BYTE,
                     pattern(4, 4, face).data());
      glEnable(GL_TEXTURE_CUBE_MAP);
      generate_coordinates(mode);
      sphere();
    });
  }
  for (const GLint comparison : {GL_NONE, GL_COMPARE_R_TO_TEXTURE}) {
    cell([&] {
      new_texture(GL_TEXTURE_2D);
      glTexImage2D(GL_TEXTURE_2D, 0, GL_DEPTH_COMPONENT24, 2, 2, 0, GL_DEPTH_COMPONENT, GL_FLOAT,
                   floats({0.1F, 0.9F, 0.6F, 0.3F}));
      glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_COMPARE_MODE, comparison);
      glTexParameteri(GL_TEXTURE_2D, GL_DEPTH_TEXTURE_MODE, GL_INTENSITY);
      glEnable(GL_TEXTURE_2D);
      glMatrixMode(GL_TEXTURE);
      glTranslatef(0, 0, 0.5F);
      square();
    });
  }
  cell([] {
    use_pattern();
    generate_coordinates(GL_EYE_LINEAR);
    glTexGenfv(GL_S, GL_EYE_PLANE, floats({0.4F, 0.2F, 0.1F, 0}));
    glTexGend(GL_T, GL_TEXTURE_GEN_MODE, GL_OBJECT_LINEAR);
    glTexGendv(GL_T, GL_OBJECT_PLANE, doubles({0, 0.3, 0.6, 0.1}));
    sphere();
  });
  cell([] {
    use_pattern();
    generate_coordinates(GL_OBJECT_LINEAR);
    glTexGenf(GL_S, GL_TEXTURE_GEN_MODE, GL_SPHERE_MAP);
    glTexGeniv(GL_T, GL_TEXTURE_GEN_MODE, integers({GL_SPHERE_MAP}));
    sphere();
  });
}

void texture_environments() {
  const auto draw = [] {
    glTexEnvfv(GL_TEXTURE_ENV, GL_TEXTURE_ENV_COLOR, floats({0.9F, 0.3F, 0.6F, 0.3F}));
    glColor4f(0.3F, 0.7F, 0.9F, 0.8F);
    square();
  };
  for (const GLint mode : {GL_REPLACE, GL_MODULATE, GL_DECAL, GL_BLEND, GL_ADD}) {
    for (const GLint format : {GL_RGBA, mode == GL_DECAL ? GL_RGB : GL_INTENSITY}) {
      cell([&] {
        use_pattern(format);
        glTexEnviv(GL_TEXTURE_ENV, GL_TEXTURE_ENV_MODE, &mode);
        draw();
      });
    }
  }
  for (const GLint function :
       {GL_REPLACE, GL_MODULATE, GL_ADD, GL_ADD_SIGNED, GL_INTERPOLATE, GL_SUBTRACT, GL_DOT3_RGBA}) {
    cell([&] {
      use_pattern();
      glTexEnvi(GL_TEXTURE_ENV, GL_TEXTURE_ENV_MODE, GL_COMBINE);
      glTexEnvi(GL_TEXTURE_ENV, GL_COMBINE_RGB, function);
      glTexEnvi(GL_TEXTURE_ENV, GL_OPERAND0_RGB, GL_ONE_MINUS_SRC_COLOR);
      glTexEnvi(GL_TEXTURE_ENV, GL_SRC1_ALPHA, GL_CONSTANT);
      glTexEnvf(GL_TEXTURE_ENV, GL_ALPHA_SCALE, 2);
      draw();
    });
  }
  cell([] {
    for (const int unit : {0, 1, 3}) {
      glActiveTexture(GL_TEXTURE0 + unit);
      use_pattern(GL_RGBA8, unit);
    }
    glTexEnvi(GL_TEXTURE_ENV, GL_TEXTURE_ENV_MODE, GL_COMBINE);
    glTexEnvi(GL_TEXTURE_ENV, GL_COMBINE_RGB, GL_INTERPOLATE);
    glTexEnvi(GL_TEXTURE_ENV, GL_SRC2_RGB, GL_TEXTURE1);
    glBegin(GL_TRIANGLES);
    for (const auto& [x, y] : {std::pair(-0.9F, -0.8F), {0.9F, -0.7F}, {0.1F, 0.9F}}) {
      glTexCoord4f(x, y, 0, 2 + x);
      glMultiTexCoord2f(GL_TEXTURE1, 0.4F * y, 0.3F * x);
      glMultiTexCoord4f(GL_TEXTURE3, x, -y, 0, 3);
      glVertex2f(x, y);
    }
    glEnd();
  });
}

}  // namespace telegl::scenes
