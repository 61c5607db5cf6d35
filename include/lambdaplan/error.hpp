#pragma once

#include <stdexcept>
#include <string>
#include <vector>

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
};

}  // namespace lambdaplan
