// The files of page/, which cmake/Embed.cmake compiles in.
#pragma once

#include <string_view>

namespace lambdaplan::report {

struct Asset {
  std::string_view text;
  /// As a Content-Security-Policy names it.
  std::string_view hash;
};

extern const Asset page_script;
extern const Asset page_style;
/// The part of the style that acts only within an element of the class "lambdaplan".
extern const Asset summary_style;

}  // namespace lambdaplan::report
