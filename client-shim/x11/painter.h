// Puts frames into a drawable: on the side connection, or on the program's own while that one is held up.
#pragma once

#include <atomic>
#include <vector>

#include "client-shim/connection/shared_arena.h"
#include "client-shim/x11/drawables.h"
#include "client-shim/x11/shared_memory.h"
#include "proto/frames.h"

namespace telegl::shim::x11 {

// The parts of a frame that may differ from the one before. It keeps them until they are known to be drawn.
struct Frame {
  struct Part {
    wire::Region region;
    bool is_staged = false;  // Or else it is in the block.
  };

  Size size;
  size_t row_bytes = 0;
  size_t pixel_bytes = 0;
  std::shared_ptr<SharedBlock> block;
  std::shared_ptr<StagingImage> staging;
  std::vector<Part> parts;
  std::atomic<bool> is_taken_over = false;  // The side connection must not draw it.
};

class Painter : public std::enable_shared_from_this<Painter> {
 public:
  Painter(std::shared_ptr<SideConnection> side, const DrawableInfo& drawable);
  ~Painter();

  // For the thread on which frames arrive. Neither waits for the X server.
  // `rows` is the start of the part's first row, and is copied unless it lies in the frame's block.
  void add(Frame& frame, const wire::Region& part, const std::byte* rows);
  SideConnection::Ticket post(std::shared_ptr<Frame> frame);

  // The rest are for a thread of the program's, and `program` is its connection.

  // Voids what the side connection has sent of frames that have been taken over, and the X server has not
  // read. After a grab, those would be drawn over later frames.
  void revoke(xcb_connection_t* program);
  // Returns once the frame is drawn.
  void paint_now(xcb_connection_t* program, const Frame& frame) const;
  // Keeps a drawn frame's staging image for another.
  void recycle(const Frame& frame);

 private:
  void paint(xcb_connection_t* xcb, const Frame& frame);
  void put_rows(xcb_connection_t* xcb, xcb_gcontext_t context, const Frame& frame,
                const Frame::Part& part) const;

  const std::shared_ptr<SideConnection> side_;
  const DrawableInfo drawable_;
  std::atomic<xcb_gcontext_t> context_ = XCB_NONE;  // The side connection's, which the X server has made.
  Segment arena_{side_};                            // Of the frames' blocks.

  std::mutex mutex_;
  std::vector<std::shared_ptr<StagingImage>> spare_images_;
};

}  // namespace telegl::shim::x11
