// Sync objects (ARB_sync), and the results of occlusion queries.
//
// The server runs all of a process's calls in the order in which they arrive. So a fence that has been sent
// already comes before the later calls of every context, and a round trip from any of them is a wait for it.
#include "client-shim/gl/entry_points.h"
#include "client-shim/gl/local_call.h"

namespace telegl::shim {

state::Result<uint32_t> fence_name(state::Context& gl, const void* handle) {
  const uint64_t name = address_of(handle);
  if (name > UINT32_MAX || !gl.shared->fences.find(static_cast<uint32_t>(name)))
    return state::invalid_value("the handle is not that of a sync object");
  return static_cast<uint32_t>(name);
}

namespace entry {
namespace {

namespace call = state::call;
using state::Fence, state::Result, state::Values, state::invalid_value, state::not_accepted;
using FenceHandle = std::shared_ptr<Fence>;

Result<uint32_t> create_fence(state::Context& gl, GLenum condition, GLbitfield flags) {
  if (condition != GL_SYNC_GPU_COMMANDS_COMPLETE) return not_accepted("condition", condition);
  if (flags != 0) return invalid_value("flags {} is not 0", flags);
  auto fence = std::make_shared<Fence>();
  const uint32_t name = gl.shared->fences.reserve(1);
  gl.shared->fences[name] = std::move(fence);
  return name;
}

Result<bool> is_fence(state::Context& gl, GLsync sync) { return static_cast<bool>(fence_name(gl, sync)); }

Result<> delete_fence(state::Context& gl, GLsync sync) {
  if (sync) gl.shared->fences.release(TRY(fence_name(gl, sync)));
  return {};
}

Result<FenceHandle> fence_to_wait_for(state::Context& gl, GLsync sync, GLbitfield flags) {
  const uint32_t name = TRY(fence_name(gl, sync));
  if (flags & ~GL_SYNC_FLUSH_COMMANDS_BIT) return invalid_value("flags {} has unknown bits", flags);
  return gl.shared->fences.hold(name);
}

Result<> check_server_wait(state::Context& gl, GLsync sync, GLbitfield flags, GLuint64 timeout) {
  TRY(fence_name(gl, sync));
  if (flags != 0) return invalid_value("flags {} is not 0", flags);
  if (timeout != GL_TIMEOUT_IGNORED) return invalid_value("timeout is not GL_TIMEOUT_IGNORED");
  return {};
}

Result<std::pair<FenceHandle, GLint>> fence_parameter(state::Context& gl, GLsync sync, GLenum pname,
                                                      GLsizei room) {
  const FenceHandle fence = gl.shared->fences.hold(TRY(fence_name(gl, sync)));
  if (room < 0) return invalid_value("bufSize {} is negative", room);
  switch (pname) {
    case GL_OBJECT_TYPE: return std::pair(fence, GL_SYNC_FENCE);
    case GL_SYNC_CONDITION: return std::pair(fence, GL_SYNC_GPU_COMMANDS_COMPLETE);
    case GL_SYNC_FLAGS: return std::pair(fence, 0);
    case GL_SYNC_STATUS: return std::pair(fence, GL_SIGNALED);
    default: return not_accepted("pname", pname);
  }
}

// The server puts off drawing until something needs it, so even a poll has to ask for it.
void complete(Fence& fence) {
  if (fence.signaled) return;
  Finish();
  fence.signaled = true;
}

class CountReceiver final : public Receiver {
 public:
  void answer(std::span<const double> values) override {
    if (values.size() != 1) throw wire::ProtocolError("it did not answer a query with one number");
    count = values[0];
  }

  double count = 0;
};

template <class T>
void query_object_parameter(GLuint name, GLenum pname, T* destination) {
  Context* context = Context::current();
  std::optional<Values> values = context ? context->run<call::GetQueryObjectuiv>(name, pname) : std::nullopt;
  if (!values || !destination) return;
  if (pname == GL_QUERY_RESULT) {
    CountReceiver receiver;
    context->ask<call::GetQueryObjectuiv>(receiver, name, pname);
    values = receiver.count;
  }
  values->store(destination);
}

}  // namespace

GLsync FenceSync(GLenum condition, GLbitfield flags) {
  const uintptr_t name = run_locally<"glFenceSync", create_fence>(condition, flags).value_or(0);
  send_pending_calls();
  return reinterpret_cast<GLsync>(name);
}

GLboolean IsSync(GLsync sync) { return run_locally<"glIsSync", is_fence>(sync).value_or(false); }

void DeleteSync(GLsync sync) { run_locally<"glDeleteSync", delete_fence>(sync); }

GLenum ClientWaitSync(GLsync sync, GLbitfield flags, GLuint64 /*timeout*/) {
  const auto fence = run_locally<"glClientWaitSync", fence_to_wait_for>(sync, flags);
  if (!fence) return GL_WAIT_FAILED;
  complete(**fence);
  return GL_ALREADY_SIGNALED;
}

void WaitSync(GLsync sync, GLbitfield flags, GLuint64 timeout) {
  run_locally<"glWaitSync", check_server_wait>(sync, flags, timeout);
}

void GetSynciv(GLsync sync, GLenum pname, GLsizei count, GLsizei* length, GLint* values) {
  const auto found = run_locally<"glGetSynciv", fence_parameter>(sync, pname, count);
  if (!found) return;
  if (pname == GL_SYNC_STATUS) complete(*found->first);
  if (count > 0 && values) *values = found->second;
  if (length) *length = std::min(count, 1);
}

// A double cannot hold the largest 64-bit integer, so colours and depths keep their 32-bit scale.
void GetInteger64v(GLenum pname, GLint64* data) {
  const auto values = run_locally<"glGetInteger64v", state::get>(pname);
  if (!values || !data) return;
  std::vector<GLint> narrow(values->numbers().size());
  values->store(narrow.data());
  std::ranges::copy(narrow, data);
}

void GetQueryObjectiv(GLuint id, GLenum pname, GLint* params) { query_object_parameter(id, pname, params); }
void GetQueryObjectuiv(GLuint id, GLenum pname, GLuint* params) { query_object_parameter(id, pname, params); }

}  // namespace entry
}  // namespace telegl::shim
