#include "client-shim/connection/transport/http2_client.h"

#include <nghttp2/nghttp2.h>

#include <algorithm>

#include "proto/objects.h"

namespace telegl::shim {
namespace {

// A peer that has been silent for one interval is pinged, and after three the link is taken for broken. Fewer
// would give up on a slow link with a long queue. They are counted as they are waited out, and not read from
// a clock, so that a stop in a debugger is not held against the peer.
constexpr std::chrono::seconds ping_interval{5};
constexpr int most_silent_intervals = 3;

// For each system call. More saves calls, and falls out of the cache.
constexpr size_t socket_bytes = 128 << 10;
// The protocol has windows of its own, and the socket is read only as fast as its messages are used.
constexpr int32_t receive_window = 1 << 30;
constexpr size_t max_header_bytes = 64 << 10;
constexpr size_t frame_header_bytes = 9;

std::string_view text_at(const uint8_t* bytes, size_t size) {
  return {reinterpret_cast<const char*>(bytes), size};
}

uint8_t* bytes_at(std::string_view text) {
  return reinterpret_cast<uint8_t*>(const_cast<char*>(text.data()));
}

void require_success(ssize_t result) {
  // A callback fails only for want of memory.
  if (result == NGHTTP2_ERR_NOMEM || result == NGHTTP2_ERR_CALLBACK_FAILURE) throw std::bad_alloc();
  if (result < 0)
    throw wire::ProtocolError(std::string("HTTP/2: ") + nghttp2_strerror(static_cast<int>(result)));
}

}  // namespace

// nghttp2 calls these with the mutex held. Only the reader's thread gets to those that touch the response.
struct Http2Client::Callbacks {
  static int with(void* client, auto work) try {
    return work(*static_cast<Http2Client*>(client));
  } catch (const std::bad_alloc&) {
    return NGHTTP2_ERR_CALLBACK_FAILURE;
  }

  static ssize_t send(nghttp2_session*, const uint8_t* bytes, size_t size, int, void* client) {
    return with(client, [&](Http2Client& self) {
      self.frames_ += text_at(bytes, size);
      return static_cast<int>(size);
    });
  }

  static ssize_t largest_frame(nghttp2_session*, uint8_t, int32_t, int32_t, int32_t, uint32_t allowed,
                               void*) {
    return static_cast<ssize_t>(std::min<size_t>(allowed, socket_bytes));
  }

  static ssize_t measure_data(nghttp2_session*, int32_t, uint8_t*, size_t most, uint32_t* flags,
                              nghttp2_data_source*, void* client) {
    const auto& self = *static_cast<Http2Client*>(client);
    if (self.packets_.empty()) return NGHTTP2_ERR_DEFERRED;
    const size_t left = self.packets_.front()->size() - self.framed_bytes_;
    *flags |= NGHTTP2_DATA_FLAG_NO_COPY;
    if (self.ends_request_ && self.packets_.size() == 1 && left <= most) *flags |= NGHTTP2_DATA_FLAG_EOF;
    return static_cast<ssize_t>(std::min(left, most));
  }

  static int send_data(nghttp2_session*, nghttp2_frame*, const uint8_t* header, size_t size,
                       nghttp2_data_source*, void* client) {
    return with(client, [&](Http2Client& self) -> int {
      const std::string& packet = *self.packets_.front();
      self.frames_.append(text_at(header, frame_header_bytes)).append(packet, self.framed_bytes_, size);
      self.framed_bytes_ += size;
      if (self.framed_bytes_ == packet.size()) {
        self.packets_.pop_front();
        self.framed_bytes_ = 0;
      }
      return self.frames_.size() >= socket_bytes ? NGHTTP2_ERR_PAUSE : 0;
    });
  }

  static int on_header(nghttp2_session*, const nghttp2_frame* frame, const uint8_t* name, size_t name_size,
                       const uint8_t* value, size_t value_size, uint8_t, void* client) {
    return with(client, [&](Http2Client& self) -> int {
      if (frame->hd.stream_id != self.stream_) return 0;
      self.header_bytes_ += sizeof(Header) + name_size + value_size;
      if (self.header_bytes_ > max_header_bytes) return NGHTTP2_ERR_TEMPORAL_CALLBACK_FAILURE;
      self.response_.headers.push_back(
          {std::string(text_at(name, name_size)), std::string(text_at(value, value_size))});
      return 0;
    });
  }

