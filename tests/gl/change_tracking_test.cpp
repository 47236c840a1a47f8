// A draw sees every change of state before it, although only the groups that changed are taken anew.
#include <functional>

#include "fixture.h"

namespace telegl::test {
namespace {

class ChangeTracking : public GlTest {
 protected:
  static constexpr int cell = 8, cells = 32, extent = cell * cells;
  using Change = std::function<void()>;

  int below(int count) { return static_cast<int>(random_() % count); }
  float fraction() { return static_cast<float>(below(256)) / 255; }
  GLenum among(std::initializer_list<GLenum> names) {
    return names.begin()[below(static_cast<int>(names.size()))];
  }
  GLint value_among(std::initializer_list<GLenum> names) { return static_cast<GLint>(among(names)); }
  const float* color() {
    for (float& channel : color_) channel = fraction();
    return color_.data();
  }
  void toggle(std::initializer_list<GLenum> names, int one_in) {
    const GLenum name = among(names);
    below(one_in) == 0 ? glEnable(name) : glDisable(name);
  }

  std::vector<Change> vertex_changes() {
    const auto in_matrix = [this](GLenum mode) {
      return [this, mode] { glMatrixMode(mode), glLoadIdentity(), glRotatef(fraction() * 90, 0, 0, 1); };
    };
    return {
        in_matrix(GL_MODELVIEW),
        in_matrix(GL_TEXTURE),
        [this] {
          toggle({GL_LIGHTING, GL_LIGHT0, GL_COLOR_MATERIAL, GL_NORMALIZE, GL_RESCALE_NORMAL}, 2);
        },
        [this] {
          toggle({GL_CLIP_PLANE0, GL_TEXTURE_GEN_S, GL_TEXTURE_GEN_T}, 3);
        },
        [this] {
          glClipPlane(GL_CLIP_PLANE0, std::array<double, 4>{1, fraction(), 0, 0.3}.data());
        },
        [this] {
          glShadeModel(among({GL_FLAT, GL_SMOOTH}));
        },
        [this] {
          glColorMaterial(GL_FRONT_AND_BACK, among({GL_EMISSION, GL_DIFFUSE}));
        },
        [this] {
          glLightfv(GL_LIGHT0, among({GL_DIFFUSE, GL_SPECULAR, GL_POSITION}), color());
        },
        [this] {
          glMaterialfv(GL_FRONT_AND_BACK, among({GL_AMBIENT, GL_SPECULAR}), color());
        },
        [this] { glLightModeli(GL_LIGHT_MODEL_TWO_SIDE, below(2)); },
        [this] {
          glLightModeli(GL_LIGHT_MODEL_COLOR_CONTROL,
                        value_among({GL_SINGLE_COLOR, GL_SEPARATE_SPECULAR_COLOR}));
        },
        [this] {
          glTexGeni(GL_S, GL_TEXTURE_GEN_MODE, value_among({GL_OBJECT_LINEAR, GL_SPHERE_MAP}));
        },
        [this] { glSecondaryColor3fv(color()); },
    };
  }

  std::vector<Change> raster_changes() {
    return {
        [this] {
          toggle({GL_CULL_FACE, GL_POLYGON_STIPPLE, GL_POLYGON_SMOOTH, GL_POLYGON_OFFSET_FILL}, 4);
        },
        [this] {
          toggle({GL_LINE_STIPPLE, GL_LINE_SMOOTH, GL_POINT_SMOOTH, GL_POINT_SPRITE}, 2);
        },
        [this] { toggle({GL_SCISSOR_TEST}, 4); },
        [this] { glScissor(below(extent / 2), 0, extent / 2, extent); },
        [this] { glDepthRange(fraction(), fraction()); },
        [this] { glPointSize(1 + 4 * fraction()); },
        [this] { glLineWidth(1 + 2 * fraction()); },
        [this] { glLineStipple(1, static_cast<GLushort>(random_())); },
        [this] {
          glFrontFace(among({GL_CW, GL_CCW}));
        },
        [this] {
          glCullFace(among({GL_FRONT, GL_BACK}));
        },
        [this] {
          glPolygonMode(GL_FRONT_AND_BACK, among({GL_FILL, GL_FILL, GL_FILL, GL_LINE}));
        },
        [this] { glPolygonOffset(0, 1e5f * fraction()); },
        [this] { glPolygonStipple(Image::noise(32, 1, random_()).pixels[0].data()); },
        [this] { glTexEnvi(GL_POINT_SPRITE, GL_COORD_REPLACE, below(2)); },
    };
  }

