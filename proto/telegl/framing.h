// Moves messages in and out of gRPC's buffers, without the two copies of bulk data that protobuf would make.
#pragma once

#include <google/protobuf/io/coded_stream.h>
#include <google/protobuf/message_lite.h>
#include <grpcpp/support/byte_buffer.h>
#include <grpcpp/support/proto_buffer_reader.h>

#include <array>
#include <string>

namespace telegl::wire {

// `message` with `data` as its data field. Fields may come in any order, so that one simply goes last.
template <class Message>
grpc::ByteBuffer serialize(const Message& message, grpc::Slice data) {
  using google::protobuf::io::CodedOutputStream;
  std::string head = message.SerializeAsString();
  if (data.size() != 0) {
    constexpr uint32_t length_delimited = 2;
    std::array<uint8_t, 10> prefix{};
    uint8_t* end =
        CodedOutputStream::WriteTagToArray(Message::kDataFieldNumber << 3 | length_delimited, prefix.data());
    end = CodedOutputStream::WriteVarint32ToArray(data.size(), end);
    head.append(prefix.data(), end);
  }
  const std::array slices = {grpc::Slice(head), std::move(data)};
  return {slices.data(), slices[1].size() != 0 ? size_t{2} : size_t{1}};
}

// False if `buffer` does not hold such a message.
inline bool parse(grpc::ByteBuffer& buffer, google::protobuf::MessageLite& message) {
  const google::protobuf::LogSilencer silencer;  // Or a peer's malformed UTF-8 would print a line.
  grpc::ProtoBufferReader reader(&buffer);
  return reader.status().ok() && message.ParseFromZeroCopyStream(&reader);
}

}  // namespace telegl::wire
