#include "proto/tls/text_file.h"

#include <iconv.h>

#include <array>
#include <cstdio>
#include <cstring>
#include <memory>
#include <stdexcept>

namespace telegl::wire {
namespace {

constexpr size_t max_file_bytes = 16 << 20;

std::string read_bytes(const std::string& path) {
  const std::unique_ptr<FILE, int (*)(FILE*)> file(std::fopen(path.c_str(), "rbe"), std::fclose);
  std::string bytes;
  std::array<char, 4096> block{};
  while (const size_t count = file ? std::fread(block.data(), 1, block.size(), file.get()) : 0) {
    bytes.append(block.data(), count);
    if (bytes.size() > max_file_bytes) throw std::runtime_error(path + " is larger than 16 MiB");
  }
  if (!file || std::ferror(file.get()))
    throw std::runtime_error("cannot read " + path + ": " + std::strerror(errno));
  return bytes;
}

std::string from_utf16(std::string bytes, const std::string& path) {
  std::string text(bytes.size() * 2, '\0');
  char *input = bytes.data(), *output = text.data();
  size_t input_left = bytes.size(), output_left = text.size();
  if (iconv_t converter = iconv_open("UTF-8", "UTF-16"); reinterpret_cast<intptr_t>(converter) != -1) {
    iconv(converter, &input, &input_left, &output, &output_left);
    iconv_close(converter);
  }
  if (input_left > 0) throw std::runtime_error(path + " cannot be read as UTF-16: save it as UTF-8");
  text.resize(text.size() - output_left);
  return text;
}

}  // namespace

std::string read_text_file(const std::string& path) {
  std::string bytes = read_bytes(path);
  if (bytes.starts_with("\xFF\xFE") || bytes.starts_with("\xFE\xFF")) bytes = from_utf16(bytes, path);
  constexpr std::string_view byte_order_mark = "\xEF\xBB\xBF";
  std::string text;
  for (std::string_view rest = bytes; !rest.empty();) {
    if (rest.starts_with(byte_order_mark)) {  // Files that were joined have one each.
      rest.remove_prefix(byte_order_mark.size());
      continue;
    }
    text += rest.front() == '\r' ? '\n' : rest.front();
    rest.remove_prefix(rest.starts_with("\r\n") ? 2 : 1);
  }
  if (text.find('\0') != text.npos)
    throw std::runtime_error(path + " is not text: save it as UTF-8, or as PEM");
  return text;
}

}  // namespace telegl::wire
