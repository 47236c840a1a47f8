#include "tests/server/raw_client.h"

#include <grpcpp/create_channel.h>
#include <grpcpp/security/credentials.h>
#include <grpcpp/support/sync_stream.h>

#include "proto/address.h"
#include "proto/compression.h"
#include "proto/stream.h"
#include "tests/support/child_process.h"

namespace telegl::test {

using grpc::ByteBuffer;

struct RawCall::Grpc {
  std::string method;
  std::shared_ptr<grpc::ChannelInterface> channel;
  grpc::ClientContext context;
  std::unique_ptr<grpc::ClientReaderWriter<ByteBuffer, ByteBuffer>> stream;
};

RawCall::RawCall(const std::string& address, const std::string& method, const std::string& token)
    : grpc_(std::make_unique<Grpc>()) {
  [[maybe_unused]] static const bool started = (grpc_init(), true);  // Or each call would restart gRPC.
  grpc::ChannelArguments arguments;
  arguments.SetInt(GRPC_ARG_ENABLE_HTTP_PROXY, 0);
  arguments.SetInt(GRPC_ARG_USE_LOCAL_SUBCHANNEL_POOL, 1);
  grpc_->method = method;
  grpc_->channel = grpc::CreateCustomChannel(wire::Address::parse(address).grpc_target(),
                                             grpc::InsecureChannelCredentials(), arguments);
  if (!token.empty()) grpc_->context.AddMetadata("authorization", "Bearer " + token);
  grpc_->context.set_deadline(std::chrono::system_clock::now() + patience);
  grpc_->stream.reset(grpc::internal::ClientReaderWriterFactory<ByteBuffer, ByteBuffer>::Create(
      grpc_->channel.get(), {grpc_->method.c_str(), grpc::internal::RpcMethod::BIDI_STREAMING},
      &grpc_->context));
}

RawCall::~RawCall() { cancel(); }

bool RawCall::write(const std::string& bytes) {
  const grpc::Slice slice(bytes);
  return grpc_->stream->Write(ByteBuffer(&slice, 1));
}

void RawCall::close_writing() { grpc_->stream->WritesDone(); }

std::optional<std::string> RawCall::read() {
  ByteBuffer buffer;
  grpc::Slice slice;
  if (!grpc_->stream->Read(&buffer) || !buffer.DumpToSingleSlice(&slice).ok()) return std::nullopt;
  return std::string(slice.begin(), slice.end());
}

CallStatus RawCall::finish() {
  while (read()) continue;
  const grpc::Status status = grpc_->stream->Finish();
  const std::map<int, std::string> names = {{grpc::OK, "OK"},
                                            {grpc::INVALID_ARGUMENT, "INVALID_ARGUMENT"},
                                            {grpc::DEADLINE_EXCEEDED, "DEADLINE_EXCEEDED"},
                                            {grpc::RESOURCE_EXHAUSTED, "RESOURCE_EXHAUSTED"},
                                            {grpc::UNAUTHENTICATED, "UNAUTHENTICATED"},
                                            {grpc::UNAVAILABLE, "UNAVAILABLE"}};
  const int code = status.error_code();
  return (names.contains(code) ? names.at(code) : std::to_string(code)) + ": " + status.error_message();
}

void RawCall::cancel() { grpc_->context.TryCancel(); }

v1::StatusReply status_of(const std::string& address, const std::string& token) {
  RawCall call(address, "/telegl.v1.Renderer/Status", token);
  call.write("");
  call.close_writing();
  v1::StatusReply reply;
  reply.ParseFromString(call.read().value());
  return reply;
}

v1::ClientMessage hello(bool zstd) {
  v1::ClientMessage message;
  message.mutable_hello()->set_protocol_version(wire::protocol_version);
  message.mutable_hello()->set_program("raw-client");
  message.mutable_hello()->mutable_capabilities()->set_zstd(zstd);
  return message;
}

v1::ClientMessage resumable_hello() {
  v1::ClientMessage message = hello();
  message.mutable_hello()->mutable_capabilities()->set_resume(true);
  return message;
}

v1::ClientMessage batch(std::string records, uint64_t first_call, uint32_t context) {
  v1::ClientMessage message;
  message.mutable_batch()->set_context(context);
  message.mutable_batch()->set_first_call(first_call);
  message.set_data(std::move(records));
  return message;
}

v1::ClientMessage chunk(std::string bytes, uint64_t total, uint32_t context) {
  v1::ClientMessage message;
  message.mutable_chunk()->set_context(context);
  message.mutable_chunk()->set_total(total);
  message.set_data(std::move(bytes));
  return message;
}

v1::ClientMessage present(int format, int source) {
  v1::ClientMessage message;
  message.mutable_present()->set_surface(1);
  message.mutable_present()->set_source(static_cast<v1::Present::Source>(source));
  message.mutable_present()->set_format(static_cast<v1::Present::Format>(format));
  return message;
}

v1::ClientMessage resize(int width, int height) {
  v1::ClientMessage message;
  message.mutable_resize_surface()->set_surface(1);
  message.mutable_resize_surface()->set_width(width);
  message.mutable_resize_surface()->set_height(height);
  return message;
}

void RawClient::set_up(int size, v1::ClientMessage greeting) {
  send(std::move(greeting));
  v1::ClientMessage message;
  message.mutable_create_context()->set_context(1);
  message.mutable_create_context()->mutable_config()->set_alpha_bits(8);
  send(message);
  v1::CreateSurface& surface = *message.mutable_create_surface();
  surface.set_surface(1);
  surface.mutable_config()->set_alpha_bits(8);
  surface.set_width(size);
  surface.set_height(size);
  send(message);
  v1::BindSurfaces& binding = *message.mutable_bind_surfaces();
  binding.set_context(1);
  binding.set_draw(1);
  binding.set_read(1);
  exchange(message);
}

bool RawClient::send(v1::ClientMessage message) {
  message.set_number(++sent_);
  return write(message.SerializeAsString());
}

std::vector<v1::ServerMessage> RawClient::exchange(v1::ClientMessage message) {
  message.set_acknowledge(true);
  send(std::move(message));
  std::vector<v1::ServerMessage> replies;
  while (replies.empty() || replies.back().acknowledged() < sent_) {
    const std::optional<std::string> bytes = read();
    if (!bytes) throw std::runtime_error("the stream ended with " + finish());
    replies.emplace_back().ParseFromString(*bytes);
  }
  return replies;
}

std::string RawClient::read_back(std::string records) {
  std::string rows;
  std::string scratch;
  for (const v1::ServerMessage& reply : exchange(batch(std::move(records)))) {
    const wire::Bytes part = wire::Blob(reply.data(), reply.decompressed_size()).bytes(scratch);
    rows.append(reinterpret_cast<const char*>(part.data()), part.size());
  }
  return rows;
}

}  // namespace telegl::test
