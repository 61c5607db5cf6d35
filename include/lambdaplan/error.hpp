#pragma once

#include <stdexcept>
#include <string>
#include <vector>

#include "lambdaplan/value.hpp"

namespace lambdaplan {

/// Bad input or usage. The message names the place and the cause. Any other exception from this
/// library is an internal error.
class InputError : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

/// What the library assumed, chose or left out, for the caller to show.
struct Notes {
  std::vector<std::string> remarks;
  std::vector<std::string> warnings;
  /// The settings that were chosen, since nobody gave them.
  Fields chosen = {};
  /// The choices of a run that this one is to be compared with. They are made the same way again.
  Fields held = {};

  void append(const Notes& more) {
    remarks.insert(remarks.end(), more.remarks.begin(), more.remarks.end());
    warnings.insert(warnings.end(), more.warnings.begin(), more.warnings.end());
    for (const auto& [name, value] : more.chosen) chosen.set(name, value);
  }
};

}  // namespace lambdaplan
