// The hand-written entry points that ask about the context itself, or wait for it.
#include "client-shim/gl/context.h"
#include "client-shim/gl/entry_points.h"

namespace telegl::shim::entry {
namespace {

namespace call = state::call;

state::Result<const char*> get_string(state::Context& gl, GLenum name) {
  switch (name) {
    case GL_VENDOR:
    case GL_RENDERER: return "telegl";
    case GL_VERSION: return gl.profile.version_string;
    case GL_EXTENSIONS:
      if (!gl.profile.is_core) return gl.profile.extension_string;
      break;
    case GL_SHADING_LANGUAGE_VERSION:
      if (gl.profile.has_version_3()) return gl.profile.is_es() ? "OpenGL ES GLSL ES 3.00" : "3.30";
      if (gl.profile.has_shaders()) return gl.profile.is_es() ? "OpenGL ES GLSL ES 1.00" : "1.20";
      break;
    case GL_PROGRAM_ERROR_STRING_ARB:
      if (gl.profile.has(state::Feature::ARB_vertex_program)) return gl.assembly.error.c_str();
      break;
    default: break;
  }
  return state::not_accepted("name", name);
}

struct GetStringCall {
  static constexpr state::CallTraits traits{.name = "glGetString"};
  static constexpr auto handler = &get_string;
};

state::Result<const char*> get_indexed_string(state::Context& gl, GLenum name, GLuint index) {
  const std::span extensions = gl.profile.extensions;
  if (name != GL_EXTENSIONS) return state::not_accepted("name", name);
  if (index >= extensions.size()) return state::invalid_value("there is no extension {}", index);
  return extensions[index];
}

struct GetStringiCall {
  static constexpr state::CallTraits traits{
      .name = "glGetStringi", .features = {state::Feature::VERSION_3_0, state::Feature::ES_VERSION_3_0}};
  static constexpr auto handler = &get_indexed_string;
};

}  // namespace

GLenum GetError() {
  Context* context = Context::current();
  if (!context) return GL_NO_ERROR;
  context->collect_remote_errors();
  return context->answer<call::GetError>();
}

const GLubyte* GetString(GLenum name) {
  Context* context = Context::current();
  return context ? reinterpret_cast<const GLubyte*>(context->run<GetStringCall>(name).value_or(nullptr))
                 : nullptr;
}

const GLubyte* GetStringi(GLenum name, GLuint index) {
  Context* context = Context::current();
  return reinterpret_cast<const GLubyte*>(
      context ? context->run<GetStringiCall>(name, index).value_or(nullptr) : nullptr);
}

// A long list may have been too much even for the server's reserve, and then neither end keeps it.
void EndList() {
  constexpr size_t records_as_large_as_an_object = 32;
  Context* context = Context::current();
  if (!context) return;
  const state::Context& gl = context->gl();
  const uint32_t name = gl.open_list ? gl.open_list->name() : 0;
  const auto lock = context->lock_shared_objects();
  const bool is_made = context->mirror<call::EndList>().has_value();
  context->send<call::EndList>();
  bool is_lost = context->take_own_failure();
  if (const size_t size = is_made ? gl.shared->lists.find(name)->records.size() : 0;
      size >= records_as_large_as_an_object) {
    const uint64_t failures = context->failures_on_server();
    context->has_memory_for_objects(size / records_as_large_as_an_object);
    is_lost = context->failures_on_server() != failures;
  }
  if (is_lost) DeleteLists(name, 1);
}

void Flush() {
  if (Context* context = Context::current(); context && context->submit<call::Flush>()) context->flush();
}

void Finish() {
  Receiver receiver;
  if (Context* context = Context::current(); context && context->run<call::Finish>())
    context->ask<call::Finish>(receiver);
}

}  // namespace telegl::shim::entry
