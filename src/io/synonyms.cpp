#include "io/synonyms.hpp"

#include <algorithm>
#include <array>

#include "io/tokens.hpp"

namespace lambdaplan::io {
namespace {

struct Synonym {
  std::string_view word;
  std::string_view field;
};

constexpr auto synonyms = std::to_array<Synonym>({{"label", "name"},
                                                  {"longitude", "lon"},
                                                  {"lng", "lon"},
                                                  {"long", "lon"},
                                                  {"latitude", "lat"},
                                                  {"dist", "length_km"},
                                                  {"distance", "length_km"},
                                                  {"length", "length_km"},
                                                  {"km", "length_km"},
                                                  {"fibres", "fibers"},
                                                  {"demand", "value"},
                                                  {"traffic", "value"},
                                                  {"volume", "value"},
                                                  {"bandwidth", "value"},
                                                  {"amount", "value"},
                                                  {"rate", "value"},
                                                  {"bitrate", "value"},
                                                  {"size", "value"}});

}  // namespace

const Setting* field_called(std::string_view name, std::span<const Setting* const> known) {
  const auto is_called = [&](std::string_view word) { return equal_ignoring_case(word, name); };
  if (const auto* const synonym = std::ranges::find_if(synonyms, is_called, &Synonym::word);
      synonym != synonyms.end()) {
    name = synonym->field;
  }
  const auto found = std::ranges::find_if(known, is_called, &Setting::name);
  return found == known.end() ? nullptr : *found;
}

}  // namespace lambdaplan::io
