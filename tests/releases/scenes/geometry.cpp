// Scenes of what happens to vertices.
#include <cmath>

#include "scenes.h"

namespace telegl::scenes {
namespace {

// Eight vertices that suit `mode`: round an octagon, or from side to side for a strip.
void octagon(GLenum mode) {
  constexpr int zigzag[] = {0, 7, 1, 6, 2, 5, 3, 4};
  glBegin(mode);
  for (int i = 0; i < 8; ++i) {
    const int corner = mode == GL_TRIANGLE_STRIP || mode == GL_QUAD_STRIP ? zigzag[i] : i;
    glColor3ub(i % 2 * 200 + 55, i / 2 % 2 * 200 + 55, i / 4 * 200 + 55);
    glEdgeFlag(i != 2);
    glVertex3f(0.8F * std::cos(0.2F + 0.785F * corner), 0.8F * std::sin(0.2F + 0.785F * corner), -0.1F * i);
  }
  glEnd();
}

void lit_cell(const std::function<void()>& adjust) {
  cell([&] {
    glEnable(GL_LIGHTING);
    glEnable(GL_LIGHT0);
    glLightfv(GL_LIGHT0, GL_POSITION, floats({1, 1, 2, 1}));
    glMaterialfv(GL_FRONT, GL_DIFFUSE, floats({0.8F, 0.4F, 0.2F, 0.7F}));
    glMaterialfv(GL_FRONT, GL_SPECULAR, floats({0.5F, 0.7F, 0.9F, 1}));
    glMaterialf(GL_FRONT, GL_SHININESS, 9);
    adjust();
    sphere();
  });
}

}  // namespace

void primitives() {
  for (GLenum mode = GL_POINTS; mode <= GL_POLYGON; ++mode) {
    for (const GLenum shading : {GL_SMOOTH, GL_FLAT}) {
      cell([&] {
        glShadeModel(shading);
        octagon(mode);
      });
    }
  }
  for (const GLenum mode : {GL_POINT, GL_LINE}) {
    cell([&] {
      glPolygonMode(GL_FRONT, mode);
      octagon(GL_POLYGON);
    });
  }
  for (const GLenum winding : {GL_CW, GL_CCW}) {
    cell([&] {
      glEnable(GL_CULL_FACE);
      glCullFace(GL_FRONT);
      glFrontFace(winding);
      triangle();
      glRectf(0.5F, 0.2F, 0.1F, 0.9F);
    });
  }
  cell([] {
    glPolygonStipple(pattern(8, 4).data());
    glEnable(GL_POLYGON_STIPPLE);
    triangle();
  });
  cell([] {
    glHint(GL_POLYGON_SMOOTH_HINT, GL_NICEST);
    glEnable(GL_POLYGON_SMOOTH);
    octagon(GL_TRIANGLES);
  });
}

void points_and_lines() {
  for (const bool is_smooth : {false, true}) {
    for (const float size : {1.0F, 2.0F, 4.6F}) {
      cell([&] {
        if (is_smooth) glEnable(GL_POINT_SMOOTH);
        glPointSize(size);
        octagon(GL_POINTS);
      });
      cell([&] {
        if (is_smooth) glEnable(GL_LINE_SMOOTH);
        glLineWidth(size);
        octagon(GL_LINE_LOOP);
      });
    }
  }
  for (const GLenum mode : {GL_LINES, GL_LINE_STRIP}) {
    cell([&] {
      glLineStipple(2, 0x3A6D);
      glEnable(GL_LINE_STIPPLE);
      octagon(mode);
    });
  }
  cell([] {
    glPointSize(9);
    glPointParameterfv(GL_POINT_DISTANCE_ATTENUATION, floats({0.2F, 0, 9}));
    glPointParameterf(GL_POINT_SIZE_MAX, 3);
    octagon(GL_POINTS);
  });
  cell([] {
    glPointParameteriv(GL_POINT_DISTANCE_ATTENUATION, integers({1, 8, 0}));
    glPointParameteri(GL_POINT_SIZE_MIN, 4);
    octagon(GL_POINTS);
  });
  cell([] {
    use_pattern();
    glEnable(GL_POINT_SPRITE);
    glTexEnvi(GL_POINT_SPRITE, GL_COORD_REPLACE, GL_TRUE);
    glPointSize(8);
    octagon(GL_POINTS);
  });
  cell([] {
    use_pattern();
    glLineWidth(3);
    glPolygonMode(GL_FRONT_AND_BACK, GL_LINE);
    receding_plane();
  });
}

void transformations() {
  static constexpr GLfloat shear[] = {0.6F, 0.2F, 0, 0, -0.1F, 0.7F, 0, 0.2F, 0, 0, 1, 0, 0.1F, 0, 0, 1};
  static constexpr GLdouble turn[] = {0, 0.8, 0, 0.1, -0.7, 0, 0, 0, 0, 0, 1, 0, 0, 0.2, 0, 1};
  const std::function<void()> changes[] = {
      [] { glLoadMatrixf(shear), glMultMatrixd(turn); },
      [] { glLoadMatrixd(turn), glMultMatrixf(shear); },
      [] { glLoadTransposeMatrixf(shear), glMultTransposeMatrixd(turn); },
      [] { glLoadTransposeMatrixd(turn), glMultTransposeMatrixf(shear); },
      [] { glOrtho(-2, 1, -1, 3, -1, 2); },
      [] { glScalef(1.7F, 2.4F, 2), glRotatef(25, 0.2F, 0.3F, 1); },
      [] { glDepthRange(0.7, 0.2); },
      [] { glPushMatrix(), glScalef(0.4F, -1, 1), triangle(), glPopMatrix(); },
      [] {
        glClipPlane(GL_CLIP_PLANE3, doubles({1, -0.6, 0.2, 0.3})), glEnable(GL_CLIP_PLANE3);
      },
  };
  glEnable(GL_DEPTH_TEST);
  for (const auto& change : changes) {
    cell([&] {
      change();
      triangle();
    });
  }
  cell(receding_plane);
  read_pixels(GL_DEPTH_COMPONENT, GL_UNSIGNED_SHORT);
}

void lighting() {
  lit_cell([] {});
  lit_cell([] { glLightiv(GL_LIGHT0, GL_POSITION, integers({-1, 0, 1, 0})); });
  lit_cell([] {
    glLightfv(GL_LIGHT0, GL_SPOT_DIRECTION, floats({-1, -1, -1.6F}));
    glLighti(GL_LIGHT0, GL_SPOT_CUTOFF, 20);
    glLightf(GL_LIGHT0, GL_SPOT_EXPONENT, 12);
  });
  lit_cell([] {
    glLightf(GL_LIGHT0, GL_LINEAR_ATTENUATION, 0.2F);
    glLightf(GL_LIGHT0, GL_QUADRATIC_ATTENUATION, 0.1F);
    glLightModelf(GL_LIGHT_MODEL_LOCAL_VIEWER, 1);
  });
  lit_cell([] {
    glEnable(GL_LIGHT7);
    glLightfv(GL_LIGHT7, GL_DIFFUSE, floats({0, 1, 1, 1}));
    glLightfv(GL_LIGHT7, GL_AMBIENT, floats({0.9F, 0, 0, 1}));
    glLightfv(GL_LIGHT7, GL_POSITION, floats({-2, -1, 0.5F, 0}));
  });
  lit_cell([] {
    glLightModelfv(GL_LIGHT_MODEL_AMBIENT, floats({0, 1, 0.5F, 1}));
    glMaterialiv(GL_FRONT, GL_EMISSION, integers({0, 0, 1 << 30, 0}));
    glMateriali(GL_FRONT, GL_SHININESS, 40);
  });
  lit_cell([] {
    glLightModeli(GL_LIGHT_MODEL_TWO_SIDE, GL_TRUE);
    glMaterialfv(GL_BACK, GL_AMBIENT_AND_DIFFUSE, floats({0.1F, 0.9F, 0.3F, 1}));
    glCullFace(GL_FRONT);
  });
  lit_cell([] {
    glColorMaterial(GL_FRONT, GL_DIFFUSE);
    glEnable(GL_COLOR_MATERIAL);
    glColor3f(0.2F, 0.9F, 0.9F);
  });
  for (const GLenum correction : {GL_NORMALIZE, GL_RESCALE_NORMAL}) {
    lit_cell([&] {
      glEnable(correction);
      glScalef(0.6F, 0.8F, 0.5F);
    });
  }
  lit_cell([] {
    use_pattern();
    glLightModeliv(GL_LIGHT_MODEL_COLOR_CONTROL, integers({GL_SEPARATE_SPECULAR_COLOR}));
  });
  lit_cell([] { glShadeModel(GL_FLAT); });
}

void evaluators() {
  static constexpr GLfloat net[] = {-0.8F, -0.8F, 0, 0,    -0.2F, 1,    0.9F, -0.7F, 0,
                                    -0.7F, 0.6F,  0, 0.1F, 1.1F,  0.5F, 0.7F, 0.4F,  -0.6F};
  glMap1f(GL_MAP1_VERTEX_3, 0, 1, 3, 6, net);
  glMap1d(GL_MAP1_COLOR_4, 0, 1, 4, 2, doubles({1, 0, 0, 1, 0, 1, 1, 1}));
  glMap2f(GL_MAP2_VERTEX_3, 0, 1, 3, 3, 0, 1, 9, 2, net);
  for (const GLenum map : {GL_MAP1_VERTEX_3, GL_MAP1_COLOR_4, GL_MAP2_VERTEX_3, GL_AUTO_NORMAL})
    glEnable(map);
  glMapGrid1f(12, 0, 1);
  glMapGrid2f(4, 0, 1, 3, 0, 1);
  cell([] { glEvalMesh1(GL_LINE, 0, 12); });
  cell([] { glEvalMesh2(GL_LINE, 0, 4, 1, 3); });
  cell([] {
    glEnable(GL_LIGHTING);
    glEnable(GL_LIGHT0);
    glEvalMesh2(GL_FILL, 0, 4, 0, 3);
  });
  cell([] {
    glBegin(GL_LINE_LOOP);
    glEvalCoord1f(0.1F);
    glEvalCoord2f(0.9F, 0.2F);
    glEvalPoint1(11);
    glEvalPoint2(1, 3);
    glEnd();
  });
}

void selection_and_feedback() {
  std::array<GLuint, 64> hits{};
  for (const GLsizei capacity : {64, 3}) {
    glSelectBuffer(capacity, hits.data());
    glRenderMode(GL_SELECT);
    glInitNames();
    glPushName(7);
    triangle();
    glPushName(8);
    glRectf(2, 2, 3, 3);
    glLoadName(9);
    square();
    glPopName();
    glRasterPos3f(0, 0, 0.5F);
    glRenderMode(GL_RENDER);
  }
  std::array<GLfloat, 512> values{};
  for (const GLenum type : {GL_2D, GL_3D_COLOR, GL_4D_COLOR_TEXTURE}) {
    glFeedbackBuffer(values.size(), type, values.data());
    glRenderMode(GL_FEEDBACK);
    triangle();
    glPassThrough(42.5F);
    octagon(GL_LINES);
    octagon(GL_POINTS);
    glBitmap(8, 1, 0, 0, 1, 1, pattern(1, 1).data());
    glCopyPixels(0, 0, 1, 1, GL_COLOR);
    glRenderMode(GL_RENDER);
  }
  cell(triangle);
}

}  // namespace telegl::scenes
