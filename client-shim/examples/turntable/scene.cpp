#include "client-shim/examples/turntable/scene.h"

#include "client-shim/examples/toolkit/torus.h"

namespace telegl::examples {

TurntableScene::TurntableScene() : ring_(glGenLists(1)) {
  const std::vector<MeshVertex> vertices = make_torus(0.28f, 160, 48);
  glInterleavedArrays(GL_N3F_V3F, 0, vertices.data());
  glNewList(ring_, GL_COMPILE);
  glDrawArrays(GL_TRIANGLES, 0, static_cast<GLsizei>(vertices.size()));
  glEndList();

  constexpr float white[] = {1, 1, 1, 1};
  glMaterialfv(GL_FRONT, GL_SPECULAR, white);
  glMaterialf(GL_FRONT, GL_SHININESS, 60);
  for (const GLenum capability : {GL_LIGHT0, GL_COLOR_MATERIAL, GL_DEPTH_TEST}) glEnable(capability);
  glBlendFunc(GL_SRC_ALPHA, GL_ONE_MINUS_SRC_ALPHA);
  glClearColor(0.06f, 0.07f, 0.1f, 1);
  glMatrixMode(GL_PROJECTION);
  glFrustum(-0.64, 0.64, -0.36, 0.36, 1, 30);
  glMatrixMode(GL_MODELVIEW);
}

void TurntableScene::draw(int frame) const {
  glClear(GL_COLOR_BUFFER_BIT | GL_DEPTH_BUFFER_BIT);
  glLoadIdentity();
  glTranslatef(0, -0.7f, -7.5f);
  glRotatef(15, 1, 0, 0);

  glPushMatrix();
  glScalef(1, -1, 1);
  draw_rings(frame);
  glPopMatrix();

  glEnable(GL_BLEND);
  glPushMatrix();
  glRotatef(90, 1, 0, 0);
  glColor4f(0.12f, 0.14f, 0.2f, 0.75f);
  glRectf(-30, -8, 30, 8);
  glPopMatrix();
  glDisable(GL_BLEND);

  draw_rings(frame);
}

void TurntableScene::draw_rings(int frame) const {
  constexpr float light[] = {0.4f, 0.8f, 0.6f, 0};
  constexpr float colors[][3] = {{0.9f, 0.3f, 0.2f}, {0.95f, 0.75f, 0.25f}, {0.2f, 0.55f, 0.9f}};
  const float angle = 360.f * (frame % frames_a_turn) / frames_a_turn;
  glLightfv(GL_LIGHT0, GL_POSITION, light);
  glEnable(GL_LIGHTING);
  for (int ring = 0; ring < 3; ++ring) {
    glPushMatrix();
    glTranslatef(0, 1.3f, 0);
    glRotatef(angle, 0, 1, 0);
    glRotatef(angle + 90 * ring, 1, 0, 0);
    glTranslatef(1.4f * (ring - 1), 0, 0);
    glColor3fv(colors[ring]);
    glCallList(ring_);
    glPopMatrix();
  }
  glDisable(GL_LIGHTING);
}

}  // namespace telegl::examples
