// ARB assembly programs. Any text fails at a place inside it, or becomes GLSL that compiles and links.
#include <algorithm>

#include "render-core/glsl/assembly/assemble.h"
#include "tests/fuzz/choices.h"

namespace telegl::fuzz {
namespace {

// Text that mostly follows the grammar, so that the checks behind the parser are reached.
class ProgramWriter {
 public:
  ProgramWriter(Choices& choices, bool is_for_vertices)
      : choices_(choices), is_for_vertices_(is_for_vertices) {}

  std::string body() {
    std::string text =
        own({"", "OPTION ARB_position_invariant;"},
            {"", "OPTION ARB_fog_exp2; OPTION ARB_fragment_program_shadow;", "OPTION ARB_draw_buffers;"});
    text += own({"ADDRESS a;"}, {""}) + "TEMP r, s; PARAM p[] = {" + element();
    for (int count = choices_.below(4); count > 0; --count) text += ',' + element();
    text += "};";
    for (int count = choices_.below(8); count > 0; --count) text += instruction() + ';';
    return text + "END";
  }

 private:
  using Phrases = std::initializer_list<const char*>;

  std::string any(Phrases phrases) {
    return choices_.one_in(200) ? choices_.bytes(choices_.below(8)) : choices_.among(phrases);
  }
  std::string own(Phrases of_vertices, Phrases of_fragments) {
    return any(is_for_vertices_ ? of_vertices : of_fragments);
  }

  std::string element() {
    return any({"1", "-2e40", "{.5, 1e-44}", "program.env[0..3]", "program.local[1023]", "state.matrix.mvp",
                "state.matrix.program[2].inverse.row[1..2]", "state.lightprod[7].back.diffuse",
                "state.fog.params"});
  }
  std::string destination() {
    const std::string name =
        choices_.one_in(2)
            ? any({"r", "s"})
            : own({"result.position", "result.color.back", "result.texcoord[7]", "result.fogcoord"},
                  {"result.color", "result.depth"});
    return name + any({"", ".x", ".yw", ".xyz"});
  }
  std::string source() {
    if (choices_.one_in(2))
      return any({"r", "s", "p[0]", "3.0", "{1, 2}", "program.env[255]", "state.light[1].half"});
    return own({"p[a.x]", "p[a.x - 64]", "vertex.attrib[15]", "vertex.normal", "vertex.position"},
               {"fragment.color", "fragment.texcoord[3]", "fragment.fogcoord", "fragment.position"});
  }
  std::string vector() { return any({",", ",-"}) + source() + any({"", ".w", ".wzxx"}); }
  std::string scalar() { return any({",", ",-"}) + source() + any({".x", ".z"}); }

  std::string instruction() {
    switch (choices_.below(7)) {
      case 0: return any({"ABS ", "FLR ", "FRC ", "LIT ", "MOV "}) + destination() + vector();
      case 1:
        return own({"EXP ", "LOG ", "RSQ ", "RCP "}, {"SCS ", "SIN_SAT ", "EX2 ", "LG2 "}) + destination() +
               scalar();
      case 2:
        return any({"ADD ", "DP3 ", "DPH ", "DST ", "MIN ", "SGE ", "XPD "}) + destination() + vector() +
               vector();
      case 3: return own({"MAD "}, {"CMP ", "LRP_SAT "}) + destination() + vector() + vector() + vector();
      case 4: return "SWZ " + destination() + ',' + source() + any({",0,-1,x,-w", ",r,g,b,1"});
      case 5: return is_for_vertices_ ? "ARL a.x" + scalar() : "KIL " + source();
      default:
        if (is_for_vertices_) return "POW " + destination() + scalar() + scalar();
        return any({"TEX ", "TXP ", "TXB_SAT "}) + destination() + vector() +
               any({",texture,", ",texture[31],"}) +
               any({"1D", "2D", "3D", "CUBE", "RECT", "SHADOW1D", "SHADOW2D", "SHADOWRECT"});
    }
  }

  Choices& choices_;
  bool is_for_vertices_;
};

}  // namespace

void try_input(Choices& choices) {
  const bool is_for_vertices = choices.one_in(2);
  const std::string source =
      (is_for_vertices ? "!!ARBvp1.0" : "!!ARBfp1.0") +
      (choices.one_in(3) ? choices.bytes(SIZE_MAX) : ProgramWriter(choices, is_for_vertices).body());
  const auto [program, counts, position, error] =
      glsl::assembly::assemble(source, is_for_vertices ? glsl::Stage::vertex : glsl::Stage::fragment, {});
  require(program ? position == -1 && error.empty()
                  : static_cast<size_t>(position) <= source.size() && !error.empty(),
          "a failure has its place and its reason");
  require(std::ranges::all_of(error, [](char c) { return c >= ' ' && c <= '~'; }), "a reason is plain text");
  require(error.find("its GLSL") == std::string::npos, "a program that parses compiles and links");
}

}  // namespace telegl::fuzz
