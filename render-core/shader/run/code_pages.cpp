#include "render-core/shader/run/code_pages.h"

#include <sys/mman.h>
#include <unistd.h>

#include <cstring>

namespace telegl::shader {

CodePages::CodePages(std::span<const uint8_t> code) : charge_(code.size() + getpagesize()) {
  void* pages = mmap(nullptr, code.size(), PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
  if (pages == MAP_FAILED) return;
  std::memcpy(pages, code.data(), code.size());
  if (mprotect(pages, code.size(), PROT_READ | PROT_EXEC) == 0)
    bytes_ = {static_cast<uint8_t*>(pages), code.size()};
  else
    munmap(pages, code.size());
}

CodePages::~CodePages() {
  if (!bytes_.empty()) munmap(bytes_.data(), bytes_.size());
}

}  // namespace telegl::shader
