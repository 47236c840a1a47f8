// Drawing with shaders, alone and beside the fixed-function stages.
#include "shaders.h"

namespace telegl::test {
namespace {

using Shaders = GlTest;
using testing::Each;
using testing::ElementsAre;
using testing::HasSubstr;

void cover_window(float depth = 0) {
  glBegin(GL_TRIANGLE_STRIP);
  for (const int corner : {0, 1, 2, 3}) glVertex3f(corner & 1 ? 32 : 0, corner & 2 ? 32 : 0, -depth);
  glEnd();
}

void bind_one_texel(int unit, Color color) {
  GLuint name = 0;
  glGenTextures(1, &name);
  glActiveTexture(GL_TEXTURE0 + unit);
  glBindTexture(GL_TEXTURE_2D, name);
  define_texture(Image(1, 1, color));
}

TEST_F(Shaders, KnowWhereAFragmentIsAndWhichWayItFaces) {
  use_new_program("void main() { gl_Position = 4.0 * ftransform(); }",
                  "void main() { gl_FragColor = vec4((gl_FragCoord.xy - 0.5) / 255.0, gl_FragCoord.z, "
                  "gl_FrontFacing ? gl_FragCoord.w : 0.0); }");
  cover_window(0.2f);
  EXPECT_EQ(window().at(7, 30), (Color{7, 30, 153, 64}));
  glFrontFace(GL_CW);
  cover_window();
  EXPECT_EQ(window().at(0, 0)[3], 0);
}

TEST_F(Shaders, GiveTheDepthsOfTheFixedFunctionsThroughFtransform) {
  glEnable(GL_DEPTH_TEST);
  glClear(GL_DEPTH_BUFFER_BIT);
  glRotatef(1.1f, 1, 0.3f, 0.2f);
  cover_window(0.1f);
  const Image drawn = window();
  glClear(GL_COLOR_BUFFER_BIT);
  glDepthFunc(GL_EQUAL);
  use_new_program(plain_vertex_shader, "void main() { gl_FragColor = vec4(1); }");
  cover_window(0.1f);
  EXPECT_EQ(drawn.at(9, 9), (Color{255, 255, 255, 255}));
  EXPECT_EQ(window(), drawn);
}

TEST_F(Shaders, ForVerticesFeedFixedFunctionTexturingAndFog) {
  bind_one_texel(1, {200, 100, 0, 255});
  glEnable(GL_TEXTURE_2D);
  glEnable(GL_FOG);
  glFogi(GL_FOG_MODE, GL_LINEAR);
  use_new_program(
      "void main() { gl_Position = ftransform(); gl_FrontColor = vec4(7); gl_BackColor = vec4(0, 1, 0, 1); "
      "gl_FogFragCoord = 0.5; }",
      nullptr);
  glFrontFace(GL_CW);
  cover_window();
  EXPECT_THAT(window().pixels, Each(Color{100, 50, 0, 255}));
  glEnable(GL_VERTEX_PROGRAM_TWO_SIDE);
  cover_window();
  EXPECT_THAT(window().pixels, Each(Color{0, 50, 0, 255}));
}

TEST_F(Shaders, ForFragmentsReadWhatTheFixedFunctionsMake) {
  use_new_program(nullptr,
                  "varying float unwritten; void main() { gl_FragColor = vec4(gl_SecondaryColor.g, "
                  "gl_TexCoord[5].p, gl_FogFragCoord, unwritten); }");
  glSecondaryColor3ub(1, 2, 3);
  glMultiTexCoord3f(GL_TEXTURE5, 0, 0, 0.2f);
  cover_window(0.4f);
  EXPECT_THAT(window().pixels, Each(Color{2, 51, 102, 0}));
}

TEST_F(Shaders, ThatDiscardOrWriteDepthsAreTestedAfterwards) {
  glEnable(GL_DEPTH_TEST);
  glClearDepth(0.5);
  glClear(GL_DEPTH_BUFFER_BIT);
  use_new_program(plain_vertex_shader,
                  "void main() { if (gl_FragCoord.x < 1.0) discard; gl_FragDepth = gl_FragCoord.x / 5.0; }");
  cover_window(0.9f);
  const auto depths = [] {
    std::vector<float> row = window_values<float>(GL_DEPTH_COMPONENT, GL_FLOAT);
    row.resize(4);
    for (float& depth : row) depth = std::round(depth * 10);
    return row;
  };
  EXPECT_THAT(depths(), ElementsAre(5, 3, 5, 5));
  use_new_program(plain_vertex_shader, "void main() { if (gl_FragCoord.x > 3.0) discard; }");
  cover_window(-0.2f);
  EXPECT_THAT(depths(), ElementsAre(4, 3, 4, 5));
}

TEST_F(Shaders, GiveEachDrawBufferAColourOrAllTheSame) {
  GLuint framebuffer = 0, images[3];
  glGenFramebuffers(1, &framebuffer), glBindFramebuffer(GL_FRAMEBUFFER, framebuffer);
  glGenRenderbuffers(3, images);
  for (int i = 0; i < 3; ++i) {
    glBindRenderbuffer(GL_RENDERBUFFER, images[i]);
    glRenderbufferStorage(GL_RENDERBUFFER, i == 1 ? GL_RGBA16 : GL_RGBA8, side, side);
    glFramebufferRenderbuffer(GL_FRAMEBUFFER, GL_COLOR_ATTACHMENT0 + i, GL_RENDERBUFFER, images[i]);
  }
  const GLenum buffers[] = {GL_COLOR_ATTACHMENT2, GL_NONE, GL_COLOR_ATTACHMENT0, GL_COLOR_ATTACHMENT1};
  glDrawBuffers(4, buffers);
  const auto reds = [] {
    std::array<int, 3> found{};
    for (int i = 0; i < 3; ++i) glReadBuffer(GL_COLOR_ATTACHMENT0 + i), found[i] = window().at(5, 5)[0];
    return found;
  };
  use_new_program(nullptr,
                  "void main() { for (int i = 0; i < 4; ++i) gl_FragData[i] = vec4(0.2 * float(i + 1)); }");
  cover_window();
  EXPECT_THAT(reds(), ElementsAre(153, 204, 51));
  use_new_program(nullptr, "void main() { gl_FragColor = vec4(0.4); }");
  cover_window();
  EXPECT_THAT(reds(), Each(102));
}

TEST_F(Shaders, HaveAllTheirSamplersInBothStages) {
  const int count = get_integer(GL_MAX_TEXTURE_IMAGE_UNITS);
  ASSERT_GE(count, 16);
  const GLuint program = use_new_program(
      "uniform sampler2D a[gl_MaxVertexTextureImageUnits]; uniform int count; varying vec4 sum;"
      "void main() { gl_Position = ftransform(); for (int i = 0; i < count; ++i) sum += texture2D(a[i], "
      "vec2(0)); }",
      "uniform sampler2D b[gl_MaxTextureImageUnits]; varying vec4 sum;"
      "void main() { gl_FragColor = sum; for (int i = 0; i < gl_MaxTextureImageUnits; ++i) gl_FragColor += "
      "texture2D(b[i], vec2(0)); }");
  std::vector<GLint> units(size_t{2} * count);
  std::iota(units.begin(), units.end(), 0);
  for (const GLint unit : units) bind_one_texel(unit, unit < count ? Color{1, 0, 0, 0} : Color{0, 2, 0, 0});
  glUniform1iv(glGetUniformLocation(program, "a"), count, units.data());
  glUniform1iv(glGetUniformLocation(program, "b"), count, units.data() + count);
  glUniform1i(glGetUniformLocation(program, "count"), count - 1);
  cover_window();
  EXPECT_THAT(window().at(3, 3), ElementsAre(count - 1, 2 * count, 0, 0));
}

TEST_F(Shaders, FollowATextureThatChangesBetweenDraws) {
  use_new_program(nullptr, "uniform sampler2D s; void main() { gl_FragColor = texture2D(s, vec2(1.5)); }");
  glRecti(0, 0, 1, 1);
  bind_one_texel(0, {1, 2, 3, 4});
  glRecti(1, 0, 2, 1);
  define_texture(Image(1, 1, {5, 6, 7, 8}), 0, 0, GL_LUMINANCE16);
  glRecti(2, 0, 3, 1);
  glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_WRAP_S, GL_CLAMP_TO_BORDER);
  glRecti(3, 0, 4, 1);
  glCopyTexImage2D(GL_TEXTURE_2D, 0, GL_RGBA8, 1, 0, 1, 1, 0);
  glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_WRAP_S, GL_REPEAT);
  glRecti(4, 0, 5, 1);
  EXPECT_THAT(window(5, 1).pixels, ElementsAre(Color{0, 0, 0, 255}, Color{1, 2, 3, 4}, Color{5, 5, 5, 255},
                                               Color{0, 0, 0, 255}, Color{1, 2, 3, 4}));
}

