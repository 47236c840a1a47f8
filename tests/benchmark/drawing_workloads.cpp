#include "tests/benchmark/drawing_workloads.h"

#include <GL/gl.h>

#include <cmath>

#include "client-shim/examples/toolkit/torus.h"

namespace telegl::benchmark {
namespace {

using examples::MeshVertex;

std::vector<MeshVertex> torus_of(int triangles) {
  const int sides = static_cast<int>(std::sqrt(triangles / 20.0)) * 2;
  return examples::make_torus(0.6f, (triangles / 2 + sides - 1) / sides, sides);
}

void set_up_lit_view(Size surface, std::array<float, 4> body = {0.9f, 0.5f, 0.2f, 1}) {
  constexpr float direction[] = {0.3f, 0.5f, 1, 0}, gloss[] = {0.6f, 0.6f, 0.6f, 1};
  glLightfv(GL_LIGHT0, GL_POSITION, direction);
  glMaterialfv(GL_FRONT, GL_AMBIENT_AND_DIFFUSE, body.data());
  glMaterialfv(GL_FRONT, GL_SPECULAR, gloss);
  glMaterialf(GL_FRONT, GL_SHININESS, 40);
  for (const GLenum capability : {GL_LIGHTING, GL_LIGHT0, GL_DEPTH_TEST}) glEnable(capability);
  const double aspect = static_cast<double>(surface.width) / surface.height;
  glMatrixMode(GL_PROJECTION);
  glFrustum(-0.3 * aspect, 0.3 * aspect, -0.3, 0.3, 1, 20);
  glMatrixMode(GL_MODELVIEW);
}

void place_torus(int frame, float distance) {
  glLoadIdentity();
  glTranslatef(0, 0, -distance);
  glRotatef(-55, 1, 0, 0);
  glRotatef(frame % 360, 0, 0, 1);
}

void draw_immediately(const std::vector<MeshVertex>& vertices) {
  glBegin(GL_TRIANGLES);
  for (const MeshVertex& vertex : vertices) {
    glNormal3fv(vertex.normal.data());
    glVertex3fv(vertex.position.data());
  }
  glEnd();
}

void make_texture(const examples::Picture& picture) {
  GLuint texture = 0;
  glGenTextures(1, &texture);
  glBindTexture(GL_TEXTURE_2D, texture);
  glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MIN_FILTER, GL_LINEAR);
  glTexImage2D(GL_TEXTURE_2D, 0, GL_RGBA8, picture.size().width, picture.size().height, 0, GL_RGBA,
               GL_UNSIGNED_BYTE, picture.data());
}

// From -reach to reach, with the texture repeated `repeats` times each way.
void draw_square(float reach, float repeats) {
  glBegin(GL_QUADS);
  for (const auto& [s, t] : {std::pair{0, 0}, {1, 0}, {1, 1}, {0, 1}}) {
    glTexCoord2f(s * repeats, t * repeats);
    glVertex2f((2 * s - 1) * reach, (2 * t - 1) * reach);
  }
  glEnd();
}

// Each frame is flushed, so that no driver can drop it when the next one clears.
class Frames : public Workload {
 public:
  void step(int index) final {
    draw(index);
    glFlush();
  }

 private:
  virtual void draw(int frame) = 0;
};

class Mesh final : public Frames {
 public:
  Mesh(Size surface, int triangles, Submission submission)
      : vertices_(torus_of(triangles)), submission_(submission) {
    set_up_lit_view(surface);
    if (submission != Submission::buffer_object) return;
    GLuint buffer = 0;
    glGenBuffers(1, &buffer);
    glBindBuffer(GL_ARRAY_BUFFER, buffer);
    glBufferData(GL_ARRAY_BUFFER, vertices_.size() * sizeof(MeshVertex), vertices_.data(), GL_STATIC_DRAW);
    glInterleavedArrays(GL_N3F_V3F, 0, nullptr);
  }

 private:
  void draw(int frame) override {
    glClear(GL_COLOR_BUFFER_BIT | GL_DEPTH_BUFFER_BIT | GL_STENCIL_BUFFER_BIT);
    place_torus(frame, 3.6f);
    if (submission_ == Submission::buffer_object)
      glDrawArrays(GL_TRIANGLES, 0, static_cast<GLsizei>(vertices_.size()));
    else
      draw_immediately(vertices_);
  }

