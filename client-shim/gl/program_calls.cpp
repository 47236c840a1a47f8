// The hand-written entry points that make, compile and link shaders and programs. None waits for the server.
#include <cstring>

#include "client-shim/gl/context.h"
#include "client-shim/gl/entry_points.h"
#include "client-shim/gl/local_call.h"
#include "render-core/state/calls/program/objects.h"
#include "render-core/state/wire/locations.h"

namespace telegl::shim::entry {
namespace {

namespace call = state::call;

template <class Call>
GLuint create_object(auto... arguments) {
  Context* context = Context::current();
  if (!context) return 0;
  const auto lock = context->lock_shared_objects();
  const GLuint name = context->gl().shared->programs.unused_name();
  return context->submit<Call>(name, arguments...) ? name : 0;
}

// A string ends at a terminator even within its length, since programs often count that, or a whole buffer.
state::Result<std::string> join_strings(GLsizei count, const GLchar* const* strings,
                                        const GLint* lengths) try {
  if (count < 0) return state::invalid_value("count {} is negative", count);
  if (count > 0 && !strings) return state::invalid_value("string is null");
  std::string text;
  for (GLsizei i = 0; i < count; ++i) {
    const bool has_length = lengths && lengths[i] >= 0;
    if (has_length && lengths[i] == 0) continue;
    if (!strings[i]) return state::invalid_operation("string {} is null", i);
    text.append(strings[i], has_length ? strnlen(strings[i], lengths[i]) : std::strlen(strings[i]));
  }
  return text;
} catch (const std::bad_alloc&) {
  return state::no_memory();
}

GLuint length_of(std::string_view text) { return static_cast<GLuint>(text.size()); }
wire::Bytes payload_of(std::string_view text) { return std::as_bytes(std::span(text)); }

// Programs often ignore their info logs.
void tell_of_log(Context& context, const char* kind, GLuint name, std::string_view log, bool has_failed) {
  if (log.empty()) return;
  log.remove_suffix(log.ends_with('\n'));
  context.tell({GL_DEBUG_SOURCE_SHADER_COMPILER,
                static_cast<GLenum>(has_failed ? GL_DEBUG_TYPE_ERROR : GL_DEBUG_TYPE_PORTABILITY), 0,
                static_cast<GLenum>(has_failed ? GL_DEBUG_SEVERITY_HIGH : GL_DEBUG_SEVERITY_MEDIUM),
                fmt::format("{} {}: {}", kind, name, log)});
}

// OpenGL ES 3.0 §2.12.4. There are no formats, so no program has a binary, and none can be loaded.
state::Result<> refuse_to_give_binary(state::Context& gl, GLuint name, GLsizei size, GLsizei* length) {
  if (length) *length = 0;
  TRY(find_program(gl, name));
  if (size < 0) return state::invalid_value("bufSize {} is negative", size);
  return state::invalid_operation("there is no binary format");
}

state::Result<> check_binary(state::Context& gl, GLuint name, GLsizei length) {
  TRY(find_program(gl, name));
  if (length < 0) return state::invalid_value("length {} is negative", length);
  return {};
}

}  // namespace

GLuint CreateShader(GLenum type) { return create_object<call::CreateShader>(type); }
GLuint CreateProgram() { return create_object<call::CreateProgram>(); }

void ShaderSource(GLuint shader, GLsizei count, const GLchar* const* strings, const GLint* lengths) {
  Context* context = Context::current();
  if (!context) return;
  const auto lock = context->lock_shared_objects();
  if (!find_shader(context->gl(), shader))
    count = 0;  // The call will be refused, so its strings are not read.
  if (state::Result<std::string> text = join_strings(count, strings, lengths)) {
    context->submit<call::ShaderSource>(shader, length_of(*text), payload_of(*text));
  } else {
    context->refuse("glShaderSource", *text.take_refusal());
  }
}

void CompileShader(GLuint name) {
  Context* context = Context::current();
  if (!context) return;
  const auto lock = context->lock_shared_objects();
  if (!context->submit<call::CompileShader>(name)) return;
  try {
    const state::ShaderObject& shader = **find_shader(context->gl(), name);
    tell_of_log(*context, "shader", name, shader.log(), !shader.is_compiled());
  } catch (const std::bad_alloc&) {
    context->refuse("glCompileShader", *state::no_memory());
  }
}

void LinkProgram(GLuint name) {
  using enum state::LinkOutcome;
  Context* context = Context::current();
  if (!context) return;
  const auto lock = context->lock_shared_objects();
  const auto send = [&](state::LinkOutcome outcome, std::string_view text) {
    context->send<call::LinkProgram>(name, static_cast<GLuint>(outcome), length_of(text), payload_of(text));
  };
  if (!context->mirror<call::LinkProgram>(name, static_cast<GLuint>(untried), 0U, wire::Bytes())) {
    context->take_own_failure();  // Out of memory, the link has failed here too.
    return send(failed, "");
  }
  const state::ProgramObject& program = **find_program(context->gl(), name);
  if (program.is_linked) return send(linked, state::Locations::of(*program.linked()).text());
  send(failed, program.log);
  tell_of_log(*context, "program", name, program.log, true);
}

void ShaderBinary(GLsizei count, const GLuint*, GLenum format, const void*, GLsizei length) {
  if (Context* context = Context::current()) context->run<call::ShaderBinary>(count, format, length);
}

void GetProgramBinary(GLuint program, GLsizei size, GLsizei* length, GLenum*, void*) {
  run_locally<"glGetProgramBinary", refuse_to_give_binary, call::ProgramParameteri>(program, size, length);
}

// It counts as a link that has failed.
void ProgramBinary(GLuint program, GLenum format, const void*, GLsizei length) {
  if (!run_locally<"glProgramBinary", check_binary, call::ProgramParameteri>(program, length)) return;
  constexpr std::string_view log = "error: there is no binary format\n";
  Context& context = *Context::current();
  context.submit<call::LinkProgram>(program, static_cast<GLuint>(state::LinkOutcome::failed), length_of(log),
                                    payload_of(log));
  context.refuse("glProgramBinary", *state::not_accepted("binaryFormat", format));
}

}  // namespace telegl::shim::entry
