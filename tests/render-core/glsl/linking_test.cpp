// What links, and what a program then says of its uniforms, attributes and varyings.
#include "sources.h"

namespace telegl::glsl {
namespace {

using testing::ElementsAre;
using testing::FieldsAre;
using testing::HasSubstr;

Source vertex_main(const std::string& globals, const std::string& body = "", int version = 120) {
  return vertex(globals + " void main() { gl_Position = vec4(0); " + body + " }", version);
}
Source fragment_main(const std::string& globals, const std::string& body = "", int version = 120) {
  return fragment(globals + " void main() { " + body + " }", version);
}

std::vector<std::string> uniforms_of(const Program& program) {
  std::vector<std::string> rows;
  rows.reserve(program.uniforms.size());
  for (const Uniform& uniform : program.uniforms)
    rows.push_back(fmt::format("{} {} x{} at {} from {}", *uniform.type, uniform.name, uniform.length,
                               uniform.location, uniform.offset));
  return rows;
}

TEST(Linking, UniformsAreTakenApartAndEachElementHasALocation) {
  const std::string shared = "struct Lamp { vec3 color; float weights[2]; }; uniform Lamp lamps[2];";
  const auto program =
      linked({vertex_main(shared + "uniform vec2 shift = vec2(3, 4);", "shift; gl_NormalMatrix;"),
              fragment_main(shared + "uniform sampler2D maps[];", "lamps[0]; maps[2];")})
          .program;
  ASSERT_TRUE(program);
  EXPECT_THAT(uniforms_of(*program),
              ElementsAre("mat3 gl_NormalMatrix x0 at -1 from 0", "vec3 lamps[0].color x0 at 0 from 9",
                          "float lamps[0].weights x2 at 1 from 12", "vec3 lamps[1].color x0 at 3 from 14",
                          "float lamps[1].weights x2 at 4 from 17", "sampler2D maps x3 at 6 from 19",
                          "vec2 shift x0 at 9 from 22"));
  std::vector<double> values(22);
  values.insert(values.end(), {3, 4});
  EXPECT_EQ(program->initial_uniform_values, values);

  EXPECT_EQ(program->uniform_location("lamps[1].weights"), 4);
  EXPECT_EQ(program->uniform_location("lamps[1].weights[1]"), 5);
  EXPECT_EQ(program->uniform_location("maps[0]"), 6);
  for (const char* absent : {"lamps", "lamps[1]", "maps[3]", "maps[]", "maps[-1]", "maps[01]", "maps[ 1]",
                             "shift[0]", "gl_NormalMatrix", "", "]"})
    EXPECT_EQ(program->uniform_location(absent), -1) << absent;
}

TEST(Linking, AUniformWithAnInitializerIsActiveThoughNothingReadsIt) {
  const auto program = linked({vertex_main("uniform float a, b = 2.0;", "")}).program;
  ASSERT_TRUE(program);
  EXPECT_EQ(program->uniform_location("a"), -1);
  EXPECT_EQ(program->uniform_location("b"), 0);
}

TEST(Linking, WhatMainCanReachIsActiveHoweverUseless) {
  const auto program =
      linked({vertex_main("uniform float a, b, c, d; float g = d; void f(); void unused() { c; }",
                          "if (false) a; f();"),
              vertex("uniform float b; void f() { 0.0 * b; ftransform(); }")})
          .program;
  ASSERT_TRUE(program);
  std::vector<std::string> names;
  for (const Uniform& uniform : program->uniforms) names.push_back(uniform.name);
  EXPECT_THAT(names, ElementsAre("a", "b", "d", "gl_ModelViewProjectionMatrix"));
  EXPECT_THAT(program->attributes, ElementsAre(FieldsAre("gl_Vertex", Type::named("vec4"), -1)));
}

TEST(Linking, AttributesTakeTheirBindingsAndThenTheFirstFreeLocations) {
  const auto locations = [](const std::string& body, const AttributeBindings& bindings) {
    const Linked result =
        linked({vertex_main("attribute vec4 z, a, idle; attribute mat3 m;", body)}, {bindings});
    std::string text = result.log;
    if (result.program)
      for (const VertexInput& input : result.program->attributes)
        text += fmt::format("{}={} ", input.name, input.location);
    return text;
  };
  EXPECT_EQ(locations("a; z;", {}), "a=1 z=0 ");
  EXPECT_EQ(locations("a; z; gl_Vertex;", {}), "a=2 gl_Vertex=-1 z=1 ");
  EXPECT_EQ(locations("a; z; m;", {{"a", 2}, {"idle", 0}}), "a=2 m=3 z=0 ");
  EXPECT_EQ(locations("m;", {{"m", 14}}), "error: the attribute 'm' does not fit within 16 locations\n");
}

TEST(Linking, OnlyTheVaryingsThatAreReadTakeSpace) {
  const std::string varyings = "varying vec3 a; varying float b[2]; centroid varying mat2 c;";
  const auto program = linked({vertex_main(varyings, "a = vec3(1); b[0] = 1.0; c = mat2(1);"),
                               fragment_main(varyings, "b[1]; c;")})
                           .program;
  ASSERT_TRUE(program);
  for (const Stage stage : {Stage::vertex, Stage::fragment}) {
    EXPECT_EQ(program->stage(stage)->find("a")->offset, std::nullopt);
    EXPECT_EQ(program->stage(stage)->find("b")->offset, 0U);
    EXPECT_EQ(program->stage(stage)->find("c")->offset, 2U);
    EXPECT_TRUE(program->stage(stage)->find("c")->is_centroid);
  }
}

TEST(Linking, NamesTheCauseOfAFailure) {
  const auto expect = [](std::initializer_list<Source> sources, const char* reason) {
    const Linked result = linked(sources);
    EXPECT_FALSE(result.program) << reason;
    EXPECT_THAT(result.log, HasSubstr(reason));
  };
  expect({}, "the program has no shaders");
  expect({vertex("")}, "no vertex shader defines main()");
  expect({vertex("void main() {}")}, "the vertex shader does not write gl_Position");
  expect({vertex_main(""), vertex_main("")}, "main() is defined in two vertex shaders");
  expect({fragment_main("void f(int a);", "f(1);")}, "no fragment shader defines f(int)");
  expect({fragment_main("void f(int a);", "f(1);"), fragment("void f(out int a) {}")},
         "declared in one way and defined in another");
  expect({fragment_main("void g(); void f() { g(); } void g() { f(); }")}, "calls itself");
  expect({fragment_main("", "gl_FragColor.x = 1.0;"), fragment("void f() { gl_FragData[0].x = 1.0; }")},
         "both gl_FragColor and gl_FragData");
  expect({fragment_main("float a[2];"), fragment("float a[]; void f() { a[2]; }")},
         "'a' is float[2] in one shader, and another indexes it with 2");
  expect({fragment_main("const int a = 1;"), fragment("const int a = 2;")}, "'a' has different initializers");
  expect({vertex_main("uniform vec2 a;"), fragment_main("uniform vec3 a;")},
         "'a' is vec2 in one shader, and vec3 in another");
  expect(
      {vertex_main("struct S { int a; }; uniform S s;"), fragment_main("struct S { int b; }; uniform S s;")},
      "a different S");
  expect({vertex_main(""), fragment_main("varying float a;", "a;")},
         "'a' is read, but the vertex shader does not declare it");
  expect({vertex_main("invariant varying float a;"), fragment_main("varying float a;")},
         "invariant in only one stage");
  expect({vertex_main("varying vec4 a[33];", "a[0].x = 1.0;"), fragment_main("varying vec4 a[33];", "a[0];")},
         "132 components, and may have 128");
  expect({vertex_main("uniform vec4 a[4097];", "a[0];")}, "more than 16384 components");
  expect({fragment_main("uniform sampler2D a[33];", "a[0];")}, "more than 32 samplers");
  expect({vertex_main("", "", 100)}, "a GLSL ES program needs a fragment shader");
  expect({vertex_main("", "", 100), fragment_main("")}, "cannot be linked with desktop ones");
  expect({vertex_main("uniform int a;", "a;", 100), fragment_main("uniform int a;", "a;", 100)},
         "a different precision");
}

}  // namespace
}  // namespace telegl::glsl