  std::vector<Change> shading_changes() {
    return {
        [this] { toggle({GL_TEXTURE_2D}, 1 + below(2)); },
        [this] {
          toggle({GL_FOG, GL_COLOR_SUM}, 3);
        },
        [this] {
          glActiveTexture(among({GL_TEXTURE0, GL_TEXTURE1}));
        },
        [this] { glBindTexture(GL_TEXTURE_2D, below(3)); },
        [this] {
          define_texture(Image::noise(4, 4, random_()), 0, 0, value_among({GL_RGBA8, GL_RGB8, GL_ALPHA8}));
        },
        [this] {
          glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MIN_FILTER, value_among({GL_NEAREST, GL_LINEAR}));
        },
        [this] {
          glTexEnvi(GL_TEXTURE_ENV, GL_TEXTURE_ENV_MODE, value_among({GL_MODULATE, GL_REPLACE, GL_BLEND}));
        },
        [this] { glTexEnvfv(GL_TEXTURE_ENV, GL_TEXTURE_ENV_COLOR, color()); },
        [this] {
          glFogfv(among({GL_FOG_COLOR, GL_FOG_DENSITY}), color());
        },
        [this] {
          glFogi(GL_FOG_COORD_SRC, value_among({GL_FOG_COORD, GL_FRAGMENT_DEPTH}));
        },
    };
  }

  std::vector<Change> output_changes() {
    return {
        [this] {
          toggle({GL_DEPTH_TEST, GL_STENCIL_TEST, GL_BLEND}, 2);
        },
        [this] {
          toggle({GL_ALPHA_TEST, GL_COLOR_LOGIC_OP}, 4);
        },
        [this] {
          glAlphaFunc(among({GL_GREATER, GL_LESS, GL_ALWAYS}), fraction());
        },
        [this] {
          glDepthFunc(among({GL_LESS, GL_LEQUAL, GL_NOTEQUAL}));
        },
        [this] { glDepthMask(below(2)); },
        [this] {
          glStencilFunc(among({GL_ALWAYS, GL_NOTEQUAL}), below(3), 3);
        },
        [this] {
          glStencilOp(GL_INVERT, GL_KEEP, among({GL_INCR, GL_REPLACE}));
        },
        [this] { glStencilMask(below(4)); },
        [this] {
          glBlendFunc(among({GL_SRC_ALPHA, GL_CONSTANT_COLOR}), among({GL_ONE, GL_ONE_MINUS_SRC_ALPHA}));
        },
        [this] {
          glBlendEquation(among({GL_FUNC_ADD, GL_FUNC_SUBTRACT}));
        },
        [this] { glBlendColor(fraction(), 0.5, 1, 1); },
        [this] {
          glLogicOp(among({GL_XOR, GL_COPY_INVERTED}));
        },
        [this] {
          std::apply(glColorMask, below(4) == 0 ? std::tuple(0, 0, 0, 0) : std::tuple(1, below(2), 1, 1));
        },
    };
  }

  void draw_cell() {
    glBegin(among({GL_TRIANGLES, GL_TRIANGLES, GL_LINE_LOOP, GL_POINTS}));
    for (const auto& [x, y] : {std::pair(-0.7f, -0.7f), {0.7f, -0.6f}, {0.f, 0.7f}}) {
      glColor4fv(color()), glTexCoord2fv(color()), glMultiTexCoord2fv(GL_TEXTURE1, color());
      glNormal3fv(color()), glVertex3f(x, y, fraction() - 0.5f);
    }
    glEnd();
  }

  // Two draws to a cell, with one change between them. glPopAttrib marks every group as changed.
  auto draw_sheet(unsigned seed, bool marks_everything) {
    open_window(extent, extent);
    glMatrixMode(GL_PROJECTION), glLoadIdentity();
    glClear(GL_COLOR_BUFFER_BIT | GL_DEPTH_BUFFER_BIT | GL_STENCIL_BUFFER_BIT);
    random_.seed(seed);
    std::vector<Change> changes;
    for (const auto& group : {vertex_changes(), raster_changes(), shading_changes(), output_changes()})
      changes.insert(changes.end(), group.begin(), group.end());
    for (int step = 0; step < 2 * cells * cells; ++step) {
      step % 2 == 0 ? glViewport(step / 2 % cells * cell, step / 2 / cells * cell, cell, cell)
                    : changes[below(static_cast<int>(changes.size()))]();
      if (marks_everything) glPushAttrib(GL_HINT_BIT), glPopAttrib();
      draw_cell();
    }
    std::vector<uint32_t> depths_and_stencils(size_t{extent} * extent);
    glReadPixels(0, 0, extent, extent, GL_DEPTH_STENCIL, GL_UNSIGNED_INT_24_8, depths_and_stencils.data());
    return std::pair(window(extent, extent).pixels, depths_and_stencils);
  }

 private:
  std::mt19937 random_;
  std::array<float, 4> color_{};
};

TEST_F(ChangeTracking, RandomChangesDrawTheSameAsWhenEverythingIsTakenAnew) {
  for (unsigned seed = 1; seed <= 20; ++seed) {
    const auto expected = draw_sheet(seed, true);
    ASSERT_GT(std::ranges::count_if(expected.first, [](Color color) { return color != Color{}; }), 1000);
    ASSERT_TRUE(draw_sheet(seed, false) == expected) << "seed " << seed;
  }
}

}  // namespace
}  // namespace telegl::test
