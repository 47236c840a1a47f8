// The client's side of the memory that it shares with a server on its machine. Any thread may use it.
#pragma once

#include <map>
#include <mutex>

#include "client-shim/connection/host_process.h"
#include "proto/shared_memory.h"

namespace telegl::shim {

class SharedArena;

// It is free again when it is destroyed.
class SharedBlock {
 public:
  SharedBlock(std::shared_ptr<SharedArena> arena, size_t offset, size_t size)
      : arena_(std::move(arena)), offset_(offset), size_(size) {}
  ~SharedBlock();
  SharedBlock(const SharedBlock&) = delete;
  SharedBlock& operator=(const SharedBlock&) = delete;

  size_t offset() const { return offset_; }
  std::span<std::byte> bytes() const;
  // Of the whole arena.
  int descriptor() const;

 private:
  std::shared_ptr<SharedArena> arena_;
  size_t offset_;
  size_t size_;
};

class SharedArena : public std::enable_shared_from_this<SharedArena> {
 public:
  // Null if the socket is out of reach, as it is from another machine, or gives nothing.
  static std::shared_ptr<SharedArena> fetch(const std::string& socket_path,
                                            const wire::MemoryRequest& request);
  explicit SharedArena(std::shared_ptr<wire::SharedMemory> memory);

  // The lowest that fits, whose pages are the likeliest to be in the cache. Null if none does.
  std::shared_ptr<SharedBlock> allocate(size_t size);

 private:
  friend SharedBlock;

  Origin origin_;
  std::shared_ptr<wire::SharedMemory> memory_;
  CloseOnFork private_descriptor_;
  std::mutex mutex_;
  std::map<size_t, size_t> taken_;  // The end of each block, by its start.
};

}  // namespace telegl::shim
