#include "io/syntax/encoding.hpp"

#include <iconv.h>

#include <algorithm>
#include <array>
#include <cstdint>
#include <memory>
#include <stdexcept>

#include "base/text.hpp"

namespace lambdaplan::io {
namespace {

using namespace std::string_view_literals;

struct Conversion {
  std::string text;
  bool complete;

  [[nodiscard]] std::ptrdiff_t line() const { return std::ranges::count(text, '\n') + 1; }
};

Conversion to_utf8(std::string& bytes, const char* encoding) {
  iconv_t opened = iconv_open("UTF-8", encoding);
  if (reinterpret_cast<std::intptr_t>(opened) == -1) {
    throw std::runtime_error(fmt::format("the C library cannot convert from {}", encoding));
  }
  const std::unique_ptr<void, int (*)(iconv_t)> converter(opened, iconv_close);
  Conversion result{"", true};
  char* input = bytes.data();
  for (std::size_t left = bytes.size(); left > 0 && result.complete;) {
    std::array<char, 1U << 14U> chunk{};
    char* output = chunk.data();
    std::size_t room = chunk.size();
    const std::size_t status = iconv(converter.get(), &input, &left, &output, &room);
    result.complete = status != static_cast<std::size_t>(-1) || errno == E2BIG;
    result.text.append(chunk.data(), output);
  }
  return result;
}

/// Every format starts with an ASCII character, so its zero bytes show the width without a mark.
const char* marked_encoding(std::string_view bytes) {
  if (bytes.starts_with("\xEF\xBB\xBF")) return "UTF-8";
  if (bytes.starts_with("\xFF\xFE\0\0"sv)) return "UTF-32LE";
  if (bytes.starts_with("\0\0\xFE\xFF"sv)) return "UTF-32BE";
  if (bytes.size() < 2) return nullptr;
  if (bytes.starts_with("\xFF\xFE") || (bytes[0] != 0 && bytes[1] == 0)) return "UTF-16LE";
  if (bytes.starts_with("\xFE\xFF") || (bytes[0] == 0 && bytes[1] != 0)) return "UTF-16BE";
  return nullptr;
}

bool is_ascii(char byte) { return static_cast<unsigned char>(byte) < 0x80; }

/// An accented Latin letter in UTF-8, which as Windows-1252 would be "Ã" and a symbol.
bool is_utf8_letter(char first, char second) {
  return first == '\xC3' && (static_cast<unsigned char>(second) & 0xC0U) == 0x80;
}

Conversion convert(std::string& bytes, Notes& notes) {
  if (const char* const marked = marked_encoding(bytes)) {
    Conversion result = to_utf8(bytes, marked);
    if (!result.complete) refuse("line {}: the text is not valid {}", result.line(), marked);
    return result;
  }
  if (std::ranges::all_of(bytes, is_ascii)) return {std::move(bytes), true};
  Conversion utf8 = to_utf8(bytes, "UTF-8");
  if (utf8.complete) return utf8;
  Conversion legacy = to_utf8(bytes, "WINDOWS-1252");
  if (!legacy.complete || !std::ranges::all_of(utf8.text, is_ascii) ||
      std::ranges::adjacent_find(bytes, is_utf8_letter) != bytes.end()) {
    refuse("line {}: the text is not valid UTF-8; save the file as UTF-8", utf8.line());
  }
  notes.warnings.push_back(
      fmt::format("line {} is not UTF-8, so the file is read as Windows-1252", utf8.line()));
  return legacy;
}

void unify_line_ends(std::string& text) {
  std::size_t kept = 0;
  for (std::size_t at = 0; at < text.size(); ++at) {
    if (text[at] == '\r' && text[at + 1] == '\n') continue;
    text[kept++] = text[at] == '\r' ? '\n' : text[at];
  }
  text.resize(kept);
}

}  // namespace

std::string decode_text(std::string bytes, Notes& notes) {
  if (bytes.starts_with("\x1F\x8B")) refuse("the file is compressed; unpack it first");
  std::string text = convert(bytes, notes).text;
  if (text.find('\0') != std::string::npos) refuse("the file is binary, not text");
  while (text.starts_with("\xEF\xBB\xBF")) text.erase(0, 3);
  if (text.ends_with('\x1A')) text.pop_back();  // The end-of-file mark of DOS.
  unify_line_ends(text);
  return text;
}

}  // namespace lambdaplan::io
