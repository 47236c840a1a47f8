// Protobuf's encoding of each kind of field, over protozero, for the classes that generate.py writes.
#pragma once

#include <concepts>
#include <optional>
#include <protozero/pbf_reader.hpp>
#include <protozero/pbf_writer.hpp>
#include <string>
#include <string_view>
#include <variant>
#include <vector>

namespace telegl::shim::v1 {

enum Fixed64 : uint64_t {};

template <class T>
concept Message = requires(T message, protozero::pbf_reader in) {
  message.read(in);
};
template <class T>
concept Varint = (std::integral<T> || std::is_enum_v<T>)&&!std::same_as<T, Fixed64>;
template <class T>
concept Number = std::is_scalar_v<T>;

// What a field that is not set reads as. It is never destroyed: GL may be used during exit.
template <class T>
inline const T& absent = *new T();

template <Message T>
void serialize(const T& message, std::string& bytes) {
  protozero::pbf_writer out(bytes);
  message.write(out);
}

// False if `bytes` are not such a message.
template <Message T>
bool parse(std::string_view bytes, T& message) try {
  message = {};
  message.read({bytes.data(), bytes.size()});
  return true;
} catch (const protozero::exception&) {
  return false;
}

template <Varint T>
void write_value(protozero::pbf_writer& out, uint32_t tag, T value) {
  out.add_uint64(tag, static_cast<uint64_t>(value));
}
inline void write_value(protozero::pbf_writer& out, uint32_t tag, Fixed64 value) {
  out.add_fixed64(tag, value);
}
inline void write_value(protozero::pbf_writer& out, uint32_t tag, double value) {
  out.add_double(tag, value);
}
inline void write_value(protozero::pbf_writer& out, uint32_t tag, const std::string& value) {
  out.add_bytes(tag, value);
}
// protozero's nested writer would leave out an empty message, such as Goodbye.
template <Message T>
void write_value(protozero::pbf_writer& out, uint32_t tag, const T& message) {
  std::string bytes;
  serialize(message, bytes);
  out.add_message(tag, bytes);
}

template <class T>
void write_field(protozero::pbf_writer& out, uint32_t tag, const T& value) {
  if (value != T{}) write_value(out, tag, value);
}
template <class T>
void write_field(protozero::pbf_writer& out, uint32_t tag, const std::optional<T>& message) {
  if (message) write_value(out, tag, *message);
}
// Every parser takes numbers packed or one by one.
template <class T>
void write_field(protozero::pbf_writer& out, uint32_t tag, const std::vector<T>& values) {
  for (const T& value : values) write_value(out, tag, value);
}

// protozero leaves this check to its caller.
inline protozero::pbf_reader& expecting(protozero::pbf_reader& in, protozero::pbf_wire_type type) {
  if (in.wire_type() != type) throw protozero::unknown_pbf_wire_type_exception();
  return in;
}

template <Varint T>
void read_field(protozero::pbf_reader& in, T& value) {
  value = static_cast<T>(expecting(in, protozero::pbf_wire_type::varint).get_uint64());
}
inline void read_field(protozero::pbf_reader& in, Fixed64& value) {
  value = Fixed64{expecting(in, protozero::pbf_wire_type::fixed64).get_fixed64()};
}
inline void read_field(protozero::pbf_reader& in, double& value) {
  value = expecting(in, protozero::pbf_wire_type::fixed64).get_double();
}
inline void read_field(protozero::pbf_reader& in, std::string& value) {
  value = expecting(in, protozero::pbf_wire_type::length_delimited).get_bytes();
}
template <Message T>
void read_field(protozero::pbf_reader& in, T& message) {
  message.read(expecting(in, protozero::pbf_wire_type::length_delimited).get_message());
}
template <class T>
void read_field(protozero::pbf_reader& in, std::optional<T>& message) {
  read_field(in, message ? *message : message.emplace());
}

template <class T>
void read_field(protozero::pbf_reader& in, std::vector<T>& values) {
  if constexpr (Number<T>) {
    const auto append = [&](const auto& packed) {
      for (const auto value : packed) values.push_back(static_cast<T>(value));
    };
    if (in.wire_type() == protozero::pbf_wire_type::length_delimited) {
      if constexpr (Varint<T>) return append(in.get_packed_uint64());
      return std::same_as<T, double> ? append(in.get_packed_double()) : append(in.get_packed_fixed64());
    }
  }
  read_field(in, values.emplace_back());
}

}  // namespace telegl::shim::v1
