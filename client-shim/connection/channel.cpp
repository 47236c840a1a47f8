#include "client-shim/connection/channel.h"

#include <algorithm>
#include <charconv>

#include "proto/stream.h"

namespace telegl::shim {
namespace {

// Before each message: whether gRPC has compressed it, and its size in four bytes, the highest first.
constexpr size_t prefix_bytes = 5;

Packet with_prefix(std::string bytes) {
  const size_t size = bytes.size() - prefix_bytes;
  for (size_t index = 1; index < prefix_bytes; ++index)
    bytes[index] = static_cast<char>(size >> 8 * (prefix_bytes - 1 - index));
  return std::make_shared<const std::string>(std::move(bytes));
}

size_t size_in_prefix(std::string_view bytes) {
  if (bytes[0] != 0) throw wire::ProtocolError("it uses gRPC's compression, which was not offered");
  size_t size = 0;
  for (const char byte : bytes.substr(1, prefix_bytes - 1)) size = size << 8 | static_cast<uint8_t>(byte);
  if (size > wire::max_message_bytes)
    throw wire::ProtocolError("a message holds " + std::to_string(size) + " bytes, and the limit is " +
                              std::to_string(wire::max_message_bytes));
  return size;
}

// Negative unless all of `digits` is one.
int number_in(std::string_view digits, int base = 10) {
  int number = -1;
  const char* last = digits.data() + digits.size();
  return std::from_chars(digits.data(), last, number, base).ptr == last ? number : -1;
}

std::string percent_decoded(std::string_view text) {
  std::string decoded;
  while (!text.empty()) {
    const int byte = text.size() >= 3 && text[0] == '%' ? number_in(text.substr(1, 2), 16) : -1;
    decoded += byte < 0 ? text[0] : static_cast<char>(byte);
    text.remove_prefix(byte < 0 ? 1 : 3);
  }
  return decoded;
}

std::vector<Http2Client::Header> headers_for(const wire::Address& address, const Credentials& credentials) {
  const bool has_tls = credentials.uses_tls_for(address);
  const wire::Address named{.host = has_tls ? credentials.name_of(address) : address.host,
                            .port = address.port};
  std::vector<Http2Client::Header> headers = {{":method", "POST"},
                                              {":scheme", has_tls ? "https" : "http"},
                                              {":authority", address.is_unix() ? "localhost" : named.text()},
                                              {"te", "trailers"},
                                              {"content-type", "application/grpc"},
                                              {"user-agent", "grpc-c++-telegl/" TELEGL_VERSION}};
  if (std::string token = credentials.authorization_for(address); !token.empty())
    headers.push_back({"authorization", std::move(token)});
  return headers;
}

}  // namespace

// Fields may come in any order, so the data goes last, and is copied once.
Packet pack(const v1::ClientMessage& message, wire::Bytes data) {
  std::string bytes(prefix_bytes, '\0');
  v1::serialize(message, bytes);
  if (!data.empty())
    protozero::pbf_writer(bytes).add_bytes(v1::ClientMessage::data_tag,
                                           reinterpret_cast<const char*>(data.data()), data.size());
  return with_prefix(std::move(bytes));
}

Channel::Channel(const wire::Address& address, const Credentials& credentials)
    : headers_(headers_for(address, credentials)), http_(address, credentials.tls_for(address)) {}

std::optional<Failure> Channel::ask_status(v1::StatusReply& reply, Deadline deadline) try {
  begin_call("Status", "", deadline);
  http_.write(with_prefix(std::string(prefix_bytes, '\0')), true);
  const std::optional<std::string_view> message = next_message(deadline);
  const bool is_sound = message && v1::parse(*message, reply);
  if (message && next_message(deadline)) throw wire::ProtocolError("it answers twice");
  if (status() != GrpcStatus::ok) return ending();
  return is_sound ? std::nullopt : std::optional(explain(GrpcStatus::unimplemented, ""));
} catch (const Failure& failure) {
  return failure;
} catch (const wire::ProtocolError& error) {
  return Failure{explain_exception(error), explain(Symptom::speaks_no_grpc).remedy};
}

std::optional<Failure> Channel::settle(Deadline deadline) try {
  http_.connect(deadline);
  while (!http_.is_greeted()) http_.receive(deadline);
  return std::nullopt;
} catch (const Failure& failure) {
  return failure;
}

std::optional<Failure> Channel::open_stream(const std::string& cookies, const Packet& first) try {
  begin_call("Render", cookies, never);
  write(first);
  return std::nullopt;
} catch (const Failure& failure) {
  return failure;
}

void Channel::begin_call(const char* method, const std::string& cookies, Deadline deadline) {
  std::vector<Http2Client::Header> headers = headers_;
  headers.insert(headers.begin(), {":path", std::string("/telegl.v1.Renderer/") + method});
  if (!cookies.empty()) headers.push_back({"cookie", cookies});
  http_.connect(deadline);
  http_.begin_request(headers);
  read_bytes_ = 0;
}

std::optional<size_t> Channel::read(v1::ServerMessage& message) try {
  const std::optional<std::string_view> bytes = next_message(never);
  if (!bytes) return std::nullopt;
  if (!v1::parse(*bytes, message)) throw wire::ProtocolError("a reply is not a telegl.v1.ServerMessage");
  return bytes->size();
} catch (const Failure& failure) {
  broken_ = failure;
  return std::nullopt;
}

std::optional<std::string_view> Channel::next_message(Deadline deadline) {
  Http2Client::Response& response = http_.response();
  while (true) {
    const std::string_view rest = std::string_view(response.body).substr(read_bytes_);
    if (rest.size() >= prefix_bytes) {
      if (!is_grpc()) return std::nullopt;  // A proxy's error page.
      if (const size_t size = size_in_prefix(rest); rest.size() >= prefix_bytes + size) {
        read_bytes_ += prefix_bytes + size;
        return rest.substr(prefix_bytes, size);
      }
    }
    if (response.is_complete) return std::nullopt;
    response.body.erase(0, std::exchange(read_bytes_, 0));
    http_.receive(deadline);
  }
}

const std::string* Channel::header(std::string_view name) {
  const auto& headers = http_.response().headers;
  const auto found = std::ranges::find(headers, name, &Http2Client::Header::name);
  return found == headers.end() ? nullptr : &found->value;
}

bool Channel::is_grpc() {
  const std::string* type = header("content-type");
  return type && type->starts_with("application/grpc");
}

std::optional<GrpcStatus> Channel::status() {
  const std::string* code = header("grpc-status");
  return code ? std::optional(static_cast<GrpcStatus>(number_in(*code))) : std::nullopt;
}

std::string Channel::cookies() {
  constexpr size_t most_bytes = 4096;
  std::string cookies;
  for (const auto& [name, value] : http_.response().headers) {
    const std::string cookie = value.substr(0, value.find(';'));
    if (name == "set-cookie" && cookies.size() + cookie.size() < most_bytes &&
        std::ranges::all_of(cookie, [](char c) { return c >= ' ' && c <= '~'; }))
      cookies += (cookies.empty() ? "" : "; ") + cookie;
  }
  return cookies;
}

Failure Channel::ending() {
  const std::optional<GrpcStatus> code = status();
  if (!code) {
    const std::string* http_status = header(":status");
    if (http_status && *http_status != "200") return explain_http_status(number_in(*http_status));
    if (http_status && !is_grpc()) return explain(Symptom::speaks_no_grpc);
    return broken_.value_or(explain(Symptom::reset_stream));
  }
  const std::string* message = header("grpc-message");
  Failure failure = explain(*code, message ? percent_decoded(*message) : "");
  if (!header(wire::ending_trailer)) return failure;
  failure.kind = Failure::refusal;
  const bool is_crowded = code == GrpcStatus::unavailable || code == GrpcStatus::resource_exhausted;
  failure.may_balance = is_crowded && header("set-cookie");
  return failure;
}

}  // namespace telegl::shim
