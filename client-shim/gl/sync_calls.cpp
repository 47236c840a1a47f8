// Sync objects (ARB_sync), and the results of queries.
//
// The server runs all of a process's calls in the order in which they arrive. So a fence, which is sent at
// once, comes before the later calls of every context, and glWaitSync has nothing to do.
#include "client-shim/gl/entry_points.h"
#include "client-shim/gl/local_call.h"

namespace telegl::shim {

state::Result<uint32_t> fence_name(const void* handle) {
  const uint64_t name = address_of(handle);
  if (name > UINT32_MAX || !fences().find(static_cast<uint32_t>(name)))
    return state::invalid_value("the handle is not that of a sync object");
  return static_cast<uint32_t>(name);
}

namespace entry {
namespace {

namespace call = state::call;
using state::Result, state::Values, state::invalid_value, state::not_accepted;
using Fence = std::shared_ptr<Completion>;

Result<uint32_t> create_fence(state::Context&, GLenum condition, GLbitfield flags) {
  if (condition != GL_SYNC_GPU_COMMANDS_COMPLETE) return not_accepted("condition", condition);
  if (flags != 0) return invalid_value("flags {} is not 0", flags);
  Fence fence = Context::current()->set_fence();
  const uint32_t name = fences().reserve(1);
  fences()[name] = std::move(fence);
  return name;
}

Result<bool> is_fence(state::Context&, GLsync sync) { return static_cast<bool>(fence_name(sync)); }

Result<> delete_fence(state::Context&, GLsync sync) {
  if (sync) fences().release(TRY(fence_name(sync)));
  return {};
}

Result<Fence> fence_to_wait_for(state::Context&, GLsync sync, GLbitfield flags) {
  const uint32_t name = TRY(fence_name(sync));
  if (flags & ~GL_SYNC_FLUSH_COMMANDS_BIT) return invalid_value("flags {} has unknown bits", flags);
  return fences().hold(name);
}

Result<> check_server_wait(state::Context&, GLsync sync, GLbitfield flags, GLuint64 timeout) {
  TRY(fence_name(sync));
  if (flags != 0) return invalid_value("flags {} is not 0", flags);
  if (timeout != GL_TIMEOUT_IGNORED) return invalid_value("timeout is not GL_TIMEOUT_IGNORED");
  return {};
}

Result<GLint> fence_parameter(state::Context&, GLsync sync, GLenum pname, GLsizei buffer_size) {
  Completion& fence = *fences().find(TRY(fence_name(sync)));
  if (buffer_size < 0) return invalid_value("bufSize {} is negative", buffer_size);
  switch (pname) {
    case GL_OBJECT_TYPE: return GL_SYNC_FENCE;
    case GL_SYNC_CONDITION: return GL_SYNC_GPU_COMMANDS_COMPLETE;
    case GL_SYNC_FLAGS: return 0;
    case GL_SYNC_STATUS: return fence.wait(0, "glGetSynciv") ? GL_SIGNALED : GL_UNSIGNALED;
    default: return not_accepted("pname", pname);
  }
}

template <class T>
void query_object_parameter(GLuint name, GLenum pname, T* destination) {
  Context* context = Context::current();
  if (!context || !context->run<call::GetQueryObjectuiv>(name, pname) || !destination) return;
  const auto& [request, index] = context->query_results().of(*context, name);
  const bool is_available =
      request->wait(pname == GL_QUERY_RESULT ? Completion::forever : 0, call::GetQueryObjectuiv::traits.name);
  (pname == GL_QUERY_RESULT ? Values(request->answer_at(index)) : Values(is_available)).store(destination);
}

}  // namespace

GLsync FenceSync(GLenum condition, GLbitfield flags) {
  const uintptr_t name = run_locally<"glFenceSync", create_fence>(condition, flags).value_or(0);
  return reinterpret_cast<GLsync>(name);
}

GLboolean IsSync(GLsync sync) { return run_locally<"glIsSync", is_fence>(sync).value_or(false); }

void DeleteSync(GLsync sync) { run_locally<"glDeleteSync", delete_fence>(sync); }

GLenum ClientWaitSync(GLsync sync, GLbitfield flags, GLuint64 timeout) {
  const auto fence = run_locally<"glClientWaitSync", fence_to_wait_for>(sync, flags);
  if (!fence) return GL_WAIT_FAILED;
  if ((*fence)->is_done()) return GL_ALREADY_SIGNALED;
  return (*fence)->wait(timeout, "glClientWaitSync") ? GL_CONDITION_SATISFIED : GL_TIMEOUT_EXPIRED;
}

void WaitSync(GLsync sync, GLbitfield flags, GLuint64 timeout) {
  run_locally<"glWaitSync", check_server_wait>(sync, flags, timeout);
}

void GetSynciv(GLsync sync, GLenum pname, GLsizei count, GLsizei* length, GLint* values) {
  const auto value = run_locally<"glGetSynciv", fence_parameter>(sync, pname, count);
  if (!value) return;
  if (count > 0 && values) *values = *value;
  if (length) *length = std::min(count, 1);
}

void GetQueryObjectiv(GLuint id, GLenum pname, GLint* params) { query_object_parameter(id, pname, params); }
void GetQueryObjecti64v(GLuint id, GLenum pname, GLint64* params) {
  query_object_parameter(id, pname, params);
}
void GetQueryObjectui64v(GLuint id, GLenum pname, GLuint64* params) {
  query_object_parameter(id, pname, params);
}
void GetQueryObjectuiv(GLuint id, GLenum pname, GLuint* params) { query_object_parameter(id, pname, params); }

}  // namespace entry
}  // namespace telegl::shim
