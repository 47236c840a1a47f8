#include "tests/fuzz/calls/served_client.h"

#include <condition_variable>

#include "render-core/threads/thread_pool.h"
#include "server/engine/core_engine.h"

namespace telegl::fuzz {
namespace {

// Work that goes on long after this lacks a checkpoint, and libFuzzer reports it as a timeout.
constexpr std::chrono::milliseconds time_for_input{150};

// Raises a flag when its time is up.
class Alarm {
 public:
  void set(std::atomic<bool>* flag) {
    const std::lock_guard lock(mutex_);
    flag_ = flag;
    due_ = std::chrono::steady_clock::now() + time_for_input;
  }

 private:
  std::mutex mutex_;
  std::atomic<bool>* flag_ = nullptr;
  std::chrono::steady_clock::time_point due_;
  std::jthread thread_{[this](const std::stop_token& stop) {
    for (; !stop.stop_requested(); std::this_thread::sleep_for(time_for_input / 4))
      if (const std::lock_guard lock(mutex_); flag_ && std::chrono::steady_clock::now() > due_) *flag_ = true;
  }};
};

Alarm& alarm_clock() {
  static Alarm alarm;
  return alarm;
}

}  // namespace

ServedClient::ServedClient(Choices& choices)
    : account_(server::Account::open(choices.one_in(8) ? 1 << 20 : 32 << 20, nullptr)) {
  static ThreadPool threads(1);
  v1::Welcome terms;
  terms.mutable_capabilities()->set_zstd(true);
  terms.mutable_capabilities()->set_pieces(true);
  terms.set_cache_bytes(2000);
  interpreter_.emplace(core_engine_factory(threads), outbox_, terms, WorkOwner{account_.get(), &gone_},
                       std::make_shared<server::Budget>(4));
  encoding_.tiles = choices.one_in(4);

  v1::ClientMessage message;
  v1::CreateSurface& surface = *message.mutable_create_surface();
  surface.set_surface(1);
  surface.set_width(choices.among({24, 67, 1, 130}));
  surface.set_height(choices.among({16, 9, 70}));
  v1::Config& config = *surface.mutable_config();
  config.set_double_buffered(choices.one_in(2));
  config.set_depth_bits(choices.one_in(4) ? 0 : 24);
  config.set_stencil_bits(choices.one_in(4) ? 0 : 8);
  has_indices_ = choices.one_in(16);
  if (has_indices_) {
    config.set_index_bits(8);
  } else {
    config.set_alpha_bits(choices.one_in(4) ? 0 : 8);
    config.set_accum_bits(choices.one_in(4) ? 16 : 0);
    config.set_samples(choices.one_in(4) ? 4 : 0);
  }
  send(message);
  const auto profile =
      choices.one_in(8)
          ? static_cast<v1::CreateContext::Profile>(choices.below(v1::CreateContext::Profile_ARRAYSIZE))
          : v1::CreateContext::GL_3_3;
  for (const uint32_t context : {1, 2}) {
    message.mutable_create_context()->set_context(context);
    message.mutable_create_context()->set_share_with(context - 1);
    message.mutable_create_context()->set_profile(profile);
    send(message);
    message.mutable_bind_surfaces()->set_context(context);
    message.mutable_bind_surfaces()->set_draw(1);
    message.mutable_bind_surfaces()->set_read(1);
    send(message);
  }
  alarm_clock().set(&gone_);
}

ServedClient::~ServedClient() { alarm_clock().set(nullptr); }

void ServedClient::send(v1::ClientMessage message) try {
  if (gone_) return;
  for (interpreter_->begin(std::move(message)); take_replies(), interpreter_->busy() && !gone_;)
    interpreter_->run_calls({});
} catch (const std::bad_alloc&) {
  gone_ = true;
} catch (const Abandoned&) {
  require(gone_, "work is abandoned only when its client has gone");
}

void ServedClient::send_calls(const std::string& records, uint32_t context) {
  v1::ClientMessage message;
  message.mutable_batch()->set_context(context);
  message.set_data(records);
  send(std::move(message));
}

void ServedClient::ask_for_frame(Choices& choices) {
  v1::ClientMessage message;
  v1::Present& request = *message.mutable_present();
  request.set_surface(1);
  request.set_source(static_cast<v1::Present::Source>(choices.below(3)));
  request.set_format(has_indices_ ? v1::Present::INDEX8 : static_cast<v1::Present::Format>(choices.below(4)));
  send(std::move(message));
  try {
    if (!gone_ && choices.one_in(8)) interpreter_->picture(1 + choices.below(40));
  } catch (const Abandoned&) {
    require(gone_, "work is abandoned only when its client has gone");
  }
}

void ServedClient::take_replies() {
  while (!outbox_->empty()) {
    const server::OutgoingMessage frame = outbox_->take(encoding_);
    require(frame.size() <= wire::max_message_bytes, "a reply fits in a message");
    gone_ = gone_ || frame.message.has_no_room();
  }
}

}  // namespace telegl::fuzz
