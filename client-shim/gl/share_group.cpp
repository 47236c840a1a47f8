#include "client-shim/gl/share_group.h"

#include "client-shim/gl/call_stream.h"

namespace telegl::shim {

void ShareGroup::make_way(const CallStream& stream, Access access) {
  if (access == Access::reads && queued_ == Access::reads) return;
  std::erase_if(queuing_, [&](CallStream* other) {
    if (other != &stream) other->send_shared_calls();
    return other != &stream;
  });
  if (queuing_.empty()) queued_ = Access::reads;
}

void ShareGroup::note_queued(CallStream& stream, Access access) {
  if (queuing_.size() != 1 || queuing_.front() != &stream) {
    make_way(stream, access);
    if (std::ranges::find(queuing_, &stream) == queuing_.end()) queuing_.push_back(&stream);
  }
  queued_ = std::max(queued_, access);
}

}  // namespace telegl::shim
