// Naming, filling and mapping buffer objects (OpenGL 1.5 §2.9, §6.1.13).
#include "render-core/state/calls/buffer/objects.h"

#include <cstring>
#include <numeric>

#include "render-core/state/context/context.h"
#include "render-core/state/context/object_names.h"
#include "render-core/state/handlers.h"
#include "render-core/state/objects/buffer.h"

namespace telegl::state {
namespace {

// A larger buffer costs the program nothing until it reads it, and then one round trip.
constexpr int64_t most_bytes_mirrored = 16 << 10;

// Immediate vertices may be waiting to be drawn with the old contents.
void before_change(Context& gl, const Buffer& buffer) {
  if (buffer.feeds != Changes::none) gl.flush_vertices();
}

bool is_left_to_server(const Context& gl, const Buffer& buffer) {
  return !gl.renderer->draws() && !buffer.is_mirrored;
}

// `data` is empty if the program gave none.
void fill(Context& gl, Buffer& buffer, uint64_t offset, std::span<const std::byte> data) {
  if (data.empty() || gl.renderer->is_stand_in()) return;
  if (is_left_to_server(gl, buffer)) return buffer.mark_stale({offset, data.size()});
  std::memcpy(buffer.writable(*gl.renderer, {offset, data.size()}).data(), data.data(), data.size());
}

}  // namespace

Result<Values> gen_buffers(Context& gl, int count) { return generate_names(gl.shared->buffers, count); }

// Other contexts keep a deleted buffer for as long as they have it bound.
Result<> delete_buffers(Context& gl, int count, std::span<const GLuint> names) {
  if (count < 0) return invalid_value("n {} is negative", count);
  for (const GLuint name : names) {
    if (Buffer* buffer = gl.shared->buffers.find(name)) {
      unbind_buffer(gl, *buffer);
      buffer->deleted = true;
      buffer->mapping.reset();
    }
    gl.shared->buffers.release(name);
  }
  return {};
}

Result<Values> is_buffer(Context& gl, GLuint name) { return gl.shared->buffers.find(name) != nullptr; }

// A vertex array object may go on using a buffer that has been deleted, and the shim's draws then need a name
// for it.
Result<> keep_buffer(Context& gl, GLuint name, GLuint alias) {
  std::shared_ptr<Buffer> buffer = gl.shared->buffers.hold(name);
  if (!buffer) return invalid_operation("there is no buffer {}", name);
  gl.shared->orphaned_buffers[alias] = buffer;
  buffer->alias = alias;
  return {};
}

Result<> release_buffer(Context& gl, GLuint alias) {
  gl.shared->orphaned_buffers.release(alias);
  return {};
}

Result<> buffer_data(Context& gl, GLenum target, int64_t size, std::span<const std::byte> data,
                     GLenum usage) {
  Buffer& buffer = *TRY(bound_buffer(gl, target));
  if (size < 0) return invalid_value("size {} is negative", size);
  if (usage < GL_STREAM_DRAW || usage > GL_DYNAMIC_COPY || usage % 4 == 3)
    return not_accepted("usage", usage);
  if (size > limits::buffer_size)
    return out_of_memory("size {} is over the limit of {} bytes", size, limits::buffer_size);
  before_change(gl, buffer);
  buffer.replace(*gl.renderer, size);
  buffer.is_mirrored = !gl.profile.has_version_3() || size <= most_bytes_mirrored || buffer.was_fetched;
  buffer.usage = usage;
  buffer.access = GL_READ_WRITE;
  fill(gl, buffer, 0, data);
  return {};
}

Result<> buffer_sub_data(Context& gl, GLenum target, int64_t offset, int64_t size,
                         std::span<const std::byte> data) {
  Buffer& buffer = *TRY(bound_buffer(gl, target));
  TRY(buffer.check_access({static_cast<uint64_t>(offset), static_cast<uint64_t>(size)}, GL_INVALID_VALUE));
  before_change(gl, buffer);
  fill(gl, buffer, offset, data);
  return {};
}

// OpenGL 3.3 §2.9.5.
Result<> copy_buffer_sub_data(Context& gl, GLenum read_target, GLenum write_target, int64_t read_offset,
                              int64_t write_offset, int64_t size) {
  const Buffer& source = *TRY(bound_buffer(gl, read_target));
  Buffer& destination = *TRY(bound_buffer(gl, write_target));
  const ByteRange from{static_cast<uint64_t>(read_offset), static_cast<uint64_t>(size)},
      to{static_cast<uint64_t>(write_offset), from.size};
  TRY(source.check_access(from, GL_INVALID_VALUE));
  TRY(destination.check_access(to, GL_INVALID_VALUE));
  if (&source == &destination && from.overlaps(to)) return invalid_value("the two ranges overlap");
  before_change(gl, destination);
  if (is_left_to_server(gl, destination) || (!gl.renderer->draws() && source.stale.overlaps(from))) {
    destination.mark_stale(to);
  } else if (!gl.renderer->is_stand_in()) {
    std::byte* const bytes = destination.writable(*gl.renderer, to).data();
    std::memcpy(bytes, source.bytes().data() + from.offset, from.size);
  }
  return {};
}

// ARB_invalidate_subdata. The contents stay as they are.
Result<> invalidate_buffer_sub_data(Context& gl, GLuint name, int64_t offset, int64_t length) {
  const Buffer* buffer = gl.shared->buffers.find(name);
  if (!buffer) return invalid_value("there is no buffer {}", name);
  const ByteRange range{static_cast<uint64_t>(offset), static_cast<uint64_t>(length)};
  const bool is_inside = range.offset <= buffer->size() && range.size <= buffer->size() - range.offset;
  if (is_inside && buffer->mapping && !buffer->mapping->range.overlaps(range)) return {};
  return buffer->check_access(range, GL_INVALID_VALUE);
}

Result<> invalidate_buffer_data(Context& gl, GLuint name) {
  const Buffer* buffer = gl.shared->buffers.find(name);
  return invalidate_buffer_sub_data(gl, name, 0, buffer ? static_cast<int64_t>(buffer->size()) : 0);
}

// The shim makes the results of these three.
Result<Values> map_buffer(Context& gl, GLenum target, GLenum access) {
  TRY(one_of<GLenum>("access", access, {GL_READ_ONLY, GL_WRITE_ONLY, GL_READ_WRITE}));
  Buffer& buffer = *TRY(bound_buffer(gl, target));
  TRY(buffer.check_access({}));
  buffer.mapping = {{0, buffer.size()}, access - GL_READ_ONLY + GL_MAP_READ_BIT};
  buffer.access = access;
  return Values{};
}

// ARB_map_buffer_range.
Result<Values> map_buffer_range(Context& gl, GLenum target, int64_t offset, int64_t length,
                                GLbitfield flags) {
  constexpr GLbitfield uses = GL_MAP_READ_BIT | GL_MAP_WRITE_BIT;
  constexpr GLbitfield hints =
      GL_MAP_INVALIDATE_RANGE_BIT | GL_MAP_INVALIDATE_BUFFER_BIT | GL_MAP_UNSYNCHRONIZED_BIT;
  Buffer& buffer = *TRY(bound_buffer(gl, target));
  const ByteRange range{static_cast<uint64_t>(offset), static_cast<uint64_t>(length)};
  TRY(buffer.check_access(range, GL_INVALID_VALUE));
  if (const GLbitfield rest = flags & ~(uses | hints | GL_MAP_FLUSH_EXPLICIT_BIT))
    return invalid_value("access has the unknown bits {}", rest);
  if (length == 0) return invalid_operation("length is 0");
  if (!(flags & uses)) return invalid_operation("access allows neither reading nor writing");
  if ((flags & GL_MAP_READ_BIT) && (flags & hints))
    return invalid_operation("a range that is read cannot be invalidated or unsynchronized");
  if ((flags & GL_MAP_FLUSH_EXPLICIT_BIT) && !(flags & GL_MAP_WRITE_BIT))
    return invalid_operation("only a range that is written can be flushed");
  buffer.mapping = {range, flags};
  buffer.access = (flags & uses) - GL_MAP_READ_BIT + GL_READ_ONLY;
  return Values{};
}

Result<Values> unmap_buffer(Context& gl, GLenum target) {
  Buffer& buffer = *TRY(bound_buffer(gl, target));
  if (!buffer.mapping) return invalid_operation("buffer {} is not mapped", buffer.name);
  buffer.mapping.reset();
  return Values{};
}

// The range is sent when the buffer is unmapped.
Result<> flush_mapped_buffer_range(Context& gl, GLenum target, int64_t offset, int64_t length) {
  Buffer& buffer = *TRY(bound_buffer(gl, target));
  if (offset < 0 || length < 0) return invalid_value("offset {} or length {} is negative", offset, length);
  if (!buffer.mapping || !(buffer.mapping->flags & GL_MAP_FLUSH_EXPLICIT_BIT))
    return invalid_operation("buffer {} is not mapped with GL_MAP_FLUSH_EXPLICIT_BIT", buffer.name);
  if (static_cast<uint64_t>(offset) + length > buffer.mapping->range.size)
    return invalid_value("{} bytes at {} do not fit in the {} that are mapped", length, offset,
                         buffer.mapping->range.size);
  buffer.mapping->flushed.push_back({buffer.mapping->range.offset + offset, static_cast<uint64_t>(length)});
  return {};
}

Result<> fetch_buffer(Context& gl, GLenum target, GLuint name, GLuint offset, GLuint size) {
  Buffer* buffer = target == fetch_by_name    ? gl.shared->buffers.find(name)
                   : target == fetch_by_alias ? gl.shared->orphaned_buffers.find(name)
                                              : TRY(bound_buffer(gl, target));
  if (!buffer) return invalid_operation("there is no buffer {}", name);
  const ByteRange range{offset, size};
  TRY(buffer->check_access(range));
  gl.renderer->read_bytes({buffer->lend(range.end()), buffer->bytes().data() + offset}, size);
  return {};
}

Result<Values> get_buffer_parameter(Context& gl, GLenum target, GLenum pname) {
  const Buffer& buffer = *TRY(bound_buffer(gl, target));
  switch (pname) {
    case GL_BUFFER_SIZE: return buffer.size();
    case GL_BUFFER_USAGE: return buffer.usage;
    case GL_BUFFER_ACCESS: return gl.profile.is_es() ? GL_WRITE_ONLY : buffer.access;  // OES_mapbuffer.
    case GL_BUFFER_MAPPED: return buffer.mapping.has_value();
    case GL_BUFFER_ACCESS_FLAGS: return buffer.mapping ? buffer.mapping->flags : 0;
    case GL_BUFFER_MAP_OFFSET: return buffer.mapping ? buffer.mapping->range.offset : 0;
    case GL_BUFFER_MAP_LENGTH: return buffer.mapping ? buffer.mapping->range.size : 0;
    default: return not_accepted("pname", pname);
  }
}

}  // namespace telegl::state
