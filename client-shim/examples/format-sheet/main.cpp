// format-sheet: copies a picture from the framebuffer into each of OpenGL 1.1's 38 internal formats,
// reads the textures back and lays them out on a sheet.

#include <GL/gl.h>

#include <cstdio>
#include <exception>
#include <string>
#include <vector>

#include "client-shim/examples/format-sheet/sample_picture.h"
#include "client-shim/examples/format-sheet/sheet.h"
#include "client-shim/examples/toolkit/headless_context.h"
#include "client-shim/examples/toolkit/png_file.h"
#include "client-shim/examples/toolkit/resampler.h"

namespace telegl::examples {
namespace {

// The side of the framebuffer and of each texture: OpenGL 1.1 wants a power of two.
constexpr int side = 256;
static_assert(Sheet::cell.width <= side && Sheet::cell.height <= side);

struct Format {
  GLenum value;
  const char* name;
};

#define FORMAT(name) \
  Format { GL_##name, #name }

// One row of the sheet for each base format, which comes first in it.
const std::vector<Format> families[] = {
    {FORMAT(ALPHA), FORMAT(ALPHA4), FORMAT(ALPHA8), FORMAT(ALPHA12), FORMAT(ALPHA16)},
    {FORMAT(LUMINANCE), FORMAT(LUMINANCE4), FORMAT(LUMINANCE8), FORMAT(LUMINANCE12), FORMAT(LUMINANCE16)},
    {FORMAT(INTENSITY), FORMAT(INTENSITY4), FORMAT(INTENSITY8), FORMAT(INTENSITY12), FORMAT(INTENSITY16)},
    {FORMAT(LUMINANCE_ALPHA), FORMAT(LUMINANCE4_ALPHA4), FORMAT(LUMINANCE6_ALPHA2), FORMAT(LUMINANCE8_ALPHA8),
     FORMAT(LUMINANCE12_ALPHA4), FORMAT(LUMINANCE12_ALPHA12), FORMAT(LUMINANCE16_ALPHA16)},
    {FORMAT(RGB), FORMAT(R3_G3_B2), FORMAT(RGB4), FORMAT(RGB5), FORMAT(RGB8), FORMAT(RGB10), FORMAT(RGB12),
     FORMAT(RGB16)},
    {FORMAT(RGBA), FORMAT(RGBA2), FORMAT(RGBA4), FORMAT(RGB5_A1), FORMAT(RGBA8), FORMAT(RGB10_A2),
     FORMAT(RGBA12), FORMAT(RGBA16)},
};

// Puts the picture, upright, in the framebuffer's lower left corner.
void draw(const Picture& picture) {
  const auto [width, height] = picture.size();
  glMatrixMode(GL_PROJECTION);
  glOrtho(0, side, 0, side, -1, 1);
  glClear(GL_COLOR_BUFFER_BIT);
  glRasterPos2i(0, height);
  glPixelZoom(1, -1);
  glDrawPixels(width, height, GL_RGBA, GL_UNSIGNED_BYTE, picture.data());
  check_gl("glDrawPixels");
}

// glGetTexImage returns luminance and intensity in red alone. Texturing spreads them as this does.
Color as_sampled(Color texel, GLenum base_format) {
  switch (base_format) {
    case GL_LUMINANCE:
    case GL_LUMINANCE_ALPHA: return {texel.red, texel.red, texel.red, texel.alpha};
    case GL_INTENSITY: return {texel.red, texel.red, texel.red, texel.red};
    default: return texel;
  }
}

// Reads the lower left corner of the bound texture.
Picture read_texture(Size size, GLenum base_format) {
  Picture texels({side, side});
  glGetTexImage(GL_TEXTURE_2D, 0, GL_RGBA, GL_UNSIGNED_BYTE, texels.data());
  Picture picture(size);
  for (int y = 0; y < size.height; ++y)
    for (int x = 0; x < size.width; ++x)
      picture.at(x, size.height - 1 - y) = as_sampled(texels.at(x, y), base_format);
  return picture;
}

// The bits that the bound texture really has, as in "R5 G5 B5 A1".
std::string texture_bits() {
  const std::pair<char, GLenum> components[] = {
      {'R', GL_TEXTURE_RED_SIZE},       {'G', GL_TEXTURE_GREEN_SIZE},     {'B', GL_TEXTURE_BLUE_SIZE},
      {'L', GL_TEXTURE_LUMINANCE_SIZE}, {'I', GL_TEXTURE_INTENSITY_SIZE}, {'A', GL_TEXTURE_ALPHA_SIZE}};
  std::string text;
  for (const auto& [letter, query] : components) {
    GLint bits = 0;
    glGetTexLevelParameteriv(GL_TEXTURE_2D, 0, query, &bits);
    if (bits == 0) continue;
    if (!text.empty()) text += ' ';
    text += letter + std::to_string(bits);
  }
  return text;
}

void make_sheet(const char* sheet_path, const char* picture_path) {
  const Picture source =
      picture_path ? read_png(picture_path, Sheet::source) : sample_picture(fit(Sheet::cell, Sheet::source));
  const Picture small = resample(source, fit(source.size(), Sheet::cell));

  const HeadlessContext context({side, side}, "telegl");
  draw(small);
  Sheet sheet(source, context.renderer());
  for (int row = 0; const auto& family : families) {
    for (int column = 0; const Format& format : family) {
      glCopyTexImage2D(GL_TEXTURE_2D, 0, format.value, 0, 0, side, side, 0);
      sheet.add(column++, row, read_texture(small.size(), family.front().value), format.name, texture_bits());
      check_gl(std::string("the copy to GL_") + format.name);
    }
    ++row;
  }
  write_png(sheet_path, sheet.picture());
  std::printf("Wrote %s, rendered by %s\n", sheet_path, context.renderer().c_str());
}

}  // namespace
}  // namespace telegl::examples

int main(int argc, char** argv) try {
  if (argc < 2 || argc > 3 || argv[1][0] == '-') {
    std::fputs("Usage: telegl run -- format-sheet OUTPUT.png [PICTURE.png]\n", stderr);
    return 2;
  }
  telegl::examples::make_sheet(argv[1], argv[2]);
  return 0;
} catch (const std::exception& error) {
  std::fprintf(stderr, "format-sheet: %s\n", error.what());
  return 1;
}
