#include "proto/shared_memory.h"

#include <fcntl.h>
#include <sys/mman.h>
#include <sys/resource.h>
#include <sys/socket.h>
#include <sys/stat.h>
#include <unistd.h>

#include <cstring>
#include <utility>

#include "proto/objects.h"

namespace telegl::wire {
namespace {

constexpr int size_seals = F_SEAL_SHRINK | F_SEAL_GROW | F_SEAL_SEAL;

// One byte, with room for one descriptor.
struct DescriptorMessage {
  char byte = 0;
  iovec data{&byte, 1};
  alignas(cmsghdr) char control[CMSG_SPACE(sizeof(int))] = {};
  msghdr header{
      .msg_iov = &data, .msg_iovlen = 1, .msg_control = control, .msg_controllen = CMSG_LEN(sizeof(int))};
};

// Under `ulimit -v`, the mapping must leave most of the address space for work that cannot do without it.
bool has_address_space_to_spare() {
  constexpr size_t wanted = 4 * SharedMemory::size;
  if (rlimit limit{}; getrlimit(RLIMIT_AS, &limit) != 0 || limit.rlim_cur == RLIM_INFINITY) return true;
  void* trial = mmap(nullptr, wanted, PROT_NONE, MAP_PRIVATE | MAP_ANONYMOUS | MAP_NORESERVE, -1, 0);
  return trial != MAP_FAILED && munmap(trial, wanted) == 0;
}

}  // namespace

bool fits_file_size_limit(size_t bytes) {
  rlimit limit{};
  return getrlimit(RLIMIT_FSIZE, &limit) != 0 || bytes <= limit.rlim_cur;
}

std::shared_ptr<SharedMemory> SharedMemory::create() {
  if (!fits_file_size_limit(size)) return nullptr;
  const int descriptor = memfd_create("telegl", MFD_CLOEXEC | MFD_ALLOW_SEALING);
  if (descriptor >= 0 && ftruncate(descriptor, size) == 0) fcntl(descriptor, F_ADD_SEALS, size_seals);
  return adopt(descriptor);
}

std::shared_ptr<SharedMemory> SharedMemory::adopt(int descriptor) {
  if (descriptor < 0) return nullptr;
  struct stat status {};
  const int seals = fcntl(descriptor, F_GET_SEALS);
  const bool is_sound = seals >= 0 && (seals & size_seals) == size_seals && fstat(descriptor, &status) == 0 &&
                        status.st_size == size && has_address_space_to_spare();
  void* data = is_sound ? mmap(nullptr, size, PROT_READ | PROT_WRITE, MAP_SHARED, descriptor, 0) : MAP_FAILED;
  if (data != MAP_FAILED) return std::make_shared<SharedMemory>(descriptor, static_cast<std::byte*>(data));
  close(descriptor);
  return nullptr;
}

SharedMemory::~SharedMemory() {
  munmap(data_, size);
  close_descriptor();
}

void SharedMemory::close_descriptor() {
  if (descriptor_ >= 0) close(std::exchange(descriptor_, -1));
}

std::span<std::byte> SharedMemory::range(size_t offset, size_t bytes) const {
  if (offset > size || bytes > size - offset || offset % payload_alignment != 0)
    throw ProtocolError("a range of shared memory is misaligned, or lies outside it");
  return {data_ + offset, bytes};
}

std::string memory_socket_path(const Address& address, uint64_t token) {
  return address.is_unix() ? address.path + ".memory" : '\0' + ("telegl-memory-" + std::to_string(token));
}

bool send_descriptor(int socket, int descriptor) {
  DescriptorMessage message;
  cmsghdr* control = CMSG_FIRSTHDR(&message.header);
  control->cmsg_len = CMSG_LEN(sizeof descriptor);
  control->cmsg_level = SOL_SOCKET;
  control->cmsg_type = SCM_RIGHTS;
  std::memcpy(CMSG_DATA(control), &descriptor, sizeof descriptor);
  return sendmsg(socket, &message.header, MSG_NOSIGNAL | MSG_DONTWAIT) == 1;
}

int receive_descriptor(int socket) {
  DescriptorMessage message;
  int descriptor = -1;
  if (recvmsg(socket, &message.header, MSG_CMSG_CLOEXEC) != 1) return descriptor;
  const cmsghdr* control = CMSG_FIRSTHDR(&message.header);
  if (control && control->cmsg_type == SCM_RIGHTS && control->cmsg_len == CMSG_LEN(sizeof descriptor))
    std::memcpy(&descriptor, CMSG_DATA(control), sizeof descriptor);
  return descriptor;
}

}  // namespace telegl::wire
