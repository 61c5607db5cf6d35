#include "base/limits.hpp"

#include "base/text.hpp"

namespace lambdaplan::limits {

void require_within(std::size_t count, std::size_t limit, std::string_view what) {
  if (count > limit) refuse("{} {} are more than the limit of {}", count, what, limit);
}

}  // namespace lambdaplan::limits
