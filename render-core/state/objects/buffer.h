// Buffer objects (OpenGL 1.5 §2.9). The shim holds the bytes too where it may need them, so that it can
// map a buffer or read from it without asking the server.
#pragma once

#include <cstdlib>
#include <memory>
#include <optional>
#include <span>
#include <vector>

#include "render-core/state/api/object_id.h"
#include "render-core/state/api/result.h"
#include "render-core/state/pipeline/changes.h"

namespace telegl::state {

class Renderer;

struct ByteRange {
  uint64_t offset = 0;
  uint64_t size = 0;

  uint64_t end() const { return offset + size; }
  bool overlaps(ByteRange other) const {
    return std::max(offset, other.offset) < std::min(end(), other.end());
  }
};

// The contents of a buffer, zeroed at first.
class BufferStore {
 public:
  static constexpr size_t padding = 16;  // What a vector may read beyond the end.

  explicit BufferStore(size_t size);

  std::span<std::byte> bytes() const { return {memory_.get(), size_}; }

  // While anyone but the buffer holds the store, the bytes before this must not change.
  uint64_t lent_end = 0;

 private:
  struct Free {
    void operator()(std::byte* memory) const { std::free(memory); }
  };

  std::unique_ptr<std::byte, Free> memory_;
  size_t size_;
};

class Buffer {
 public:
  explicit Buffer(uint32_t name) : name(name) {}

  size_t size() const { return size_; }
  std::span<const std::byte> bytes() const { return store().bytes(); }
  // Refuses a range that is not all inside with `code`, and any range while the buffer is mapped.
  Result<> check_access(ByteRange range, GLenum code = GL_INVALID_OPERATION) const;

  // The bytes before `end` stay alive and as they are for as long as the result is held.
  std::shared_ptr<const BufferStore> lend(uint64_t end);
  // A range that is inside, for writing. Whoever has borrowed the bytes does not see the change.
  std::span<std::byte> writable(Renderer& renderer, ByteRange range);
  // Gives it new contents, all zero.
  void replace(Renderer& renderer, size_t size);
  // In the shim, for when the server writes to its own copy.
  void mark_stale(ByteRange range);

  uint32_t name;
  ObjectId id = 0;
  GLenum usage = GL_STATIC_DRAW;
  GLenum access = GL_READ_WRITE;
  struct Mapping {
    ByteRange range;
    GLbitfield flags = 0;           // Those of glMapBufferRange.
    std::vector<std::byte> before;  // In the shim, what the range held, if the program may change part of it.
    std::vector<ByteRange> flushed;  // Likewise, what the program has said that it has written.
  };
  std::optional<Mapping> mapping;
  bool deleted = false;  // Its name is gone, but something is still bound to it.

  uint32_t alias = 0;  // Then, if it is not 0, what draws call it instead.

  // The groups of state whose snapshots may point to its bytes, since shaders read them.
  Changes feeds = Changes::none;

  // These are the shim's.
  ByteRange stale;           // What it must fetch before it reads.
  bool is_mirrored = true;   // It keeps what the program uploads.
  bool was_fetched = false;  // The program reads it, so it is mirrored from now on.

 private:
  // Allocates it, if that was put off for want of memory.
  BufferStore& store() const;
  bool is_lent() const;
  void change_store(Renderer& renderer, std::shared_ptr<BufferStore> next);

  size_t size_ = 0;
  mutable std::shared_ptr<BufferStore> store_;
};

// An indexed binding point (OpenGL 3.3 §2.9.1).
struct BufferRange {
  // The part that lies inside the buffer as it is now.
  ByteRange inside() const {
    const uint64_t rest = buffer && offset < buffer->size() ? buffer->size() - offset : 0;
    return rest == 0 ? ByteRange{} : ByteRange{offset, size == 0 ? rest : std::min(size, rest)};
  }

  std::shared_ptr<Buffer> buffer;
  uint64_t offset = 0;
  uint64_t size = 0;  // 0 for all the rest.
};

}  // namespace telegl::state
