#include "client-shim/connection/shared_arena.h"

#include <sys/mman.h>
#include <sys/socket.h>
#include <sys/un.h>
#include <unistd.h>

namespace telegl::shim {
namespace {

constexpr size_t page_bytes = 4096;
constexpr size_t max_block_bytes = wire::SharedMemory::size / 4;
// Pages past this are given back when their block is. Those before it are kept, to be used again at no cost.
constexpr size_t kept_arena_bytes = size_t{96} << 20;

}  // namespace

SharedBlock::~SharedBlock() {
  if (arena_->origin_.is_inherited()) return;  // The pages are the parent's.
  if (offset_ >= kept_arena_bytes) madvise(bytes().data(), size_, MADV_REMOVE);
  const std::lock_guard lock(arena_->mutex_);
  arena_->taken_.erase(offset_);
}

std::span<std::byte> SharedBlock::bytes() const { return {arena_->memory_->data() + offset_, size_}; }
int SharedBlock::descriptor() const { return arena_->memory_->descriptor(); }

std::shared_ptr<SharedArena> SharedArena::fetch(const std::string& socket_path,
                                                const wire::MemoryRequest& request) {
  sockaddr_un target{.sun_family = AF_UNIX};
  if (socket_path.size() >= sizeof target.sun_path) return nullptr;
  const auto target_size =
      offsetof(sockaddr_un, sun_path) + socket_path.copy(target.sun_path, socket_path.size());
  const int link = socket(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0);
  if (link < 0) return nullptr;
  constexpr timeval patience{.tv_sec = 1};
  for (const int option : {SO_SNDTIMEO, SO_RCVTIMEO})
    setsockopt(link, SOL_SOCKET, option, &patience, sizeof patience);
  const bool asked = connect(link, reinterpret_cast<const sockaddr*>(&target), target_size) == 0 &&
                     send(link, &request, sizeof request, MSG_NOSIGNAL) == sizeof request;
  auto memory = asked ? wire::SharedMemory::adopt(wire::receive_descriptor(link)) : nullptr;
  close(link);
  return memory ? make_process_owned<SharedArena>(std::move(memory)) : nullptr;
}

// A forked child neither sees its parent's pixels nor keeps their pages in use.
SharedArena::SharedArena(std::shared_ptr<wire::SharedMemory> memory)
    : memory_(std::move(memory)), private_descriptor_(memory_->descriptor()) {
  madvise(memory_->data(), wire::SharedMemory::size, MADV_DONTFORK);
}

std::shared_ptr<SharedBlock> SharedArena::allocate(size_t size) {
  if (size == 0 || size > max_block_bytes) return nullptr;
  const size_t length = (size + page_bytes - 1) / page_bytes * page_bytes;
  const std::lock_guard lock(mutex_);
  size_t start = 0;
  for (const auto& [next, end] : taken_) {
    if (next - start >= length) break;
    start = end;
  }
  if (length > wire::SharedMemory::size - start) return nullptr;
  taken_.emplace(start, start + length);
  return std::make_shared<SharedBlock>(shared_from_this(), start, size);
}

}  // namespace telegl::shim
