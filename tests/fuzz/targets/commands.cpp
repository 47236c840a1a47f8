// Whatever a client may send, through the server's decoders. The worst outcome allowed is a ProtocolError.
#include "tests/fuzz/calls/call_writer.h"
#include "tests/fuzz/calls/served_client.h"

namespace telegl::fuzz {
namespace {

std::string damaged_records(Choices& choices) {
  CallWriter writer(choices);
  for (int steps = 1 + choices.below(4); steps > 0; --steps) writer.add_step();
  std::string records = writer.script.bytes();
  for (int changes = choices.below(3); changes > 0 && !records.empty(); --changes)
    records[choices.below(records.size())] = choices.raw<char>();
  return choices.one_in(16) ? records.substr(0, choices.below(records.size() + 1)) : records;
}

// Gives some fields of any message a value, whatever the protocol has come to hold.
void fill(google::protobuf::Message& message, const google::protobuf::FieldDescriptor& field,
          Choices& choices) {
  using Field = google::protobuf::FieldDescriptor;
  const google::protobuf::Reflection& fields = *message.GetReflection();
  const uint32_t number = choices.one_in(4) ? choices.number<uint32_t>() : 1 + choices.one_in(4);
  if (field.cpp_type() == Field::CPPTYPE_MESSAGE) {
    auto& part = *(field.is_repeated() ? fields.AddMessage(&message, &field)
                                       : fields.MutableMessage(&message, &field));
    for (int index = 0; index < field.message_type()->field_count(); ++index)
      if (!choices.one_in(index < 2 ? 8 : 2)) fill(part, *field.message_type()->field(index), choices);
    return;
  }
  switch (field.cpp_type()) {
    case Field::CPPTYPE_UINT32: return fields.SetUInt32(&message, &field, number);
    case Field::CPPTYPE_INT32: return fields.SetInt32(&message, &field, choices.number<int32_t>());
    case Field::CPPTYPE_UINT64: return fields.SetUInt64(&message, &field, choices.number<uint64_t>());
    case Field::CPPTYPE_BOOL: return fields.SetBool(&message, &field, number % 2 != 0);
    case Field::CPPTYPE_ENUM: return fields.SetEnumValue(&message, &field, static_cast<int>(number));
    default: return fields.SetString(&message, &field, choices.filler(choices.below(300)));
  }
}

void send_something(ServedClient& client, Choices& choices) {
  v1::ClientMessage message;
  const google::protobuf::Descriptor& kinds = *v1::ClientMessage::descriptor();
  switch (choices.below(8)) {
    case 0:
      if (const google::protobuf::LogSilencer silencer;
          message.ParseFromString(choices.bytes(choices.below(64))))
        client.send(message);
      return;
    case 1: return client.send_calls(choices.bytes(choices.below(64)), 1);
    case 2:
    case 3:
      for (int fields = 1 + choices.below(2); fields > 0; --fields)
        fill(message, *kinds.field(choices.below(kinds.field_count())), choices);
      if (message.has_batch()) message.set_data(damaged_records(choices));
      return client.send(message);
    default: return client.send_calls(damaged_records(choices), 1);
  }
}

}  // namespace

void try_input(Choices& choices) {
  // A server would end the client at its first fault. A few new ones make use of the rest of the input.
  for (int clients = 0; clients < 4 && !choices.exhausted(); ++clients) {
    ServedClient client(choices);
    try {
      while (!choices.exhausted()) send_something(client, choices);
      client.ask_for_frame(choices);
    } catch (const wire::ProtocolError& error) {
      require(*error.what() != '\0', "a refusal names its cause");
    }
  }
}

}  // namespace telegl::fuzz
