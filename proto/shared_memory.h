// Memory that a server shares with one client on its machine, and how the client asks for it.
#pragma once

#include <array>
#include <memory>
#include <string>

#include "proto/address.h"
#include "proto/stream.h"

namespace telegl::wire {

// Whether a file may grow so large under `ulimit -f`. That counts memfds too, and ends a process that breaks
// it.
bool fits_file_size_limit(size_t bytes);

// A memfd whose size is sealed, so that neither side can take pages from under the other.
class SharedMemory {
 public:
  // Only the pages that are used cost anything.
  static constexpr size_t size = size_t{256} << 20;

  // Each gives null if it fails. The second takes over the descriptor in any case.
  static std::shared_ptr<SharedMemory> create();
  static std::shared_ptr<SharedMemory> adopt(int descriptor);

  SharedMemory(int descriptor, std::byte* data) : descriptor_(descriptor), data_(data) {}
  ~SharedMemory();
  SharedMemory(const SharedMemory&) = delete;
  SharedMemory& operator=(const SharedMemory&) = delete;

  std::byte* data() const { return data_; }
  int descriptor() const { return descriptor_; }
  void close_descriptor();

  // Throws ProtocolError unless it lies inside, and is aligned as payloads are.
  std::span<std::byte> range(size_t offset, size_t bytes) const;

 private:
  int descriptor_;
  std::byte* data_;
};

// All that a client writes to the memory socket. One byte comes back, with the descriptor.
struct MemoryRequest {
  uint64_t session = 0;
  std::array<char, secret_bytes> secret{};
};

// The path of that socket: beside a Unix socket, and otherwise abstract. `token` is from the welcome.
std::string memory_socket_path(const Address& address, uint64_t token);

bool send_descriptor(int socket, int descriptor);
// Negative if none came.
int receive_descriptor(int socket);

}  // namespace telegl::wire
