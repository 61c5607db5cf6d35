// Splits plain text into words, and knows the line of each for messages.
#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "schema/setting.hpp"

namespace lambdaplan::io {

/// Words are separated by white space. A parenthesis is a word of its own, and "#" starts a
/// comment.
class Tokens {
 public:
  explicit Tokens(std::string_view text);

  [[nodiscard]] bool at_end() const { return next_.empty(); }
  [[nodiscard]] std::string_view peek() const { return next_; }
  [[nodiscard]] bool line_goes_on() const { return !at_end() && next_line_ == line_; }

  /// `expected` says what the word should be, for the message if there is none.
  std::string_view take(std::string_view expected);
  void expect(std::string_view word);
  /// Takes the next word only if it is this one.
  bool accept(std::string_view word);
  /// Takes a number that suits the setting.
  double number(std::string_view what, const Setting& setting);
  void skip_line();

  /// Throws InputError with the line of the word last taken.
  [[noreturn]] void fail(std::string_view cause) const;

 private:
  void advance();

  std::string_view rest_;
  std::string_view next_;
  int next_line_ = 1;
  int line_ = 1;
};

/// The parts between any of the separators, without spaces around them. None is empty.
std::vector<std::string_view> split_at(std::string_view text, std::string_view separators);

std::string lower_case(std::string text);
bool equal_ignoring_case(std::string_view first, std::string_view second);

}  // namespace lambdaplan::io
