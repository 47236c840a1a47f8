// Memory that holds machine code. It is never writable and executable at once.
#pragma once

#include <cstdint>
#include <optional>
#include <span>

#include "render-core/quota/work_owner.h"

namespace telegl::shader {

class CodePages {
 public:
  // Holds a copy of `code`, unless the system allows no more executable memory. Throws std::bad_alloc.
  explicit CodePages(std::span<const uint8_t> code);
  CodePages(const CodePages&) = delete;
  ~CodePages();

  std::span<const uint8_t> bytes() const { return bytes_; }

 private:
  Charge charge_;
  std::span<uint8_t> bytes_;
};

}  // namespace telegl::shader