TEST_F(Shaders, SizePointsAndKnowTheirCoordinates) {
  use_new_program("void main() { gl_Position = ftransform(); gl_PointSize = 5.0; }",
                  "void main() { gl_FragColor = vec4(2.0 * gl_PointCoord, 0, 1); }");
  glEnable(GL_VERTEX_PROGRAM_POINT_SIZE);
  glEnable(GL_POINT_SPRITE);
  const auto draw = [] { glBegin(GL_POINTS), glVertex2f(2.5, 2.5), glEnd(); };
  draw();
  EXPECT_EQ(window().at(0, 4), (Color{51, 51, 0, 255}));
  glPointParameteri(GL_POINT_SPRITE_COORD_ORIGIN, GL_LOWER_LEFT);
  draw();
  EXPECT_EQ(window().at(1, 0), (Color{153, 51, 0, 255}));
  EXPECT_EQ(window().at(5, 0), Color{});
}

TEST_F(Shaders, AreClippedByTheirClipVertexOrElseTheirPosition) {
  const GLdouble right_of_eight[] = {1, 0, 0, -8};
  glClipPlane(GL_CLIP_PLANE3, right_of_eight);
  glEnable(GL_CLIP_PLANE3);
  const auto first_column = [](const char* vertex_shader) {
    use_new_program(vertex_shader, "void main() { gl_FragColor = vec4(1); }");
    glClear(GL_COLOR_BUFFER_BIT);
    cover_window();
    return std::ranges::count(window(side, 1).pixels, Color{});
  };
  EXPECT_EQ(first_column(plain_vertex_shader), 8);
  EXPECT_EQ(first_column(
                "void main() { gl_Position = ftransform(); gl_ClipVertex = gl_Vertex - vec4(3, 0, 0, 0); }"),
            11);
}