  static int on_data(nghttp2_session*, uint8_t, int32_t stream, const uint8_t* bytes, size_t size,
                     void* client) {
    return with(client, [&](Http2Client& self) {
      if (stream == self.stream_) self.response_.body += text_at(bytes, size);
      return 0;
    });
  }

  static int on_frame(nghttp2_session*, const nghttp2_frame* frame, void* client) {
    return with(client, [&](Http2Client& self) {
      const nghttp2_frame_hd& head = frame->hd;
      if (head.type == NGHTTP2_SETTINGS) self.is_greeted_ = true;
      if (head.type == NGHTTP2_GOAWAY && frame->goaway.last_stream_id == 0 &&
          frame->goaway.error_code == NGHTTP2_ENHANCE_YOUR_CALM)
        self.failure_ = explain(Symptom::at_connection_limit);
      if ((head.type == NGHTTP2_HEADERS || head.type == NGHTTP2_DATA) && head.stream_id == self.stream_ &&
          (head.flags & NGHTTP2_FLAG_END_STREAM))
        self.response_.is_complete = true;
      return 0;
    });
  }

  static int on_close(nghttp2_session*, int32_t stream, uint32_t, void* client) {
    return with(client, [&](Http2Client& self) {
      if (stream == self.stream_) self.stream_ = 0;
      return 0;
    });
  }

