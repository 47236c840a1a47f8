#include "client-shim/connection/followers.h"

namespace telegl::shim {

void Waiter::end(bool carried_out) {
  (std::unique_lock(mutex_), carried_out_ = carried_out);
  ended_.notify_one();
}

bool Waiter::wait() {
  std::unique_lock lock(mutex_);
  ended_.wait(lock, [this] { return carried_out_.has_value(); });
  return *carried_out_;
}

void hand_over(const Reply& reply, ReplyReceiver& receiver) {
  if (reply.message.has_answer()) {
    const auto& values = reply.message.answer().values();
    receiver.answer({values.data(), static_cast<size_t>(values.size())});
  } else if (reply.message.has_readback()) {
    const v1::ReadbackPart& part = reply.message.readback();
    receiver.readback({part.x(), part.y(), part.width(), part.height()}, reply.data);
  } else {
    throw wire::ProtocolError("the reply to a batch is neither an answer nor a readback");
  }
}

FrameChecker::FrameChecker(const FrameRequest& request)
    : row_bytes_(wire::frame_row_bytes(request.presentation.format, request.width)),
      width_(request.width),
      height_(request.width > 0 ? request.height : 0),
      wants_whole_(request.wants_whole),
      receiver_(request.receiver) {}

void FrameChecker::reply(const Reply& reply) {
  const v1::ReadbackPart& part = reply.message.readback();
  const auto require = [](bool fits) {
    if (!fits) throw wire::ProtocolError("it sent pixels that do not fit the frame that was asked for");
  };
  require(part.x() == 0 && part.width() == width_ && part.y() == next_row_ && part.height() > 0 &&
          part.height() <= height_ - next_row_ && reply.data.size() == part.height() * row_bytes_);
  if (wants_whole_ || !reply.changes) {
    receiver_->changed({0, next_row_, width_, part.height()}, reply.data.data());
  } else {
    require(part.height() == height_);
    for (wire::Region change : *reply.changes) {
      require(std::min({change.x, change.y, change.width, change.height}) >= 0 &&
              change.height <= height_ - change.y);
      change.width =
          std::min(change.width, width_ - std::min(change.x, width_));  // Padding may count as columns.
      if (change.width > 0 && change.height > 0)
        receiver_->changed(change, &reply.data[change.y * row_bytes_]);
    }
  }
  next_row_ += part.height();
}

}  // namespace telegl::shim