  std::vector<MeshVertex> vertices_;
  Submission submission_;
};

class Layers final : public Frames {
 public:
  Layers() {
    examples::Picture picture({1024, 1024});
    const auto wave = [](int at) { return static_cast<uint8_t>(std::abs(at % 510 - 255)); };
    for (int y = 0; y < 1024; ++y)
      for (int x = 0; x < 1024; ++x)
        picture.at(x, y) = {wave(7 * x), wave(5 * y), wave(x ^ y), wave(x + 3 * y)};
    make_texture(picture);
    glEnable(GL_TEXTURE_2D);
    glEnable(GL_BLEND);
    glBlendFunc(GL_SRC_ALPHA, GL_ONE_MINUS_SRC_ALPHA);
    glMatrixMode(GL_PROJECTION);
    glOrtho(-16.0 / 9, 16.0 / 9, -1, 1, -1, 1);
    glMatrixMode(GL_MODELVIEW);
  }

 private:
  void draw(int frame) override {
    glClear(GL_COLOR_BUFFER_BIT | GL_DEPTH_BUFFER_BIT | GL_STENCIL_BUFFER_BIT);
    for (int layer = 0; layer < 4; ++layer) {
      glLoadIdentity();
      glRotatef(frame % 360 + 10 + 23 * layer, 0, 0, 1);
      glColor4f(1, 1, 1, 0.8f);
      draw_square(2.1f, 2);  // It covers the corners at any angle, at about a texel a pixel.
    }
  }
};

class Feedback final : public Frames {
 public:
  explicit Feedback(Size surface) : surface_(surface), vertices_(torus_of(1600)) {
    make_texture(examples::Picture(surface));
    set_up_lit_view(surface);
  }

 private:
  void draw(int frame) override {
    glClear(GL_COLOR_BUFFER_BIT | GL_DEPTH_BUFFER_BIT | GL_STENCIL_BUFFER_BIT);
    glPushAttrib(GL_ENABLE_BIT);
    glDisable(GL_LIGHTING);
    glDisable(GL_DEPTH_TEST);
    glEnable(GL_TEXTURE_2D);
    glLoadIdentity();
    glTranslatef(0, 0, -10);
    glRotatef(1.5f, 0, 0, 1);
    glColor3f(0.95f, 0.9f, 1);
    draw_square(3.1f, 1);
    glPopAttrib();
    place_torus(5 * frame, 16);
    draw_immediately(vertices_);
    glCopyTexSubImage2D(GL_TEXTURE_2D, 0, 0, 0, 0, 0, surface_.width, surface_.height);
  }

  Size surface_;
  std::vector<MeshVertex> vertices_;
};

class GreyTorus final : public Frames {
 public:
  GreyTorus(Size surface, const GreyTorusOptions& options)
      : options_(options), vertices_(torus_of(1600)), picture_(surface) {
    set_up_lit_view(surface, {0.8f, 0.8f, 0.8f, 1});
    glInterleavedArrays(GL_N3F_V3F, 0, vertices_.data());
  }

 private:
  void draw(int frame) override {
    glClear(GL_COLOR_BUFFER_BIT | GL_DEPTH_BUFFER_BIT | GL_STENCIL_BUFFER_BIT);
    place_torus(0, 6);
    if (options_.turns) glRotatef(frame * 3 % 360, 0, 1, 0);
    glDrawArrays(GL_TRIANGLES, 0, static_cast<GLsizei>(vertices_.size()));
    if (options_.is_read)
      glReadPixels(0, 0, picture_.size().width, picture_.size().height, GL_RGBA, GL_UNSIGNED_BYTE,
                   picture_.data());
  }

  void verify(int, Accuracy) const override {
    const examples::Color* pixels = picture_.data();
    const auto lit = std::count_if(pixels, pixels + picture_.size().area(),
                                   [](examples::Color pixel) { return pixel.red > 0; });
    if (options_.is_read && static_cast<size_t>(lit) < picture_.size().area() / 10)
      throw std::runtime_error("the readback shows no torus");
  }

  GreyTorusOptions options_;
  std::vector<MeshVertex> vertices_;
  examples::Picture picture_;
};

}  // namespace

std::unique_ptr<Workload> make_grey_torus_workload(Size surface, const GreyTorusOptions& options) {
  return std::make_unique<GreyTorus>(surface, options);
}
std::unique_ptr<Workload> make_mesh_workload(Size surface, int triangles, Submission submission) {
  return std::make_unique<Mesh>(surface, triangles, submission);
}
std::unique_ptr<Workload> make_layers_workload() { return std::make_unique<Layers>(); }
std::unique_ptr<Workload> make_feedback_workload(Size surface) { return std::make_unique<Feedback>(surface); }

}  // namespace telegl::benchmark
