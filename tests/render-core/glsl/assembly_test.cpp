// What the languages of ARB_vertex_program and ARB_fragment_program accept, refuse and count.
#include <gmock/gmock.h>

#include "render-core/glsl/assembly/assemble.h"

namespace telegl::glsl::assembly {
namespace {

using testing::HasSubstr;

Assembled assembled(Stage stage, const std::string& body) {
  return assemble((stage == Stage::vertex ? "!!ARBvp1.0 " : "!!ARBfp1.0 ") + body + " END", stage, {});
}

std::string repeated(int count, const char* pattern) {
  std::string text;
  for (int i = 0; i < count; ++i) text += fmt::format(fmt::runtime(pattern), i);
  return text;
}

// A caret marks where the error is.
void expect_refusals(Stage stage, std::initializer_list<std::pair<std::string, const char*>> cases) {
  for (auto [body, reason] : cases) {
    const size_t caret = body.find('^');
    const Assembled result = assembled(stage, body.erase(caret, 1));
    EXPECT_THAT(result.error, HasSubstr(reason)) << body.substr(0, 80);
    EXPECT_EQ(result.error_position, 11 + caret) << body.substr(0, 80);
    EXPECT_EQ(result.program, nullptr);
  }
}

TEST(Assembly, TakesEveryKindOfNumberAndIgnoresCommentsAndWhatFollowsTheEnd) {
  const Assembled result =
      assembled(Stage::vertex,
                "# \xff\r\nPARAM $p[] = {1., .5, -1e2, {+1.E-2, 1e999, 1e-999}, program.env[0..1]};"
                "ALIAS q = $p; MOV result.color, q[5]; END \xff");
  EXPECT_EQ(result.error, "");
  EXPECT_EQ(result.error_position, -1);
}

TEST(Assembly, EveryBindingCompiles) {
  std::string shared = "PARAM p[] = {state.fog.color, state.fog.params, state.lightmodel.ambient";
  for (const char* name :
       {"ambient", "diffuse", "specular", "position", "half", "attenuation", "spot.direction"})
    shared += fmt::format(", state.light[7].{}", name);
  for (const char* face : {"", ".front", ".back"}) {
    shared += fmt::format(
        ", state.lightmodel{0}.scenecolor, state.material{0}.emission, state.material{0}.shininess", face);
    for (const char* name : {"ambient", "diffuse", "specular"})
      shared += fmt::format(", state.material{0}.{1}, state.lightprod[1]{0}.{1}", face, name);
  }
  for (const char* matrix :
       {"modelview", "modelview[0]", "projection", "mvp", "texture", "texture[7]", "program[7]"})
    for (const char* form : {"", ".inverse", ".transpose", ".invtrans"})
      shared += fmt::format(", state.matrix.{}{}.row[3]", matrix, form);
  shared += "}; TEMP r;" + repeated(65, "ADD r, r, p[{}];");

  std::string vertex = shared, fragment = "OPTION ARB_draw_buffers;" + shared;
  for (const char* name :
       {"state.clip[5].plane", "state.point.size", "state.point.attenuation", "state.texgen.eye.r",
        "state.texgen[7].object.q", "vertex.position", "vertex.normal", "vertex.color.primary",
        "vertex.color.secondary", "vertex.fogcoord", "vertex.texcoord[7]", "vertex.attrib[1]"})
    vertex += fmt::format("ADD r, r, {};", name);
  for (const char* name : {"position", "color", "color.back", "color.front.secondary", "color.back.secondary",
                           "fogcoord", "pointsize", "texcoord[7]"})
    vertex += fmt::format("MOV result.{}, r;", name);
  for (const char* name :
       {"state.texenv[7].color", "state.depth.range", "fragment.position", "fragment.color.secondary",
        "fragment.color", "fragment.fogcoord", "fragment.texcoord"})
    fragment += fmt::format("ADD r, r, {};", name);
  EXPECT_EQ(assembled(Stage::vertex, vertex).error, "");
  EXPECT_EQ(assembled(Stage::fragment, fragment + "MOV result.color[3], r; MOV result.depth, r;").error, "");
}

TEST(Assembly, RefusesBadVertexProgramsAtTheFault) {
  expect_refusals(
      Stage::vertex,
      {{"OPTION ^ARB_fog_exp;", "no option of a vertex program"},
       {"TEMP r, ^r;", "declared already"},
       {"TEMP ^vertex;", "reserved"},
       {"TEMP r; ^SIN r, r.x;", "expected an instruction"},
       {"TEMP r; RCP r, r^;", "scalar operand"},
       {"TEMP r; MOV r, r.^xy;", "one or four"},
       {"TEMP r; MOV r, r.^rgba;", "a swizzle"},
       {"TEMP r; MOV r.^yx, r;", "not in order"},
       {"PARAM p = 1; MOV ^p, 1;", "not a temporary"},
       {"OUTPUT o = result.color; MOV o, ^o;", "cannot be read"},
       {"PARAM ^p[2] = {1};", "a size of 2, but 1"},
       {"PARAM p[] = {1}; MOV result.color, p[^1];", "not less than 1"},
       {"PARAM p[] = {program.env[^3..2]};", "backwards"},
       {"PARAM p = state.matrix.mvp^;", "whole matrix"},
       {"PARAM p = state^.depth.range;", "no such state"},
       {"PARAM p = state.light[^99999999999].half;", "not less than 8"},
       {"ATTRIB a = vertex.normal; ATTRIB b = ^vertex.attrib[2];", "both bound"},
       {"OPTION ARB_position_invariant; MOV ^result.position, 0;", "position-invariant"},
       {"ADDRESS a; PARAM p[] = {program.env[0], program.env[0]}; MOV result.color, p[^a.x];", "bound twice"},
       {"^\x80", "the byte 0x80"}});
  EXPECT_THAT(assemble("!!ARBvp1.0", Stage::vertex, {}).error, HasSubstr("the end of the text"));
  EXPECT_EQ(assemble("!!ARBfp1.0 END", Stage::vertex, {}).error_position, 0);
}

TEST(Assembly, RefusesBadFragmentProgramsAtTheFault) {
  expect_refusals(Stage::fragment,
                  {{"OPTION ARB_fog_exp; OPTION ^ARB_fog_linear;", "contradicts"},
                   {"^ADDRESS a;", "expected an instruction"},
                   {"^KIL_SAT 0;", "expected an instruction"},
                   {"TEMP r; MOV r, r.^xgba;", "a swizzle"},
                   {"TEMP r; SWZ r, r, x, 0, ^g, 1;", "named like the others"},
                   {"TEMP r; TEX r, r, texture, 2D; TEX r, r, texture[0], ^3D;", "another target"},
                   {"TEMP r; TEX r, r, texture, ^SHADOW2D;", "needs the option"},
                   {"MOV result.color^[1], 0;", "expected ','"}});
}

TEST(Assembly, CountsEqualParametersOnceAndEachDependentLookup) {
  const Counts counts = assembled(Stage::fragment,
                                  "TEMP r, s; TEX r, fragment.texcoord, texture, 2D; TEX s, 1, texture, 2D;"
                                  "MAD r, r, {1, 1, 1, 1}, program.env[0]; TEX s, r, texture, 2D; KIL s;")
                            .counts;
  EXPECT_EQ(counts.instructions, 5);
  EXPECT_EQ(counts.alu_instructions, 1);
  EXPECT_EQ(counts.texture_instructions, 4);
  EXPECT_EQ(counts.texture_indirections, 3);
  EXPECT_EQ(counts.temporaries, 2);
  EXPECT_EQ(counts.parameters, 2);
  EXPECT_EQ(counts.attributes, 1);
}

TEST(Assembly, LoadsAProgramAtItsLimitsAndNoMore) {
  const std::string constants =
      "ADDRESS a; PARAM p[] = {" + repeated(max_counts.parameters - 1, "{}, ") + "-1};";
  const std::string longest =
      constants + "TEMP r;" + repeated(max_counts.instructions, "MAD r, -p[a.x + 1].x, r, r;");
  EXPECT_EQ(assembled(Stage::vertex, longest).error, "");
  expect_refusals(
      Stage::vertex,
      {{longest + "^MOV r, r;", "more than 4096 instructions"},
       {constants + "PARAM q = ^0.5;", "more than 1024 parameters"},
       {repeated(max_counts.temporaries, "TEMP r{};") + "TEMP ^s;", "more than 256 temporaries"},
       {repeated(64, "PARAM p{}[] = {{program.local[0..1023]}};") + "PARAM ^q[] = {program.local[0]};",
        "more than 65536 elements"}});
  EXPECT_THAT(assembled(Stage::vertex, std::string(max_source_bytes, ' ')).error, HasSubstr("bytes"));
}

}  // namespace
}  // namespace telegl::glsl::assembly
