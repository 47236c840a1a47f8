// What GLSL 1.30 to 3.30 and GLSL ES 3.00 add to the language, and to linking.
#include "sources.h"

namespace telegl::glsl {
namespace {

using testing::HasSubstr;

const std::string empty_main = " void main() {}";
const std::string of_points = "layout(points) in; layout(points, max_vertices = 1) out; ";

TEST(Version3, RefusesBadStatements) {
  const std::pair<const char*, const char*> cases[] = {
      {"u + i;", "'+' cannot take uint and int"},
      {"i << ivec2(1);", "'<<' cannot take int and ivec2"},
      {"1.0 % 2;", "'%' cannot take float and int"},
      {"~true;", "'~' cannot take bool"},
      {"switch (1.0) {}", "what a switch tests must be int, not float"},
      {"switch (i) { i++; }", "expected 'case' or 'default'"},
      {"switch (i) { case 1: }", "a statement after the last label"},
      {"switch (i) { case 1: case 2 - 1: ; }", "already has this label"},
      {"switch (u) { case 1: ; }", "a label must be uint, not int"},
      {"switch (i) { case i: ; }", "must be a constant expression"},
      {"switch (i) { default: { case 1: ; } }", "'case' is not directly within a switch"},
      {"switch (i) { default: continue; }", "'continue' is not within a loop"},
      {"texture(s[i], vec2(0));", "an index into samplers must be a constant expression"},
      {"textureOffset(s[0], vec2(0), ivec2(i));", "the offset of textureOffset must be a constant"},
      {"b[i].m;", "an index into uniform blocks must be a constant"},
      {"b[2].m;", "the index 2 is outside b"},
      {"b[0].m = 1.0;", "'B.m' is read-only"},
      {"b[0];", "a member of the block B"},
      {"gl_ModelViewMatrix;", "is not declared"},
  };
  for (const auto& [statement, reason] : cases)
    EXPECT_THAT(
        fragment(fmt::format(
                     "uniform sampler2D s[2]; uniform B {{ float m; }} b[2]; void f(int i, uint u) {{ {} }}",
                     statement),
                 330),
        FailsWith(reason));
}

TEST(Version3, RefusesBadDeclarations) {
  const std::pair<Source, const char*> cases[] = {
      {fragment("in int i;", 130), "holds integers, so it must be flat"},
      {vertex("out ivec2 i;", 300), "holds integers, so it must be flat"},
      {vertex("out bool b;", 330), "a varying cannot be bool"},
      {vertex("flat in float f;", 330), "an attribute is not interpolated"},
      {vertex("in float f[2];", 140), "an attribute cannot be float[2]"},
      {fragment("out mat2 m;", 330), "cannot be mat2"},
      {vertex("layout(location = 1) in float f;", 150), "GLSL 1.50 has no layout(location)"},
      {vertex("layout(location = 1) out float f;", 330), "layout(location) is not for a varying"},
      {fragment("layout(index = 1) out float f;", 330), "an index needs"},
      {vertex("layout(STD140) uniform B { float f; };", 300), "has no layout(STD140)"},
      {vertex("uniform B { sampler2D s; };", 140), "cannot be sampler2D"},
      {vertex("uniform B { float f; }; float B;", 140), "'B' is already declared"},
      {vertex("in B { float f; };", 150), "a vertex shader has no 'in' blocks"},
      {vertex("out gl_PerVertex { vec4 gl_Position; }; void f() { gl_PointSize = 1.0; }", 150),
       "is not in the redeclaration"},
      {vertex("out float gl_ClipDistance[9];", 130), "may have 8 elements"},
      {fragment("vec4 p = gl_FragCoord; in vec4 gl_FragCoord;", 150), "before it is used"},
      {geometry("in float f;"), "so it must be an array"},
      {geometry("in float f[2]; layout(triangles) in;"), "the shader's input has 3 vertices"},
      {geometry("void f() { gl_in[2].gl_Position; } layout(lines) in;"), "has been indexed with 2"},
      {geometry("layout(lines) out;"), "'lines' is not an output primitive"},
      {geometry("layout(max_vertices = 257) out;"), "max_vertices may be 256"},
      {vertex("attribute float f;", 300), "'attribute' is a reserved word"},
      {vertex("float sin(int i);", 300), "sin(int) is built in"},
      {vertex("uniform sampler3D s;", 300), "needs a precision"},
      {vertex("uint u;", 120), "expected a type"},
  };
  for (const auto& [source, reason] : cases) EXPECT_THAT(source, FailsWith(reason));
}

TEST(Version3, IsOnlyForTheContextsThatHaveIt) {
  const auto log_of = [](const char* text, const Environment& environment) {
    return compile(text, Stage::vertex, environment).log;
  };
  EXPECT_THAT(log_of("#version 130", {}), HasSubstr("only 110 and 120"));
  EXPECT_THAT(log_of("#extension GL_ARB_uniform_buffer_object : require", {}), HasSubstr("is not supported"));
  EXPECT_THAT(log_of("#version 300 es", {.desktop_version = 0, .es_version = 100}), HasSubstr("only 100"));
  const char* old_style = "#version 150 compatibility\nvec4 v = gl_Vertex;";
  EXPECT_EQ(log_of(old_style, every_language), "");
  EXPECT_THAT(log_of(old_style, {.desktop_version = 330, .is_core = true}),
              HasSubstr("no compatibility profile"));
}

TEST(Version3, NamesTheCauseOfAFailedLink) {
  const auto expect = [](std::initializer_list<Source> sources, const char* reason,
                         const Bindings& bindings = {}) {
    const Linked result = linked(sources, bindings);
    EXPECT_FALSE(result.program) << reason;
    EXPECT_THAT(result.log, HasSubstr(reason));
  };
  const Source plain = vertex("out vec4 a[2]; out B { float m; } b;" + empty_main, 330);
  expect({geometry(of_points + empty_main)}, "needs a vertex shader");
  expect({plain, geometry("layout(points) in;" + empty_main)},
         "no geometry shader declares its output primitive");
  expect({plain, geometry(of_points + "in vec4 a[];" + empty_main)}, "'a' is vec4[2] in one shader");
  expect({plain, fragment("flat in vec4 a[2];" + empty_main, 330)}, "interpolated in a different way");
  expect({plain, fragment("in B { vec2 m; };" + empty_main, 330)}, "the block B has different members");
  expect({vertex("uniform U { mat2 m; };" + empty_main, 330),
          fragment("layout(row_major) uniform U { mat2 m; };" + empty_main, 330)},
         "the block U has different members");
  expect({vertex("uniform U { vec4 v[4097]; };" + empty_main, 330)}, "has 65552 bytes, and may have 65536");
  expect({vertex("uniform U { float f; } u[17];" + empty_main, 330)}, "17 uniform blocks");
  expect({fragment("layout(location = 0) out vec4 a[2]; layout(location = 1) out vec4 b;" + empty_main, 330)},
         "shares a location");
  expect({vertex(empty_main, 300), fragment("out lowp vec4 a, b;" + empty_main, 300)},
         "so it needs a location");
  expect({vertex(empty_main, 300), fragment(empty_main, 100)}, "cannot be linked with GLSL ES 3.00");
  expect({vertex("in float a, b;" + empty_main, 300), fragment(empty_main, 300)}, "'b' shares a location",
         {.attributes = {{"a", 3}, {"b", 3}}});
  expect({plain}, "is not an output", {.captured = {"b.m"}});
  expect({plain}, "out of range", {.captured = {"a[2]"}});
  expect({plain}, "'a[1]' is captured twice", {.captured = {"a", "a[1]"}});
  expect({plain}, "more than 4 components", {.captured = {"a"}, .captures_separately = true});
}

TEST(Version3, LaysOutUniformBlocksAsStd140) {
  const auto program =
      linked({vertex("struct S { float f; mat2x3 m; }; uniform B { bool a; vec3 b; float c; vec2 d[2]; "
                     "layout(row_major) S s[2]; mat2x3 m; vec2 e; } u[2];" +
                         empty_main,
                     140)})
          .program;
  ASSERT_TRUE(program);
  std::string text;
  for (const Uniform& uniform : program->uniforms)
    text += fmt::format("{}@{}+{}{} ", uniform.name, uniform.block_offset, uniform.array_stride,
                        uniform.is_row_major ? "R" : "");
  EXPECT_EQ(text,
            "B.a@0+0 B.b@16+0 B.c@28+0 B.d@32+16 B.s[0].f@64+0 B.s[0].m@80+0R B.s[1].f@128+0 B.s[1].m@144+0R "
            "B.m@192+0 B.e@224+0 ");
  EXPECT_THAT(program->uniform_blocks, testing::ElementsAre(testing::FieldsAre("B[0]", 240, 0, 0, 10),
                                                            testing::FieldsAre("B[1]", 240, 0, 0, 10)));
}

TEST(Version3, PlacesOutputsByLayoutThenBindingThenOrder) {
  const auto program =
      linked(
          {fragment("out vec4 z, y; out vec2 bound[2]; layout(location = 1) out vec4 fixed_one;" + empty_main,
                    330)},
          {.outputs = {{"bound[0]", {2}}, {"fixed_one", {5}}}})
          .program;
  ASSERT_TRUE(program);
  for (const auto& [name, color] : {std::pair{"z", 0}, {"fixed_one", 1}, {"bound[1]", 3}, {"y", 4}})
    EXPECT_EQ(program->output_location(name).value().color, color) << name;
  EXPECT_FALSE(program->output_location("bound[2]"));
}

TEST(Version3, CapturesPartsOfStructuresAndBlocks) {
  const auto program =
      linked(
          {vertex("struct S { float f; vec2 v[3]; }; out B { S s[2]; } b[2]; out mat2 m;" + empty_main, 150)},
          {.captured = {"B[1].s[1].v[2]", "m", "B[0].s[0].v"}})
          .program;
  ASSERT_TRUE(program);
  std::string text;
  for (const CapturedVarying& varying : program->captured)
    text += fmt::format("{} x{} from {}, ", *varying.type, varying.elements, varying.first_component);
  EXPECT_EQ(text, "vec2 x1 from 26, mat2 x1 from 0, vec2 x3 from 1, ");
  EXPECT_THAT(program->capture_strides, testing::ElementsAre(12));
}

}  // namespace
}  // namespace telegl::glsl
