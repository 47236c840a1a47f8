// The shim's message classes against protoc's.
#include "client-shim/connection/messages/messages.h"

#include <gmock/gmock.h>
#include <google/protobuf/util/message_differencer.h>

#include "telegl/v1/renderer.pb.h"

namespace telegl::test {
namespace {

namespace protobuf = google::protobuf;

// Gives every field a value at the edge of its type. Of a oneof's fields, the last up to `choice` stays.
void fill(protobuf::Message& message, int choice) {
  using Field = protobuf::FieldDescriptor;
  const protobuf::Reflection& access = *message.GetReflection();
  for (int index = 0; index < message.GetDescriptor()->field_count(); ++index) {
    const Field* field = message.GetDescriptor()->field(index);
    if (field->containing_oneof() && field->index_in_oneof() > choice) continue;
    const auto put = [&](auto add, auto set, auto value) {
      for (int count = 0; count < 2; ++count)
        (access.*(field->is_repeated() ? add : set))(&message, field, value);
    };
    using protobuf::Reflection;
    switch (field->cpp_type()) {
      case Field::CPPTYPE_INT32: put(&Reflection::AddInt32, &Reflection::SetInt32, INT32_MIN + index); break;
      case Field::CPPTYPE_UINT32:
        put(&Reflection::AddUInt32, &Reflection::SetUInt32, UINT32_MAX - index);
        break;
      case Field::CPPTYPE_UINT64:
        put(&Reflection::AddUInt64, &Reflection::SetUInt64, UINT64_MAX - index);
        break;
      case Field::CPPTYPE_DOUBLE: put(&Reflection::AddDouble, &Reflection::SetDouble, -0.1 - index); break;
      case Field::CPPTYPE_BOOL: put(&Reflection::AddBool, &Reflection::SetBool, true); break;
      case Field::CPPTYPE_ENUM: put(&Reflection::AddEnumValue, &Reflection::SetEnumValue, 1); break;
      case Field::CPPTYPE_STRING: put(&Reflection::AddString, &Reflection::SetString, field->name()); break;
      case Field::CPPTYPE_MESSAGE:
        fill(field->is_repeated() ? *access.AddMessage(&message, field)
                                  : *access.MutableMessage(&message, field),
             choice);
        break;
      default: ADD_FAILURE() << field->full_name() << " is of a type that this test does not fill";
    }
  }
}

template <class Protocs, class Shims>
void expect_round_trips() {
  for (int choice = 0; choice < Protocs::descriptor()->field_count(); ++choice) {
    Protocs sent, returned;
    fill(sent, choice);
    Shims ours;
    const std::string later_field = "\xC0\x3E\x07";  // Number 1000, from a later release.
    ASSERT_TRUE(shim::v1::parse(later_field + sent.SerializeAsString(), ours));
    std::string bytes;
    shim::v1::serialize(ours, bytes);
    ASSERT_TRUE(returned.ParseFromString(bytes));
    EXPECT_TRUE(protobuf::util::MessageDifferencer::Equals(sent, returned)) << returned.DebugString();
  }
}

TEST(Messages, EveryFieldGoesThereAndBack) {
  expect_round_trips<v1::ClientMessage, shim::v1::ClientMessage>();
  expect_round_trips<v1::ServerMessage, shim::v1::ServerMessage>();
  expect_round_trips<v1::StatusReply, shim::v1::StatusReply>();
}

TEST(Messages, DamagedOnesAreRefused) {
  // A cut number, a string past the end, a number sent as a string, and packed doubles of three bytes.
  for (const char* bytes : {"\x08\x80", "\x1A\x05xy", "\x0A\x01x", "\x52\x05\x0A\x03xyz"}) {
    shim::v1::ServerMessage message;
    EXPECT_FALSE(shim::v1::parse(bytes, message));
  }
}

}  // namespace
}  // namespace telegl::test
