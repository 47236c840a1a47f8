// Sheets of cells, and the shapes and textures that scenes share.
#include <cmath>
#include <numbers>
#include <utility>

#include "scenes.h"

namespace telegl::scenes {
namespace {

constexpr int sheet_columns = sheet_width / cell_side, sheet_cells = sheet_columns * sheet_height / cell_side;
int cells_drawn = 0;

}  // namespace

void cell(const std::function<void()>& draw) {
  const int x = cells_drawn % sheet_columns * cell_side, y = cells_drawn / sheet_columns * cell_side;
  glPushAttrib(GL_ALL_ATTRIB_BITS);
  glPushClientAttrib(GL_CLIENT_ALL_ATTRIB_BITS);
  for (const GLenum matrix : {GL_TEXTURE, GL_PROJECTION, GL_MODELVIEW}) {
    glMatrixMode(matrix);
    glLoadIdentity();
  }
  glViewport(x, y, cell_side, cell_side);
  glRasterPos2f(-0.75F, -0.75F);
  draw();
  glPopClientAttrib();
  glPopAttrib();
  if (++cells_drawn == sheet_cells) end_sheet();
}

void end_sheet() {
  if (std::exchange(cells_drawn, 0) != 0) read_pixels();
  glClearColor(0.2F, 0.2F, 0.4F, 0.6F);
  glClear(GL_COLOR_BUFFER_BIT | GL_DEPTH_BUFFER_BIT | GL_STENCIL_BUFFER_BIT);
}

void read_pixels(GLenum format, GLenum type, int width, int height) {
  glReadPixels(0, 0, width, height, format, type, scratch());
}

void* scratch() {
  static std::vector<float> memory(1 << 20);
  return memory.data();
}

std::vector<uint8_t> pattern(int width, int height, int seed) {
  std::vector<uint8_t> texels;
  for (int y = 0; y < height; ++y)
    for (int x = 0; x < width; ++x)
      for (const int channel : {(x / 2 + y / 2 + seed) % 2 * 200 + 30, x % 8 * 36 + 70 * seed,
                                y % 8 * 36 + 110 * seed, 255 - (x + y) % 8 * 30})
        texels.push_back(channel);
  return texels;
}

GLuint new_texture(GLenum target, GLint filter) {
  GLuint texture = 0;
  glGenTextures(1, &texture);
  glBindTexture(target, texture);
  glTexParameteri(target, GL_TEXTURE_MIN_FILTER, filter);
  glTexParameteri(target, GL_TEXTURE_MAG_FILTER, filter);
  return texture;
}

GLuint use_pattern(GLint format, int seed) {
  const GLuint texture = new_texture(GL_TEXTURE_2D, GL_NEAREST);
  glTexImage2D(GL_TEXTURE_2D, 0, format, 8, 8, 0, GL_RGBA, GL_UNSIGNED_BYTE, pattern(8, 8, seed).data());
  glEnable(GL_TEXTURE_2D);
  return texture;
}

void triangle() {
  glBegin(GL_TRIANGLES);
  glColor4f(1, 0, 0, 1);
  glVertex3f(-0.9F, -0.8F, -0.7F);
  glColor4ub(0, 255, 0, 130);
  glVertex3f(0.85F, -0.6F, 0.1F);
  glColor4f(0, 0, 1, 0.1F);
  glVertex4f(-0.2F, 1.8F, 1.6F, 2);
  glEnd();
}

void square(float low, float high) {
  glBegin(GL_QUADS);
  for (const auto& [right, top] : {std::pair(false, false), {true, false}, {true, true}, {false, true}}) {
    glTexCoord2f(right ? high : low, top ? high : low);
    glVertex2f(right ? 0.75F : -0.75F, top ? 0.75F : -0.75F);
  }
  glEnd();
}

void receding_plane() {
  glMatrixMode(GL_PROJECTION);
  glFrustum(-1, 1, -1, 1, 1, 30);
  glMatrixMode(GL_MODELVIEW);
  glTranslatef(0, 0, -2.6F);
  glRotatef(-62, 1, 0.1F, 0);
  glScalef(1.5F, 2.3F, 1);
  square(0, 2);
}

void sphere() {
  constexpr int bands = 6;
  constexpr float step = std::numbers::pi_v<float> / bands;
  glEnable(GL_CULL_FACE);
  glRotatef(50, 1, 0.3F, 0);
  for (int band = 0; band < bands; ++band) {
    glBegin(GL_QUAD_STRIP);
    for (int slice = 0; slice <= 2 * bands; ++slice) {
      for (const float down : {band * step, (band + 1) * step}) {
        const float x = std::sin(down) * std::cos(slice * step), y = std::sin(down) * std::sin(slice * step);
        glNormal3f(x, y, std::cos(down));
        glVertex3f(0.85F * x, 0.85F * y, 0.85F * std::cos(down));
      }
    }
    glEnd();
  }
}

}  // namespace telegl::scenes