  static nghttp2_session* new_session(Http2Client& client) {
    nghttp2_session_callbacks* table = nullptr;
    require_success(nghttp2_session_callbacks_new(&table));
    nghttp2_session_callbacks_set_send_callback(table, send);
    nghttp2_session_callbacks_set_data_source_read_length_callback(table, largest_frame);
    nghttp2_session_callbacks_set_send_data_callback(table, send_data);
    nghttp2_session_callbacks_set_on_header_callback(table, on_header);
    nghttp2_session_callbacks_set_on_data_chunk_recv_callback(table, on_data);
    nghttp2_session_callbacks_set_on_frame_recv_callback(table, on_frame);
    nghttp2_session_callbacks_set_on_stream_close_callback(table, on_close);
    nghttp2_session* session = nullptr;
    const int result = nghttp2_session_client_new(&session, table, &client);
    nghttp2_session_callbacks_del(table);
    require_success(result);
    return session;
  }
};

Http2Client::Http2Client(wire::Address address, std::unique_ptr<TlsSession> tls)
    : address_(std::move(address)),
      input_(std::make_unique_for_overwrite<char[]>(socket_bytes)),
      tls_(std::move(tls)),
      session_(Callbacks::new_session(*this), nghttp2_session_del) {
  const nghttp2_settings_entry settings[] = {{NGHTTP2_SETTINGS_ENABLE_PUSH, 0},
                                             {NGHTTP2_SETTINGS_INITIAL_WINDOW_SIZE, receive_window},
                                             {NGHTTP2_SETTINGS_MAX_FRAME_SIZE, wire::max_part_bytes}};
  require_success(nghttp2_submit_settings(session_.get(), NGHTTP2_FLAG_NONE, settings, std::size(settings)));
  require_success(
      nghttp2_session_set_local_window_size(session_.get(), NGHTTP2_FLAG_NONE, 0, receive_window));
}

void Http2Client::connect(Deadline deadline) {
  if (is_connected_) return;
  socket_.connect(address_, deadline);
  is_connected_ = true;
  const std::lock_guard lock(mutex_);
  flush();
}

void Http2Client::begin_request(const std::vector<Header>& headers) {
  std::vector<nghttp2_nv> fields;
  fields.reserve(headers.size());
  for (const auto& [name, value] : headers)
    fields.push_back({bytes_at(name), bytes_at(value), name.size(), value.size(), NGHTTP2_NV_FLAG_NONE});
  const nghttp2_data_provider body{.read_callback = Callbacks::measure_data};
  const std::lock_guard lock(mutex_);
  if (!packets_.empty()) throw wire::ProtocolError("it answered a request before it had read it");
  response_ = {};
  header_bytes_ = 0;
  stream_ = nghttp2_submit_request(session_.get(), nullptr, fields.data(), fields.size(), &body, nullptr);
  require_success(stream_);
}

void Http2Client::write(Packet packet, bool ends_request) {
  const std::lock_guard lock(mutex_);
  packets_.push_back(std::move(packet));
  ends_request_ = ends_request;
  nghttp2_session_resume_data(session_.get(), stream_);
  if (!output_.empty()) return;  // The reader is waiting for room already.
  flush();
  if (!output_.empty() || failure_) socket_.wake();
}

void Http2Client::wait_until_written(Deadline deadline) {
  std::unique_lock lock(mutex_);
  flushed_.wait_until(lock, deadline, [this] { return packets_.empty() && output_.empty(); });
}

void Http2Client::receive(Deadline deadline) {
  std::unique_lock lock(mutex_);
  if (failure_) throw Failure(*failure_);
  if (stream_ == 0 && is_greeted_) throw explain(Symptom::reset_stream);
  if (!nghttp2_session_want_read(session_.get()))
    throw explain(is_greeted_ ? Symptom::closed : Symptom::speaks_no_grpc);
  const bool is_full = !output_.empty();
  lock.unlock();

  const Deadline ping_time = pings_ ? Deadline::clock::now() + ping_interval : never;
  const Socket::Readiness ready = socket_.wait(is_full, std::min(deadline, ping_time));
  if (ready.can_receive || ready.can_send) silent_intervals_ = 0;
  if (deadline != never && Deadline::clock::now() >= deadline) throw explain(Symptom::no_answer);
  if (ready.timed_out && ++silent_intervals_ == most_silent_intervals) throw explain(Symptom::silence);
  const std::string_view bytes = ready.can_receive ? receive_from_socket() : "";

  lock.lock();
  if (ready.timed_out && silent_intervals_ == 1)
    require_success(nghttp2_submit_ping(session_.get(), NGHTTP2_FLAG_NONE, nullptr));
  if (!bytes.empty()) take_in(bytes);
  flush();
  flushed_.notify_all();
}

std::string_view Http2Client::receive_from_socket() try {
  return socket_.receive({input_.get(), socket_bytes});
} catch (const Failure& failure) {
  // That is all that a server with TLS does to a client without.
  const bool may_need_tls = !tls_ && !address_.is_unix() && preface_.empty();
  throw may_need_tls && failure.cause == explain(Symptom::closed).cause ? explain(Symptom::closed_unheard)
                                                                        : failure;
}

void Http2Client::take_in(std::string_view bytes) {
  if (tls_) {
    decrypted_.clear();
    tls_->decrypt(bytes, decrypted_);
    bytes = decrypted_;
  }
  if (!is_greeted_) check_preface(bytes);
  require_success(nghttp2_session_mem_recv(session_.get(), bytes_at(bytes), bytes.size()));
}

// A frame's fourth byte is its type.
void Http2Client::check_preface(std::string_view bytes) {
  constexpr size_t telling_bytes = 4;
  constexpr std::string_view tls_alert = "\x15\x03";
  preface_ += bytes.substr(0, telling_bytes - preface_.size());
  if (preface_.size() < telling_bytes) return;
  if (preface_ == "HTTP") throw explain(Symptom::speaks_http1);
  if (preface_.starts_with(tls_alert)) throw explain(Symptom::has_tls);
  if (preface_.back() != NGHTTP2_SETTINGS) throw explain(Symptom::speaks_no_grpc);
}

void Http2Client::flush() try {
  while (!failure_) {
    if (sent_bytes_ == output_.size()) refill_output();
    const size_t count = output_.empty() ? 0 : socket_.send(std::string_view(output_).substr(sent_bytes_));
    if (count == 0) return;
    sent_bytes_ += count;
  }
} catch (Failure& failure) {
  failure_ = std::move(failure);
}

void Http2Client::refill_output() {
  output_.clear();
  sent_bytes_ = 0;
  if (!tls_ || tls_->is_established()) require_success(nghttp2_session_send(session_.get()));
  tls_ ? tls_->encrypt(frames_, output_) : output_.swap(frames_);
  frames_.clear();
}

}  // namespace telegl::shim
