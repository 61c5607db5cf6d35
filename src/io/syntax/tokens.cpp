#include "io/syntax/tokens.hpp"

#include <algorithm>
#include <cctype>

#include "base/text.hpp"

namespace lambdaplan::io {
namespace {

/// The length of the white space character that the text starts with, or 0.
std::size_t leading_space(std::string_view text) {
  if (text.starts_with("\xC2\xA0")) return 2;  // A no-break space, from a web page.
  return std::isspace(static_cast<unsigned char>(text.front())) != 0 ? 1 : 0;
}

bool is_parenthesis(char letter) { return letter == '(' || letter == ')'; }

}  // namespace

Tokens::Tokens(std::string_view text) : rest_(text) { advance(); }

void Tokens::advance() {
  while (!rest_.empty() && (rest_.front() == '#' || leading_space(rest_) > 0)) {
    if (rest_.front() == '\n') ++next_line_;
    rest_.remove_prefix(rest_.front() == '#' ? std::min(rest_.find('\n'), rest_.size())
                                             : leading_space(rest_));
  }
  std::size_t length = rest_.empty() ? 0 : 1;
  while (length < rest_.size() && !is_parenthesis(rest_.front()) &&
         !is_parenthesis(rest_[length]) && leading_space(rest_.substr(length)) == 0) {
    ++length;
  }
  next_ = rest_.substr(0, length);
  rest_.remove_prefix(length);
}

std::string_view Tokens::take(std::string_view expected) {
  if (at_end()) {
    fail(fmt::format("the file ends where {} should follow; is it truncated?", expected));
  }
  const std::string_view word = next_;
  line_ = next_line_;
  advance();
  return word;
}

void Tokens::expect(std::string_view word) {
  if (accept(word)) return;
  const std::string_view found = take(quote(word));
  fail(fmt::format("expected {}, not {}", quote(word), quote(found)));
}

bool Tokens::accept(std::string_view word) {
  if (!equal_ignoring_case(next_, word)) return false;
  take(word);
  return true;
}

double Tokens::number(std::string_view what, const Setting& setting) {
  const std::string_view word = take(what);
  try {
    return *setting.parse(word).get<double>();
  } catch (const InputError& error) {
    fail(fmt::format("{} {}", what, error.what()));
  }
}

void Tokens::skip_line() {
  take("a line");
  while (line_goes_on()) take("a word");
}

void Tokens::fail(std::string_view cause) const { refuse("line {}: {}", line_, cause); }

std::vector<std::string_view> split_at(std::string_view text, std::string_view separators) {
  std::vector<std::string_view> parts;
  while (!text.empty()) {
    const std::string_view part = text.substr(0, text.find_first_of(separators));
    text.remove_prefix(std::min(text.size(), part.size() + 1));
    if (const std::size_t first = part.find_first_not_of(' '); first != std::string_view::npos) {
      parts.push_back(part.substr(first, part.find_last_not_of(' ') + 1 - first));
    }
  }
  return parts;
}

std::string lower_case(std::string text) {
  for (char& letter : text) {
    letter = static_cast<char>(std::tolower(static_cast<unsigned char>(letter)));
  }
  return text;
}

bool equal_ignoring_case(std::string_view first, std::string_view second) {
  return std::ranges::equal(first, second, [](unsigned char a, unsigned char b) {
    return std::tolower(a) == std::tolower(b);
  });
}

}  // namespace lambdaplan::io
