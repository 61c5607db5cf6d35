#include "io/syntax/size_checks.hpp"

#include <algorithm>
#include <cctype>
#include <cstring>
#include <utility>
#include <vector>

#include "base/limits.hpp"

namespace lambdaplan::io {
namespace {

struct OpenList {
  std::string_view key;
  std::size_t commas = 0;

  void check() const {
    if (key == "nodes") limits::require_within(commas + 1, limits::nodes, "nodes");
    if (key == "links" || key == "edges") {
      limits::require_within(commas + 1, limits::links, "links");
    }
    if (key == "demands") limits::require_within(commas + 1, limits::demands, "demands");
  }
};

/// Moves `at` from the opening quote to the closing one.
std::string_view pass_string(std::string_view text, std::size_t& at) {
  const std::size_t start = ++at;
  while (at < text.size() && text[at] != '"') at += text[at] == '\\' ? 2 : 1;
  return text.substr(start, at - start);
}

}  // namespace

void require_json_within_limits(std::string_view text) {
  std::vector<OpenList> open(1);
  std::string_view last_string;
  std::size_t values = 0;
  // The parser names what is too deep, or not closed.
  for (std::size_t at = 0; at < text.size() && open.size() <= limits::nesting + 1; ++at) {
    const char letter = text[at];
    if (letter == '"') {
      last_string = pass_string(text, at);
    } else if (letter == ',') {
      ++open.back().commas;
      ++values;
    } else if (letter == '[' || letter == '{') {
      open.push_back({letter == '[' ? std::exchange(last_string, {}) : ""});
      ++values;
    } else if ((letter == ']' || letter == '}') && open.size() > 1) {
      open.back().check();
      open.pop_back();
    }
  }
  limits::require_within(values, limits::values, "values");
}

void require_few(std::string_view text, std::string_view word, std::size_t limit,
                 std::string_view what) {
  if (text.size() <= limit * word.size()) return;
  std::size_t count = 0;
  for (const char* at = text.begin();
       (at = static_cast<const char*>(memmem(at, text.end() - at, word.data(), word.size()))) !=
       nullptr;
       at += word.size()) {
    ++count;
  }
  limits::require_within(count, limit, what);
}

void require_few_lines(std::string_view text, std::size_t limit, std::string_view what) {
  const auto decides = [](unsigned char letter) {
    return std::isalnum(letter) != 0 || letter == '#';
  };
  std::size_t count = 0;
  for (const auto* at = text.begin(); (at = std::find_if(at, text.end(), decides)) != text.end();
       at = std::find(at, text.end(), '\n')) {
    count += *at == '#' ? 0 : 1;
  }
  limits::require_within(count, limit, what);
}

}  // namespace lambdaplan::io
