#include "client-shim/connection/followers.h"

namespace telegl::shim {
namespace {

// Less is copied before another thread has woken.
constexpr size_t least_halved_bytes = 1 << 20;

}  // namespace

void Waiter::end(bool carried_out) {
  (std::unique_lock(mutex_), carried_out_ = carried_out);
  changed_.notify_one();
}

bool Waiter::wait() {
  for (;;) {
    std::unique_lock lock(mutex_);
    changed_.wait(lock, [this] { return carried_out_ || offer_; });
    if (carried_out_) return *carried_out_;
    auto task = std::exchange(offer_, std::nullopt);
    lock.unlock();
    (*task)();
  }
}

void Waiter::share(const std::function<void(int)>& work) {
  std::packaged_task<void()> ours([&] { work(0); }), theirs([&] { work(1); });
  std::future<void> first = ours.get_future(), second = theirs.get_future();
  (std::unique_lock(mutex_), offer_ = std::move(theirs));
  changed_.notify_one();
  ours();
  if (auto untaken = (std::unique_lock(mutex_), std::exchange(offer_, std::nullopt))) (*untaken)();
  second.get();
  first.get();
}

void CallWaiter::reply(const Reply& reply) {
  if (reply.message.has_answer()) return receiver_.answer(reply.message.answer().values());
  if (!reply.message.has_readback())
    throw wire::ProtocolError("the reply to a batch is neither an answer nor a readback");

  const v1::ReadbackPart& part = reply.message.readback();
  const wire::Region whole{part.x(), part.y(), part.width(), part.height()};
  if (reply.data.size() < least_halved_bytes || !receiver_.takes_rows_in_parallel() || whole.height < 2 ||
      whole.y > INT32_MAX - whole.height)
    return receiver_.readback(whole, reply.data);
  const int32_t lower = whole.height / 2;
  const size_t lower_bytes = reply.data.size() / whole.height * lower;
  share([&](int half) {
    if (half == 0)
      return receiver_.readback({whole.x, whole.y, whole.width, lower}, reply.data.first(lower_bytes));
    receiver_.readback({whole.x, whole.y + lower, whole.width, whole.height - lower},
                       reply.data.subspan(lower_bytes));
  });
}

void AnswerFollower::reply(const Reply& reply) {
  if (!reply.message.has_answer()) throw wire::ProtocolError("the reply to a query is not an answer");
  receiver_->answer(reply.message.answer().values());
}

void CreationWaiter::reply(const Reply& reply) {
  if (!reply.message.has_no_room()) throw wire::ProtocolError("it replies to a creation as if to a call");
  had_memory_ = false;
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
