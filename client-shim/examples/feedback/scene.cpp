#include "client-shim/examples/feedback/scene.h"

#include <GL/gl.h>

#include <cmath>

namespace telegl::examples {
namespace {

constexpr Size texture_size{1024, 512};  // The powers of two that hold a frame.
constexpr double aspect = static_cast<double>(FeedbackScene::size.width) / FeedbackScene::size.height;

std::array<float, 4> rainbow(float phase) {
  const auto wave = [&](float shift) { return 0.55f + 0.45f * std::cos(phase + shift); };
  return {wave(0), wave(2.1f), wave(4.2f), 1};
}

}  // namespace

FeedbackScene::FeedbackScene() {
  const Picture black(texture_size);
  glTexImage2D(GL_TEXTURE_2D, 0, GL_RGB8, texture_size.width, texture_size.height, 0, GL_RGBA,
               GL_UNSIGNED_BYTE, black.data());
  glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MIN_FILTER, GL_LINEAR);

  constexpr float light[] = {-0.4f, 0.8f, 1, 0}, white[] = {1, 1, 1, 1}, glow[] = {0.45f, 0.45f, 0.45f, 1};
  glLightfv(GL_LIGHT0, GL_POSITION, light);
  glLightModelfv(GL_LIGHT_MODEL_AMBIENT, glow);
  glMaterialfv(GL_FRONT, GL_SPECULAR, white);
  glMaterialf(GL_FRONT, GL_SHININESS, 50);
  for (const GLenum capability : {GL_LIGHT0, GL_COLOR_MATERIAL, GL_NORMALIZE, GL_CULL_FACE})
    glEnable(capability);
  glInterleavedArrays(GL_N3F_V3F, 0, ring_.data());

  glViewport(0, 0, size.width, size.height);
  glMatrixMode(GL_PROJECTION);
  glFrustum(-0.25 * aspect, 0.25 * aspect, -0.25, 0.25, 1, 20);
  glMatrixMode(GL_MODELVIEW);
}

void FeedbackScene::draw(int frame) const {
  const float seconds = static_cast<float>(frame) / 60;
  glClear(GL_COLOR_BUFFER_BIT | GL_DEPTH_BUFFER_BIT);
  draw_last_frame(seconds);
  draw_rings(seconds);
  glCopyTexSubImage2D(GL_TEXTURE_2D, 0, 0, 0, 0, 0, size.width, size.height);
}

void FeedbackScene::draw_last_frame(float seconds) const {
  glPushAttrib(GL_ENABLE_BIT);
  glEnable(GL_TEXTURE_2D);
  glLoadIdentity();
  glTranslatef(0, 0, -3.8f);  // At 4 it would just fill the window.
  glRotatef(3 * std::sin(0.4f * seconds), 0, 0, 1);
  glColor3f(0.93f, 0.92f, 0.97f);
  glBegin(GL_QUADS);
  for (const auto& [s, t] : {std::pair{0.0, 0.0}, {1, 0}, {1, 1}, {0, 1}}) {
    glTexCoord2d(s * size.width / texture_size.width, t * size.height / texture_size.height);
    glVertex2d((2 * s - 1) * aspect, 2 * t - 1);
  }
  glEnd();
  glPopAttrib();
}

void FeedbackScene::draw_rings(float seconds) const {
  glPushAttrib(GL_ENABLE_BIT);
  glEnable(GL_LIGHTING);
  glEnable(GL_DEPTH_TEST);
  glLoadIdentity();
  glTranslatef(0, 0, -8);
  for (int ring = 0; ring < 3; ++ring) {  // Each turns within the one before, like a gimbal.
    glRotatef((40 + 25 * ring) * seconds, ring % 2, 1 - ring % 2, 0.3f);
    glColor4fv(rainbow(5 * seconds + 2 * ring).data());
    glDrawArrays(GL_TRIANGLES, 0, static_cast<GLsizei>(ring_.size()));
    glScalef(0.72f, 0.72f, 0.72f);
  }
  glPopAttrib();
}

}  // namespace telegl::examples
