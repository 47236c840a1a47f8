#include "client-shim/connection/channel.h"

#include <grpcpp/create_channel.h>
#include <grpcpp/impl/client_unary_call.h>
#include <grpcpp/security/credentials.h>
#include <grpcpp/support/sync_stream.h>

#include <algorithm>

#include "client-shim/connection/credentials.h"
#include "client-shim/connection/host_process.h"
#include "proto/stream.h"
#include "proto/telegl/framing.h"

namespace telegl::shim {
namespace {

// Raw buffers stand in for the generated stub, which would copy bulk data once more.
using grpc::ByteBuffer;
using grpc::internal::RpcMethod;

// A silent link is noticed within their sum. Less would give up on a slow link with a long queue.
constexpr int keepalive_interval_milliseconds = 5'000;
constexpr int keepalive_timeout_milliseconds = 10'000;

grpc::ChannelArguments channel_arguments() {
  grpc::ChannelArguments arguments;
  arguments.SetMaxReceiveMessageSize(wire::max_message_bytes);
  // gRPC would inflate a reply before it looked at its size.
  arguments.SetInt(GRPC_ARG_ENABLE_PER_MESSAGE_DECOMPRESSION, 0);
  // The program's own proxy settings are for its own traffic.
  arguments.SetInt(GRPC_ARG_ENABLE_HTTP_PROXY, 0);
  arguments.SetInt(GRPC_ARG_SERVICE_CONFIG_DISABLE_RESOLUTION, 1);
  arguments.SetInt(GRPC_ARG_ENABLE_RETRIES, 0);
  arguments.SetInt(GRPC_ARG_ENABLE_CHANNELZ, 0);
  // A new attempt must not inherit the back-off of one that failed.
  arguments.SetInt(GRPC_ARG_USE_LOCAL_SUBCHANNEL_POOL, 1);
  arguments.SetInt(GRPC_ARG_KEEPALIVE_TIME_MS, keepalive_interval_milliseconds);
  arguments.SetInt(GRPC_ARG_KEEPALIVE_TIMEOUT_MS, keepalive_timeout_milliseconds);
  arguments.SetInt(GRPC_ARG_HTTP2_MAX_PINGS_WITHOUT_DATA, 0);
  return arguments;
}

}  // namespace

// This is the one copy.
Packet pack(const v1::ClientMessage& message, wire::Bytes data) {
  return std::make_shared<const ByteBuffer>(
      wire::serialize(message, data.empty() ? grpc::Slice() : grpc::Slice(data.data(), data.size())));
}

struct Channel::Grpc {
  explicit Grpc(const wire::Address& address) : credentials(address) { authorize(context); }

  void authorize(grpc::ClientContext& call) const {
    if (!credentials.authorization().empty()) call.AddMetadata("authorization", credentials.authorization());
  }
  Failure explain(const grpc::Status& status) const {
    return credentials.refine(explain_failure(status.error_code(), status.error_message()), has_answered);
  }

  const Credentials credentials;
  bool has_answered = false;
  std::shared_ptr<grpc::ChannelInterface> channel;
  grpc::ClientContext context;
  std::unique_ptr<grpc::ClientReaderWriter<ByteBuffer, ByteBuffer>> stream;
};

Channel::Channel(const wire::Address& address) {
  const BlockedSignals blocked;
  grpc_ = std::make_unique<Grpc>(address);
  grpc::ChannelArguments arguments = channel_arguments();
  if (!address.number.empty()) arguments.SetString(GRPC_ARG_DEFAULT_AUTHORITY, address.text());
  const auto security = grpc_->credentials.for_channel(arguments);
  grpc_->channel = grpc::CreateCustomChannel(address.grpc_target(), security, arguments);
}

Channel::~Channel() {
  const BlockedSignals blocked;
  grpc_.reset();
}

std::optional<Failure> Channel::ask_status(v1::StatusReply& reply,
                                           std::chrono::system_clock::time_point deadline) {
  grpc::ClientContext context;
  context.set_deadline(deadline);
  grpc_->authorize(context);
  const grpc::Slice empty_request;
  ByteBuffer buffer;
  const grpc::Status status = grpc::internal::BlockingUnaryCall(
      grpc_->channel.get(), RpcMethod("/telegl.v1.Renderer/Status", RpcMethod::NORMAL_RPC), &context,
      ByteBuffer(&empty_request, 1), &buffer);
  if (!status.ok()) return grpc_->explain(status);
  if (!wire::parse(buffer, reply)) return grpc_->explain({grpc::UNIMPLEMENTED, ""});
  return std::nullopt;
}

bool Channel::settle() {
  const auto deadline = std::chrono::system_clock::now() + connect_timeout;
  while (true) {
    const grpc_connectivity_state state = grpc_->channel->GetState(true);
    if (state != GRPC_CHANNEL_IDLE && state != GRPC_CHANNEL_CONNECTING) return true;
    if (!grpc_->channel->WaitForStateChange(state, deadline)) return false;
  }
}

void Channel::open_stream(const std::string& cookies) {
  if (!cookies.empty()) grpc_->context.AddMetadata("cookie", cookies);
  grpc_->stream.reset(grpc::internal::ClientReaderWriterFactory<ByteBuffer, ByteBuffer>::Create(
      grpc_->channel.get(), RpcMethod("/telegl.v1.Renderer/Render", RpcMethod::BIDI_STREAMING),
      &grpc_->context));
}

bool Channel::write(const Packet& packet) {
  const BlockedSignals blocked;  // gRPC starts threads from whichever thread calls it.
  return grpc_->stream->Write(*packet);
}

std::optional<size_t> Channel::read(v1::ServerMessage& message) {
  ByteBuffer buffer;
  if (!grpc_->stream->Read(&buffer)) return std::nullopt;
  grpc_->has_answered = true;
  const size_t size = buffer.Length();
  if (!wire::parse(buffer, message)) throw wire::ProtocolError("a reply is not a telegl.v1.ServerMessage");
  return size;
}

std::string Channel::cookies() const {
  constexpr size_t most_bytes = 4096;
  std::string cookies;
  for (const auto& [name, value] : grpc_->context.GetServerInitialMetadata()) {
    const std::string cookie(value.begin(), std::ranges::find(value, ';'));
    if (name == "set-cookie" && cookies.size() + cookie.size() < most_bytes &&
        std::ranges::all_of(cookie, [](char c) { return c >= ' ' && c <= '~'; }))
      cookies += (cookies.empty() ? "" : "; ") + cookie;
  }
  return cookies;
}

Failure Channel::finish() {
  const grpc::Status status = grpc_->stream->Finish();
  const auto& trailers = grpc_->context.GetServerTrailingMetadata();
  Failure failure = grpc_->explain(status);
  if (!trailers.contains(wire::ending_trailer)) return failure;
  failure.kind = Failure::refusal;
  const bool is_crowded =
      status.error_code() == grpc::UNAVAILABLE || status.error_code() == grpc::RESOURCE_EXHAUSTED;
  failure.may_balance = is_crowded && (trailers.contains("set-cookie") || !cookies().empty());
  return failure;
}

void Channel::cancel() {
  const BlockedSignals blocked;
  grpc_->context.TryCancel();
}

}  // namespace telegl::shim
