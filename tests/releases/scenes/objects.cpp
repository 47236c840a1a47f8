// Scenes of arrays, buffer objects, display lists and framebuffer objects, and of calls that are refused.
#include <cstring>

#include "scenes.h"

namespace telegl::scenes {
namespace {

// As GL_T2F_C4UB_V3F lays it out.
struct Vertex {
  GLfloat texture[2];
  GLubyte color[4];
  GLfloat position[3];
};

constexpr Vertex strip[] = {
    {{0, 0}, {255, 0, 0, 255}, {-0.9F, -0.8F, 0}},  {{1, 0}, {0, 255, 0, 255}, {0.8F, -0.9F, 0}},
    {{0, 1}, {0, 0, 255, 200}, {-0.5F, 0.1F, 0}},   {{1, 1}, {255, 255, 0, 99}, {0.6F, -0.1F, 0}},
    {{0, 2}, {0, 255, 255, 255}, {-0.8F, 0.9F, 0}}, {{1, 2}, {255, 0, 255, 0}, {0.9F, 0.7F, 0}}};
constexpr GLushort strip_indices[] = {0, 1, 3, 2, 5, 4};

void strip_cell(const void* vertices, const std::function<void()>& draw) {
  cell([&] {
    glInterleavedArrays(GL_T2F_C4UB_V3F, 0, vertices);
    draw();
  });
}

// The pointers are offsets if buffers are bound.
void every_draw(const void* vertices, const GLushort* indices) {
  strip_cell(vertices, [] { use_pattern(), glDrawArrays(GL_TRIANGLE_STRIP, 1, 5); });
  strip_cell(vertices, [&] { glDrawElements(GL_TRIANGLES, 6, GL_UNSIGNED_SHORT, indices); });
  strip_cell(vertices, [&] { glDrawRangeElements(GL_LINE_LOOP, 0, 5, 6, GL_UNSIGNED_SHORT, indices); });
  strip_cell(vertices, [] { glMultiDrawArrays(GL_TRIANGLES, integers({0, 3}), integers({3, 3}), 2); });
  strip_cell(vertices, [&] {
    const void* starts[] = {indices, indices};
    glMultiDrawElements(GL_LINE_LOOP, integers({3, 5}), GL_UNSIGNED_SHORT, starts, 2);
  });
}

GLuint new_buffer(GLenum target, GLsizeiptr size, const void* data) {
  GLuint buffer = 0;
  glGenBuffers(1, &buffer);
  glBindBuffer(target, buffer);
  glBufferData(target, size, data, GL_DYNAMIC_DRAW);
  return buffer;
}

GLuint new_framebuffer() {
  GLuint framebuffer = 0;
  glGenFramebuffers(1, &framebuffer);
  glBindFramebuffer(GL_FRAMEBUFFER, framebuffer);
  return framebuffer;
}

GLuint attach_renderbuffer(GLenum attachment, GLenum format, GLsizei samples) {
  GLuint renderbuffer = 0;
  glGenRenderbuffers(1, &renderbuffer);
  glBindRenderbuffer(GL_RENDERBUFFER, renderbuffer);
  if (samples == 0)
    glRenderbufferStorage(GL_RENDERBUFFER, format, cell_side, cell_side);
  else
    glRenderbufferStorageMultisample(GL_RENDERBUFFER, samples, format, cell_side, cell_side);
  glFramebufferRenderbuffer(GL_FRAMEBUFFER, attachment, GL_RENDERBUFFER, renderbuffer);
  return renderbuffer;
}

void draw_into_framebuffer() {
  glPushAttrib(GL_ALL_ATTRIB_BITS);
  glViewport(0, 0, cell_side, cell_side);
  glEnable(GL_DEPTH_TEST);
  glClearColor(0.6F, 0.2F, 0, 1);
  glClear(GL_COLOR_BUFFER_BIT | GL_DEPTH_BUFFER_BIT);
  square();
  triangle();
  glPopAttrib();
}

// `attach` defines the image of a new texture and attaches it.
void render_to_texture(GLenum target, const std::function<void(GLuint)>& attach) {
  cell([&] {
    const GLuint framebuffer = new_framebuffer();
    attach(new_texture(target));
    draw_into_framebuffer();
    glDeleteFramebuffers(1, &framebuffer);
    glEnable(target);
    square(0, 1.5F);
  });
}

}  // namespace

void vertex_arrays() {
  every_draw(strip, strip_indices);
  strip_cell(strip, [] {
    glBegin(GL_TRIANGLES);
    for (const GLint index : {0, 3, 4}) glArrayElement(index);
    glEnd();
  });
  strip_cell(strip, [] {  // The indices span more vertices than their number.
    glDrawElements(GL_TRIANGLES, 3, GL_UNSIGNED_INT, integers({0, 5, 4}));
  });
  cell([] {
    static constexpr GLshort positions[] = {-9, -8, 8, -6, 1, 9};
    static constexpr GLbyte normals[] = {0, 0, 127, 90, 0, 90, 0, -120, 40};
    static constexpr GLdouble colors[] = {1, 0.5, 0, 0, 1, 0.5, 0.5, 0, 1};
    static constexpr GLubyte indices[] = {2, 0, 1};
    glVertexPointer(2, GL_SHORT, 0, positions);
    glNormalPointer(GL_BYTE, 0, normals);
    glColorPointer(3, GL_DOUBLE, 0, colors);
    for (const GLenum array : {GL_VERTEX_ARRAY, GL_NORMAL_ARRAY, GL_COLOR_ARRAY}) glEnableClientState(array);
    for (const GLenum capability : {GL_LIGHTING, GL_LIGHT0, GL_COLOR_MATERIAL}) glEnable(capability);
    glScalef(0.1F, 0.1F, 1);
    glDrawElements(GL_TRIANGLES, 3, GL_UNSIGNED_BYTE, indices);
  });
  strip_cell(strip, [] {
    glSecondaryColorPointer(3, GL_UNSIGNED_BYTE, sizeof(Vertex), &strip[0].color[1]);
    glFogCoordPointer(GL_FLOAT, sizeof(Vertex), strip[0].texture);
    for (const GLenum array : {GL_SECONDARY_COLOR_ARRAY, GL_FOG_COORD_ARRAY}) glEnableClientState(array);
    for (const GLenum capability : {GL_COLOR_SUM, GL_FOG}) glEnable(capability);
    glFogi(GL_FOG_COORD_SRC, GL_FOG_COORD);
    glDrawArrays(GL_QUAD_STRIP, 0, 6);
  });
  strip_cell(strip, [] {
    static constexpr GLboolean edges[] = {1, 0, 1, 1, 1, 0};
    glEdgeFlagPointer(0, edges);
    glEnableClientState(GL_EDGE_FLAG_ARRAY);
    glPolygonMode(GL_FRONT_AND_BACK, GL_LINE);
    glDrawArrays(GL_TRIANGLES, 0, 6);
  });
}

void buffer_objects() {
  const GLuint buffers[] = {new_buffer(GL_ARRAY_BUFFER, sizeof strip, strip),
                            new_buffer(GL_ELEMENT_ARRAY_BUFFER, sizeof strip_indices, nullptr)};
  const auto draw = [] { glDrawArrays(GL_TRIANGLE_STRIP, 0, 6); };
  glBufferSubData(GL_ELEMENT_ARRAY_BUFFER, 0, sizeof strip_indices, strip_indices);
  every_draw(nullptr, nullptr);
  static_cast<Vertex*>(glMapBuffer(GL_ARRAY_BUFFER, GL_READ_WRITE))[2].position[0] = 0.2F;
  glUnmapBuffer(GL_ARRAY_BUFFER);
  strip_cell(nullptr, draw);
  std::memcpy(glMapBufferRange(GL_ARRAY_BUFFER, sizeof(Vertex), sizeof(Vertex), GL_MAP_WRITE_BIT), &strip[3],
              sizeof(Vertex));
  glUnmapBuffer(GL_ARRAY_BUFFER);
  strip_cell(nullptr, draw);
  strip_cell(nullptr, [&] {  // Positions from the buffer, and colours from the program's memory.
    const std::vector<uint8_t> colors = pattern(6, 1);
    glBindBuffer(GL_ARRAY_BUFFER, 0);
    glColorPointer(4, GL_UNSIGNED_BYTE, 0, colors.data());
    draw();
  });
  glDeleteBuffers(std::size(buffers), buffers);

  cell([] {
    const GLuint pixels = new_buffer(GL_PIXEL_PACK_BUFFER, 4 * cell_side * cell_side, nullptr);
    glReadPixels(cell_side, 0, cell_side, cell_side, GL_RGBA, GL_UNSIGNED_BYTE, nullptr);
    glBindBuffer(GL_PIXEL_UNPACK_BUFFER, pixels);
    glPixelStorei(GL_UNPACK_ROW_LENGTH, cell_side);
    glPixelStorei(GL_UNPACK_SKIP_ROWS, 3);
    glDrawPixels(24, 24, GL_BGRA, GL_UNSIGNED_BYTE, reinterpret_cast<void*>(8));
    glGetBufferSubData(GL_PIXEL_PACK_BUFFER, 0, 4 * cell_side * cell_side, scratch());
    glDeleteBuffers(1, &pixels);
  });
}

void display_lists() {
  const GLuint first = glGenLists(6);
  const auto compile = [&](GLuint list, GLenum mode, const std::function<void()>& calls) {
    glNewList(first + list, mode);
    calls();
    glEndList();
  };
  cell([&] { compile(0, GL_COMPILE_AND_EXECUTE, triangle); });
  compile(1, GL_COMPILE, [] {
    glEnable(GL_LIGHTING);
    glEnable(GL_LIGHT0);
    glMaterialfv(GL_FRONT, GL_DIFFUSE, floats({0.2F, 0.9F, 0.5F, 1}));
    sphere();
  });
  compile(2, GL_COMPILE, [] { use_pattern(), square(); });
  strip_cell(strip, [&] { compile(3, GL_COMPILE, [] { glDrawArrays(GL_TRIANGLE_STRIP, 0, 6); }); });
  compile(4, GL_COMPILE, [] {
    glBitmap(8, 8, 0, 0, 9, 9, pattern(1, 8).data());
    glDrawPixels(8, 8, GL_RGBA, GL_UNSIGNED_BYTE, pattern(8, 8).data());
    glRectf(0.2F, -0.8F, 0.7F, -0.4F);
  });
  compile(5, GL_COMPILE, [&] {  // It calls itself, until the limit on nesting.
    glCallList(first);
    glScalef(0.7F, 0.7F, 1);
    glRotatef(40, 0, 0, 1);
    glCallList(first + 5);
  });
  for (GLuint list = 0; list < 6; ++list) cell([&] { glCallList(first + list); });
  const auto call_three = [&] {
    glListBase(first);
    glCallLists(3, GL_INT, integers({2, 0, 4}));
  };
  cell(call_three);
  compile(0, GL_COMPILE, [] { glRectf(-1, 0, 0, 1); });
  glDeleteLists(first + 2, 1);
  cell(call_three);
}

void framebuffer_objects() {
  for (const GLsizei samples : {0, 4}) {
    cell([&] {
      std::array<GLint, 4> box{};
      glGetIntegerv(GL_VIEWPORT, box.data());
      const GLuint framebuffer = new_framebuffer();
      const GLuint renderbuffers[] = {
          attach_renderbuffer(GL_COLOR_ATTACHMENT0, samples == 0 ? GL_RGBA4 : GL_RGBA8, samples),
          attach_renderbuffer(GL_DEPTH_STENCIL_ATTACHMENT, GL_DEPTH24_STENCIL8, samples)};
      draw_into_framebuffer();
      glBindFramebuffer(GL_DRAW_FRAMEBUFFER, 0);
      const int inset = samples == 0 ? 5 : 0;
      glBlitFramebuffer(0, 0, cell_side, cell_side, box[0], box[1] + inset, box[0] + cell_side - inset,
                        box[1] + cell_side, GL_COLOR_BUFFER_BIT, GL_LINEAR);
      glDeleteRenderbuffers(std::size(renderbuffers), renderbuffers);
      glDeleteFramebuffers(1, &framebuffer);
    });
  }
  render_to_texture(GL_TEXTURE_1D, [](GLuint texture) {
    glTexImage1D(GL_TEXTURE_1D, 0, GL_RGB, cell_side, 0, GL_RGB, GL_UNSIGNED_BYTE, nullptr);
    glFramebufferTexture1D(GL_FRAMEBUFFER, GL_COLOR_ATTACHMENT0, GL_TEXTURE_1D, texture, 0);
  });
  for (const GLenum attachment : {GL_COLOR_ATTACHMENT0, GL_DEPTH_ATTACHMENT}) {
    render_to_texture(GL_TEXTURE_2D, [&](GLuint texture) {
      const GLenum format = attachment == GL_DEPTH_ATTACHMENT ? GL_DEPTH_COMPONENT : GL_RGBA;
      glTexImage2D(GL_TEXTURE_2D, 0, format, cell_side, cell_side, 0, format, GL_FLOAT, nullptr);
      glFramebufferTexture2D(GL_FRAMEBUFFER, attachment, GL_TEXTURE_2D, texture, 0);
    });
  }
  render_to_texture(GL_TEXTURE_3D, [](GLuint texture) {
    constexpr GLenum both[] = {GL_COLOR_ATTACHMENT0, GL_COLOR_ATTACHMENT1};
    glTexImage3D(GL_TEXTURE_3D, 0, GL_RGBA, cell_side, cell_side, 3, 0, GL_RGBA, GL_FLOAT, nullptr);
    glFramebufferTexture3D(GL_FRAMEBUFFER, both[0], GL_TEXTURE_3D, texture, 0, 0);
    glFramebufferTextureLayer(GL_FRAMEBUFFER, both[1], texture, 0, 2);
    glDrawBuffers(std::size(both), both);
  });
}

// Each changes nothing, and comes back with its name, number and code.
void errors() {
  cell([] {
    use_pattern();
    glEnable(GL_TRIANGLES);
    glLineWidth(-1);
    glPopMatrix();
    glEnd();
    glCopyTexImage2D(GL_TEXTURE_2D, 0, 3, 0, 0, 4, 4, 0);
    glCopyTexSubImage2D(GL_TEXTURE_2D, 0, 6, 6, 0, 0, 4, 4);
    glCopyTexSubImage2D(GL_TEXTURE_2D, 1, 0, 0, 0, 0, 1, 1);
    glTexImage2D(GL_TEXTURE_2D, 0, GL_RGBA, 3, 5, 0, GL_RGBA, GL_UNSIGNED_BYTE, pattern(3, 5).data());
    glCompressedTexImage1D(GL_TEXTURE_1D, 0, GL_COMPRESSED_RGB, 4, 0, 8, pattern(2, 1).data());
    glCompressedTexImage3D(GL_TEXTURE_3D, 0, GL_COMPRESSED_RGB, 4, 4, 1, 0, 8, pattern(2, 1).data());
    glCompressedTexSubImage1D(GL_TEXTURE_1D, 0, 0, 4, GL_COMPRESSED_RGB, 8, pattern(2, 1).data());
    glCompressedTexSubImage3D(GL_TEXTURE_3D, 0, 0, 0, 0, 4, 4, 1, GL_COMPRESSED_RGB, 8, pattern(2, 1).data());
    glAccum(GL_LOAD, 1);
    glBegin(GL_POINTS);
    glClear(GL_COLOR_BUFFER_BIT);
    glEnd();
    glNewList(1, GL_COMPILE);
    for (int i = 0; i < 20; ++i) glPointSize(0);
    glEndList();
    glCallList(1);
    square();
  });
}

}  // namespace telegl::scenes
