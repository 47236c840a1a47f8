// Waiting for the server: EGL 1.5 §3.8, EGL_KHR_fence_sync and EGL_KHR_wait_sync.
#include "client-shim/egl/functions.h"
#include "client-shim/egl/objects.h"

namespace telegl::shim::egl {
namespace {

EGLSync create_fence(EGLDisplay display, EGLenum type, bool has_attributes, EGLint bad_type) {
  const auto session = session_of(display);
  require(type != EGL_SYNC_CL_EVENT, EGL_BAD_ATTRIBUTE);  // No event of OpenCL's is valid here.
  require(type == EGL_SYNC_FENCE, bad_type);
  require(!has_attributes, EGL_BAD_ATTRIBUTE);
  require(current_binding().display == display, EGL_BAD_MATCH);
  require(!session->connection->lost(), EGL_CONTEXT_LOST);
  return session->fences.add(fence_current());
}

EGLint fence_attribute(EGLDisplay display, EGLSync sync, EGLint attribute) {
  const auto fence = session_of(display)->fences.at(sync);
  switch (attribute) {
    case EGL_SYNC_TYPE: return EGL_SYNC_FENCE;
    case EGL_SYNC_STATUS: return fence->wait(0, "eglGetSyncAttrib") ? EGL_SIGNALED : EGL_UNSIGNALED;
    case EGL_SYNC_CONDITION: return EGL_SYNC_PRIOR_COMMANDS_COMPLETE;
    default: throw Error{EGL_BAD_ATTRIBUTE};
  }
}

}  // namespace

void wait_client() {
  if (current_binding().context) require(finish_current(), EGL_CONTEXT_LOST);
}

void wait_native(EGLint engine) {
  require(engine == EGL_CORE_NATIVE_ENGINE, EGL_BAD_PARAMETER);
  if (const auto& surface = current_binding().draw) surface->framebuffer->measure();
}

// The extension and EGL 1.5 disagree on the error for an unknown type.
EGLSync create_sync(EGLDisplay display, EGLenum type, const EGLint* attributes) {
  return create_fence(display, type, !is_empty(attributes), EGL_BAD_ATTRIBUTE);
}

EGLSync create_sync_wide(EGLDisplay display, EGLenum type, const EGLAttrib* attributes) {
  return create_fence(display, type, !is_empty(attributes), EGL_BAD_PARAMETER);
}

void destroy_sync(EGLDisplay display, EGLSync sync) { session_of(display)->fences.remove(sync); }

EGLint client_wait_sync(EGLDisplay display, EGLSync sync, EGLint /*flags*/, EGLTime timeout) {
  const auto fence = session_of(display)->fences.at(sync);
  return fence->wait(timeout, "eglClientWaitSync") ? EGL_CONDITION_SATISFIED : EGL_TIMEOUT_EXPIRED;
}

void wait_sync(EGLDisplay display, EGLSync sync, EGLint flags) {
  session_of(display)->fences.at(sync);
  require(current_binding().display == display, EGL_BAD_MATCH);
  require(flags == 0, EGL_BAD_PARAMETER);
}

void get_sync_attribute(EGLDisplay display, EGLSync sync, EGLint attribute, EGLint* value) {
  output(value) = fence_attribute(display, sync, attribute);
}

void get_sync_attribute_wide(EGLDisplay display, EGLSync sync, EGLint attribute, EGLAttrib* value) {
  output(value) = fence_attribute(display, sync, attribute);
}

}  // namespace telegl::shim::egl
