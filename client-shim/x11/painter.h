// Puts the parts of frames into a drawable: through memory that the X server shares, or down its connection.
#pragma once

#include <optional>
#include <vector>

#include "client-shim/connection/shared_arena.h"
#include "client-shim/x11/drawables.h"
#include "client-shim/x11/shared_memory.h"
#include "proto/frames.h"

namespace telegl::shim::x11 {

// Its reply follows the drawing of a frame.
using Fence = xcb_get_input_focus_cookie_t;

struct FrameLayout {
  Size size;
  size_t row_bytes = 0;
  size_t pixel_bytes = 0;
};

// One thread uses it at a time.
class Painter {
 public:
  Painter(std::shared_ptr<SideConnection> side, const DrawableInfo& drawable);
  ~Painter();
  Painter(const Painter&) = delete;
  Painter& operator=(const Painter&) = delete;

  // `rows` is the start of the part's first row. If that lies in `block`, the X server reads it from there.
  void add(const FrameLayout& frame, const wire::Region& part, const std::byte* rows,
           const SharedBlock* block);
  Fence end_frame(const FrameLayout& frame);

 private:
  bool reads_from(const SharedBlock& block);
  bool has_staging_for(const FrameLayout& frame);
  void put_shared(const FrameLayout& frame, const wire::Region& part, const SharedMemory& memory,
                  size_t offset) const;
  void put_rows(const FrameLayout& frame, const wire::Region& part, const std::byte* rows);

  const std::shared_ptr<SideConnection> side_;
  const DrawableInfo drawable_;
  const xcb_gcontext_t context_ = xcb_generate_id(side_->xcb());
  bool shares_memory_ = side_->can_share_memory();
  std::unique_ptr<SharedMemory> arena_;  // The connection's, as the X server has it.

  // For frames that arrive in no block. The parts are put together, so that a slow link does not tear them.
  std::unique_ptr<SharedMemory> staging_;
  std::vector<wire::Region> staged_;
  std::optional<Fence> staging_fence_;
  std::vector<std::byte> packed_;
};

}  // namespace telegl::shim::x11
