#pragma once

#include <rapidcheck.h>

#include <cstdint>
#include <iostream>

namespace lambdaplan::test {

/// Tries a property on `cases` seeds, the same ones in every run. It fails if more seeds are
/// skipped than tried.
template <class Property>
bool holds_for_seeds(int cases, Property property) {
  rc::detail::TestParams parameters;
  parameters.seed = 1;
  parameters.maxSuccess = cases;
  parameters.maxDiscardRatio = 1;
  const auto result = rc::detail::checkTestable(
      [&] {
        property(*rc::gen::noShrink(rc::gen::resize(100, rc::gen::arbitrary<std::uint32_t>())));
      },
      rc::detail::TestMetadata{}, parameters);
  if (!result.template is<rc::detail::SuccessResult>()) {
    rc::detail::printResultMessage(result, std::cerr);
  }
  return result.template is<rc::detail::SuccessResult>();
}

}  // namespace lambdaplan::test
