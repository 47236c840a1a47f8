// The hand-written entry points of buffer objects (OpenGL 1.5 §2.9, §6.1.13).
#include <cstring>
#include <set>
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

// Before version 3 all that has changed is sent, flushed or not, as in the first release.
bool sends_only_flushed(const state::Context& gl, const Buffer::Mapping& mapping) {
  return (mapping.flags & GL_MAP_FLUSH_EXPLICIT_BIT) && gl.profile.has_version_3();
}

void send_changes(Context& context, const Buffer& buffer, GLenum target, const Buffer::Mapping& mapping) {
  const auto& [range, flags, before, flushed] = mapping;
  if (sends_only_flushed(context.gl(), mapping)) {
    for (const ByteRange part : flushed) send_range(context, buffer, target, part);
    return;
  }
  if (before.empty()) return send_range(context, buffer, target, range);
  const auto block_differs = [&](size_t start) {
    return std::memcmp(&before[start], &buffer.bytes()[range.offset + start],
                       std::min(compared_bytes, before.size() - start)) != 0;
  };
  for (size_t end = 0; end < before.size(); end += compared_bytes) {
    const size_t start = end;
    while (end < before.size() && block_differs(end)) end += compared_bytes;
    if (end > start)
      send_range(context, buffer, target, {range.offset + start, std::min(end, before.size()) - start});
  }
}

bool discards(const Buffer::Mapping& mapping) {
  return mapping.flags & (GL_MAP_INVALIDATE_RANGE_BIT | GL_MAP_INVALIDATE_BUFFER_BIT);
}

// A copy of the range tells what the program changes from what it does not.
Result<> prepare_for_writing(state::Context& gl, Buffer* buffer) {
  const std::span<std::byte> bytes = buffer->writable(*gl.renderer, buffer->mapping->range);
  if (!discards(*buffer->mapping) && !sends_only_flushed(gl, *buffer->mapping))
    buffer->mapping->before.assign(bytes.begin(), bytes.end());
  return {};
}

std::byte* mapped_bytes(const Buffer& buffer) {
  return buffer.mapping ? const_cast<std::byte*>(buffer.bytes().data()) + buffer.mapping->range.offset
                        : nullptr;
}

template <class Call>
void* map(GLenum target, auto... arguments) {
  Context* context = Context::current();
  if (!context) return nullptr;
  state::Context& gl = context->gl();
  const auto lock = context->lock_shared_objects();
  Buffer* buffer = context->mirror<Call>(target, arguments...) ? *bound_buffer(gl, target) : nullptr;
  if (buffer) {
    if (!discards(*buffer->mapping) && buffer->stale.overlaps(buffer->mapping->range))
      contents(*context, *buffer, target);
    if ((buffer->mapping->flags & GL_MAP_WRITE_BIT) &&
        !execute(gl, Call::traits, &prepare_for_writing, buffer)) {
      buffer->mapping.reset();
      return nullptr;
    }
  }
  context->send<Call>(target, arguments...);
  return buffer ? mapped_bytes(*buffer) : nullptr;
}

Result<Buffer*> readable_buffer(state::Context& gl, GLenum target, ByteRange range) {
  Buffer* buffer = TRY(bound_buffer(gl, target));
  TRY(buffer->check_access(range, GL_INVALID_VALUE));
  return buffer;
}

Result<std::byte*> mapped_pointer(state::Context& gl, GLenum target, GLenum pname) {
  if (pname != GL_BUFFER_MAP_POINTER) return state::not_accepted("pname", pname);
  return mapped_bytes(*TRY(bound_buffer(gl, target)));
}

// A vertex array object that is not bound keeps a deleted buffer, so the server must too.
void keep_if_in_use(Context& context, GLuint name) {
  state::SharedObjects& shared = *context.gl().shared;
  const auto entry = shared.buffers.entries().find(name);
  if (entry == shared.buffers.entries().end() || entry->second.use_count() < 2) return;
  context.submit<call::KeepBuffer>(name, shared.orphaned_buffers.find_free_run(1));
}

