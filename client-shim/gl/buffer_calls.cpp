// The hand-written entry points of buffer objects (OpenGL 1.5 §2.9, §6.1.13).
#include <cstring>
#include <utility>

#include "client-shim/gl/buffer_copies.h"
#include "client-shim/gl/entry_points.h"

namespace telegl::shim::entry {
namespace {

namespace call = state::call;
using state::Buffer;
using state::ByteRange;
using state::Result;

// A mapped buffer is compared in blocks of this size. Smaller ones send less, in more calls.
constexpr size_t compared_bytes = 1024;

void send_changes(Context& context, const Buffer& buffer, GLenum target, wire::Bytes before) {
  const auto block_differs = [&](size_t start) {
    return std::memcmp(&before[start], &buffer.bytes()[start],
                       std::min(compared_bytes, before.size() - start)) != 0;
  };
  for (size_t end = 0; end < before.size(); end += compared_bytes) {
    const size_t start = end;
    while (end < before.size() && block_differs(end)) end += compared_bytes;
    if (end > start) send_range(context, buffer, target, {start, std::min(end, before.size()) - start});
  }
}

// The program gets a copy to write to, so that what it changes can be told from what it does not.
Result<> prepare_mapping(state::Context& gl, Buffer* buffer) {
  auto before = buffer->lend(buffer->size());
  buffer->writable(gl, {0, buffer->size()});
  buffer->before_mapping = std::move(before);
  return {};
}

Result<Buffer*> readable_buffer(state::Context& gl, GLenum target, ByteRange range) {
  Buffer* buffer = TRY(bound_buffer(gl, target));
  TRY(buffer->check_access(range, GL_INVALID_VALUE));
  return buffer;
}

Result<const std::byte*> mapped_pointer(state::Context& gl, GLenum target, GLenum pname) {
  if (pname != GL_BUFFER_MAP_POINTER) return state::not_accepted("pname", pname);
  const Buffer* buffer = TRY(bound_buffer(gl, target));
  return buffer->mapped ? buffer->bytes().data() : nullptr;
}

constexpr state::CallTraits get_sub_data_traits{.name = "glGetBufferSubData", .effect = state::Effect::none};
constexpr state::CallTraits get_pointer_traits{.name = "glGetBufferPointerv", .effect = state::Effect::none};

}  // namespace

// These two read no memory if they are refused.
void BufferData(GLenum target, GLsizeiptr size, const void* data, GLenum usage) {
  Context* context = Context::current();
  if (!context) return;
  const wire::Bytes bytes = array(data, data ? size : 0);
  const bool accepted = context->run<call::BufferData>(target, int64_t{size}, bytes, usage).has_value();
  if (size > limits::buffer_size) return;  // The server's error would reach the program as a second one.
  context->send<call::BufferData>(target, int64_t{size}, accepted ? bytes : wire::Bytes{}, usage);
}

void BufferSubData(GLenum target, GLintptr offset, GLsizeiptr size, const void* data) {
  Context* context = Context::current();
  if (!context) return;
  const wire::Bytes bytes = array(data, data ? size : 0);
  const bool accepted =
      context->run<call::BufferSubData>(target, int64_t{offset}, int64_t{size}, bytes).has_value();
  context->send<call::BufferSubData>(target, int64_t{offset}, int64_t{size},
                                     accepted ? bytes : wire::Bytes{});
}

void GetBufferSubData(GLenum target, GLintptr offset, GLsizeiptr size, void* data) {
  Context* context = Context::current();
  if (!context) return;
  const auto lock = context->lock_shared_objects();
  const ByteRange range{static_cast<uint64_t>(offset), static_cast<uint64_t>(size)};
  const auto buffer = execute(context->gl(), get_sub_data_traits, &readable_buffer, target, range);
  if (buffer && data) std::memcpy(data, contents(*context, **buffer, target).data() + offset, size);
}

void* MapBuffer(GLenum target, GLenum access) {
  Context* context = Context::current();
  if (!context) return nullptr;
  state::Context& gl = context->gl();
  const auto lock = context->lock_shared_objects();
  const bool accepted = state::perform<call::MapBuffer>(gl, target, access).has_value();
  Buffer* buffer = accepted ? *bound_buffer(gl, target) : nullptr;
  if (buffer) {
    contents(*context, *buffer, target);
    buffer->mapped = access == GL_READ_ONLY || execute(gl, call::MapBuffer::traits, &prepare_mapping, buffer);
    if (!buffer->mapped) return nullptr;
  }
  context->send<call::MapBuffer>(target, access);
  return buffer ? const_cast<std::byte*>(buffer->bytes().data()) : nullptr;
}

GLboolean UnmapBuffer(GLenum target) {
  Context* context = Context::current();
  if (!context || !context->submit<call::UnmapBuffer>(target)) return GL_FALSE;
  const auto lock = context->lock_shared_objects();
  Buffer& buffer = **bound_buffer(context->gl(), target);
  if (const auto before = std::exchange(buffer.before_mapping, nullptr))
    send_changes(*context, buffer, target, before->bytes());
  return GL_TRUE;
}

void GetBufferPointerv(GLenum target, GLenum pname, void** params) {
  Context* context = Context::current();
  if (!context) return;
  const auto lock = context->lock_shared_objects();
  if (const auto pointer = execute(context->gl(), get_pointer_traits, &mapped_pointer, target, pname);
      pointer && params)
    *params = const_cast<std::byte*>(*pointer);
}

}  // namespace telegl::shim::entry
