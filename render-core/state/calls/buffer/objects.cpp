// Naming, binding, filling and mapping buffer objects (OpenGL 1.5 §2.9, §6.1.13).
#include "render-core/state/calls/buffer/objects.h"

#include <cstring>
#include <numeric>

#include "render-core/state/context/context.h"
#include "render-core/state/context/object_names.h"
#include "render-core/state/handlers.h"
#include "render-core/state/objects/buffer.h"

namespace telegl::state {
namespace {

struct Binding {
  GLenum target;
  GLenum query_name;
  std::shared_ptr<Buffer>* buffer;
};

std::array<Binding, 4> bindings(Context& gl) {
  return {{{GL_ARRAY_BUFFER, GL_ARRAY_BUFFER_BINDING, &gl.arrays.array_buffer},
           {GL_ELEMENT_ARRAY_BUFFER, GL_ELEMENT_ARRAY_BUFFER_BINDING, &gl.arrays.element_buffer},
           {GL_PIXEL_PACK_BUFFER, GL_PIXEL_PACK_BUFFER_BINDING, &gl.pack_buffer},
           {GL_PIXEL_UNPACK_BUFFER, GL_PIXEL_UNPACK_BUFFER_BINDING, &gl.unpack_buffer}}};
}

Result<std::shared_ptr<Buffer>*> binding_of(Context& gl, GLenum target) {
  for (const Binding& binding : bindings(gl))
    if (binding.target == target) return binding.buffer;
  return not_accepted("target", target);
}

Values name_of(const std::shared_ptr<Buffer>& buffer) {
  return static_cast<GLint>(buffer ? buffer->name : 0);
}

void unbind(Context& gl, const Buffer* buffer) {
  for (const Binding& binding : bindings(gl))
    if (binding.buffer->get() == buffer) *binding.buffer = nullptr;
  for (ClientArray& array : gl.arrays.all)
    if (array.buffer.get() == buffer) array.buffer = nullptr;
}

// `data` is empty if the program gave none.
void fill(Context& gl, Buffer& buffer, uint64_t offset, std::span<const std::byte> data) {
  if (data.empty() || gl.renderer->is_stand_in()) return;
  std::memcpy(buffer.writable(*gl.renderer, {offset, data.size()}).data(), data.data(), data.size());
}

}  // namespace

Result<Buffer*> bound_buffer(Context& gl, GLenum target) {
  Buffer* buffer = TRY(binding_of(gl, target))->get();
  if (!buffer) return invalid_operation("no buffer is bound to {}", Enum{target});
  return buffer;
}

Result<Values> gen_buffers(Context& gl, int count) { return generate_names(gl.shared->buffers, count); }

// Other contexts keep a deleted buffer for as long as they have it bound.
Result<> delete_buffers(Context& gl, int count, std::span<const GLuint> names) {
  if (count < 0) return invalid_value("n {} is negative", count);
  for (const GLuint name : names) {
    if (Buffer* buffer = gl.shared->buffers.find(name)) {
      unbind(gl, buffer);
      buffer->deleted = true;
      buffer->mapping.reset();
    }
    gl.shared->buffers.release(name);
  }
  return {};
}

Result<Values> is_buffer(Context& gl, GLuint name) { return gl.shared->buffers.find(name) != nullptr; }

Result<> bind_buffer(Context& gl, GLenum target, GLuint name) {
  std::shared_ptr<Buffer>& binding = *TRY(binding_of(gl, target));
  binding = find_or_create(gl, gl.shared->buffers, name);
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
  buffer.replace(*gl.renderer, size);
  buffer.usage = usage;
  buffer.access = GL_READ_WRITE;
  fill(gl, buffer, 0, data);
  return {};
}

Result<> buffer_sub_data(Context& gl, GLenum target, int64_t offset, int64_t size,
                         std::span<const std::byte> data) {
  Buffer& buffer = *TRY(bound_buffer(gl, target));
  TRY(buffer.check_access({static_cast<uint64_t>(offset), static_cast<uint64_t>(size)}, GL_INVALID_VALUE));
  fill(gl, buffer, offset, data);
  return {};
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

// Unmapping sends all that has changed, flushed or not.
Result<> flush_mapped_buffer_range(Context& gl, GLenum target, int64_t offset, int64_t length) {
  const Buffer& buffer = *TRY(bound_buffer(gl, target));
  if (offset < 0 || length < 0) return invalid_value("offset {} or length {} is negative", offset, length);
  if (!buffer.mapping || !(buffer.mapping->flags & GL_MAP_FLUSH_EXPLICIT_BIT))
    return invalid_operation("buffer {} is not mapped with GL_MAP_FLUSH_EXPLICIT_BIT", buffer.name);
  if (static_cast<uint64_t>(offset) + length > buffer.mapping->range.size)
    return invalid_value("{} bytes at {} do not fit in the {} that are mapped", length, offset,
                         buffer.mapping->range.size);
  return {};
}

Result<> fetch_buffer(Context& gl, GLenum target, GLuint name, GLuint offset, GLuint size) {
  Buffer* buffer = target != 0 ? TRY(bound_buffer(gl, target)) : gl.shared->buffers.find(name);
  if (!buffer) return invalid_operation("there is no buffer {}", name);
  const ByteRange range{offset, size};
  TRY(buffer->check_access(range));
  gl.renderer->read_bytes({buffer->lend(range.end()), buffer->bytes().data() + offset}, size);
  return {};
}

Result<Values> get_buffer_parameteriv(Context& gl, GLenum target, GLenum pname) {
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

void unbind_deleted_buffers(Context& gl) {
  for (const Binding& binding : bindings(gl))
    if (*binding.buffer && (*binding.buffer)->deleted) *binding.buffer = nullptr;
}

std::optional<Values> query_buffer_binding(Context& gl, GLenum pname) {
  for (const Binding& binding : bindings(gl))
    if (binding.query_name == pname) return name_of(*binding.buffer);
  if (const ClientArray* array = gl.arrays.find(&ArrayKind::buffer_name, pname))
    return name_of(array->buffer);
  return std::nullopt;
}

}  // namespace telegl::state