TEST_F(Shaders, ForVerticesDecideWhatIsFedBack) {
  use_new_program("void main() { gl_Position = vec4(0.5, 0, 0, 1); gl_FrontColor = gl_Vertex; }", nullptr);
  std::array<float, 8> fed{};
  glFeedbackBuffer(fed.size(), GL_3D_COLOR, fed.data());
  glRenderMode(GL_FEEDBACK);
  glBegin(GL_POINTS), glVertex3f(0.25, 0.5, 7), glEnd();
  EXPECT_EQ(glRenderMode(GL_RENDER), 8);
  EXPECT_THAT(fed, ElementsAre(GL_POINT_TOKEN, 24, 16, 0.5, 0.25, 0.5, 1, 1));
}

TEST_F(Shaders, SeeAMatrixThatChangedBeforeARasterPosition) {
  use_new_program(plain_vertex_shader, "void main() { gl_FragColor = vec4(1); }");
  glRecti(0, 0, 1, 1);
  glTranslatef(2, 0, 0);
  glRasterPos2i(0, 0);
  glRecti(0, 0, 1, 1);
  EXPECT_EQ(window().at(2, 0), (Color{255, 255, 255, 255}));
}

TEST_F(Shaders, ForFragmentsTakePixelRectanglesAndBitmaps) {
  use_new_program(nullptr, "void main() { gl_FragColor = gl_Color.abgr; }");
  Image picture = Image::noise(13, 9);
  draw_image(picture, 3, 1);
  for (Color& pixel : picture.pixels) std::ranges::reverse(pixel);
  EXPECT_EQ(window().crop(3, 1, 13, 9), picture);

  const GLubyte one_bit = 0x80;
  glColor4ub(1, 2, 3, 4);
  glRasterPos2i(0, 0);
  glBitmap(1, 1, 0, 0, 0, 0, &one_bit);
  EXPECT_EQ(window().at(0, 0), (Color{4, 3, 2, 1}));
}