// Lets the server free those that nothing uses any more. It looks at the latest `count`, and at a few of the
// rest in turn, so that deleting many takes linear time.
void release_orphans(Context& context, size_t count) {
  constexpr size_t others = 64;
  const auto& orphans = context.gl().shared->orphaned_buffers.entries();
  std::set<uint32_t> unused;
  const auto look_at = [&](const auto& entry) {
    if (entry.second.use_count() == 1) unused.insert(entry.first);
  };
  std::for_each_n(orphans.rbegin(), std::min(count, orphans.size()), look_at);
  uint32_t& last = context.group().last_orphan_seen;
  for (size_t i = 0; i < std::min(others, orphans.size()); ++i) {
    const auto next = orphans.upper_bound(last);
    const auto& entry = next == orphans.end() ? *orphans.begin() : *next;
    look_at(entry);
    last = entry.first;
  }
  for (const uint32_t alias : unused) context.submit<call::ReleaseBuffer>(alias);
}

bool can_keep_buffers(Context& context) {
  return context.connection()->terms().highest_opcode >= call::ReleaseBuffer::traits.opcode &&
         !context.gl().primitive;
}

constexpr state::CallTraits get_sub_data_traits{.name = "glGetBufferSubData"};
constexpr state::CallTraits get_pointer_traits{.name = "glGetBufferPointerv"};

}  // namespace

void DeleteBuffers(GLsizei n, const GLuint* buffers) {
  Context* context = Context::current();
  if (!context) return;
  const auto lock = context->lock_shared_objects();
  const std::span names = array(buffers, buffers && can_keep_buffers(*context) ? n : 0);
  for (const GLuint name : names) keep_if_in_use(*context, name);
  context->delete_objects<call::DeleteBuffers>(n, buffers);
  if (!names.empty()) release_orphans(*context, names.size());
}

void DeleteVertexArrays(GLsizei n, const GLuint* arrays) {
  Context* context = Context::current();
  if (!context) return;
  const auto lock = context->lock_shared_objects();
  context->delete_objects<call::DeleteVertexArrays>(n, arrays);
  if (can_keep_buffers(*context)) release_orphans(*context, 0);
}

// These two read no memory if they are refused.
void BufferData(GLenum target, GLsizeiptr size, const void* data, GLenum usage) {
  Context* context = Context::current();
  if (!context) return;
  const wire::Bytes bytes = array(data, data ? size : 0);
  const auto lock = context->lock_shared_objects();
  const bool accepted = context->mirror<call::BufferData>(target, int64_t{size}, bytes, usage).has_value();
  if (context->take_own_failure()) return;

  context->send<call::BufferData>(target, int64_t{size}, accepted ? bytes : wire::Bytes{}, usage);
}

void BufferSubData(GLenum target, GLintptr offset, GLsizeiptr size, const void* data) {
  Context* context = Context::current();
  if (!context) return;
  const wire::Bytes bytes = array(data, data ? size : 0);
  const auto lock = context->lock_shared_objects();
  const bool accepted =
      context->mirror<call::BufferSubData>(target, int64_t{offset}, int64_t{size}, bytes).has_value();
  if (context->take_own_failure()) return;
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

void* MapBuffer(GLenum target, GLenum access) { return map<call::MapBuffer>(target, access); }

void* MapBufferRange(GLenum target, GLintptr offset, GLsizeiptr length, GLbitfield access) {
  return map<call::MapBufferRange>(target, int64_t{offset}, int64_t{length}, access);
}

GLboolean UnmapBuffer(GLenum target) {
  Context* context = Context::current();
  if (!context) return GL_FALSE;
  const auto lock = context->lock_shared_objects();
  Result<Buffer*> buffer = bound_buffer(context->gl(), target);
  Buffer::Mapping mapping;
  if (buffer && (*buffer)->mapping && !context->gl().primitive) mapping = std::move(*(*buffer)->mapping);
  const bool accepted = context->mirror<call::UnmapBuffer>(target).has_value();
  context->send<call::UnmapBuffer>(target);
  if (mapping.flags & GL_MAP_WRITE_BIT) send_changes(*context, **buffer, target, mapping);
  return accepted;
}

void GetBufferPointerv(GLenum target, GLenum pname, void** params) {
  Context* context = Context::current();
  if (!context) return;
  const auto lock = context->lock_shared_objects();
  if (const auto pointer = execute(context->gl(), get_pointer_traits, &mapped_pointer, target, pname);
      pointer && params)
    *params = *pointer;
}

}  // namespace telegl::shim::entry
