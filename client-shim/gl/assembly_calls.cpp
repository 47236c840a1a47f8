// The hand-written entry point of ARB_vertex_program and ARB_fragment_program.
#include "client-shim/gl/entry_points.h"
#include "client-shim/gl/local_call.h"
#include "render-core/state/calls/program/assembly.h"

namespace telegl::shim::entry {
namespace {

// The string has no terminator.
state::Result<> get_program_string(state::Context& gl, GLenum target, GLenum pname, void* string) {
  const state::AssemblyProgram& program = TRY(state::assembly_target(gl, target))->program();
  if (pname != GL_PROGRAM_STRING_ARB) return state::not_accepted("pname", pname);
  if (string) std::ranges::copy(program.source, static_cast<char*>(string));
  return {};
}

}  // namespace

void GetProgramStringARB(GLenum target, GLenum pname, void* string) {
  run_locally<"glGetProgramStringARB", &get_program_string, state::call::ProgramStringARB>(target, pname,
                                                                                           string);
}

}  // namespace telegl::shim::entry