TEST_F(Shaders, InterpolateACentroidVaryingWithinItsPrimitive) {
  GLuint framebuffer = 0, image = 0;
  glGenFramebuffers(1, &framebuffer), glBindFramebuffer(GL_DRAW_FRAMEBUFFER, framebuffer);
  glGenRenderbuffers(1, &image), glBindRenderbuffer(GL_RENDERBUFFER, image);
  glRenderbufferStorageMultisample(GL_RENDERBUFFER, 4, GL_RGBA8, side, side);
  glFramebufferRenderbuffer(GL_DRAW_FRAMEBUFFER, GL_COLOR_ATTACHMENT0, GL_RENDERBUFFER, image);
  use_new_program(
      "#version 120\nvarying float x; centroid varying float c; void main() { gl_Position = ftransform(); x "
      "= c = gl_Vertex.x; }",
      "#version 120\nvarying float x; centroid varying float c; void main() { gl_FragColor = vec4(x < 2.7, c "
      "< 2.7, 0, 1); }");
  glRectf(2.7f, 0, 9, 9);
  glBindFramebuffer(GL_READ_FRAMEBUFFER, framebuffer), glBindFramebuffer(GL_DRAW_FRAMEBUFFER, 0);
  glBlitFramebuffer(0, 0, side, side, 0, 0, side, side, GL_COLOR_BUFFER_BIT, GL_NEAREST);
  glBindFramebuffer(GL_FRAMEBUFFER, 0);
  EXPECT_EQ(window().at(2, 3), (Color{64, 0, 0, 64}));
}

TEST_F(Shaders, LeaveAnEndlessLoopAndSaySo) {
  use_new_program(
      nullptr,
      "uniform float end; void main() { int n; while (end == 0.0) ++n; gl_FragColor = vec4(n > 1048576); }");
  glEnable(GL_DEBUG_OUTPUT);
  glRecti(0, 0, 1, 1);
  EXPECT_EQ(window().at(0, 0), (Color{255, 255, 255, 255}));
  glFinish();
  EXPECT_THAT(debug_messages(), ElementsAre(HasSubstr("loop was ended after at least 1048576 iterations")));
}

TEST_F(Shaders, ThatArePastALimitOfTheRenderCoreDrawNothingAndSaySo) {
  std::string source = "vec4 f0() { return gl_Color; }";
  for (int i = 1; i <= 100; ++i) {
    source.append("vec4 f")
        .append(std::to_string(i))
        .append("() { return f")
        .append(std::to_string(i - 1))
        .append("()");
    for (int term = 0; term < 30; ++term) source += " + 1.0";
    source += "; }";
  }
  use_new_program(nullptr, (source + "void main() { gl_FragColor = f100(); }").c_str());
  glEnable(GL_DEBUG_OUTPUT);
  cover_window();
  EXPECT_THAT(window().pixels, Each(Color{}));
  glFinish();
  EXPECT_THAT(debug_messages(),
              ElementsAre(HasSubstr("draws nothing: with its calls inlined, the fragment shader is nested")));
}

}  // namespace
}  // namespace telegl::test
