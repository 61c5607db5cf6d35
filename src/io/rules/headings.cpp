#include "io/rules/headings.hpp"

#include <algorithm>
#include <array>
#include <cctype>

#include "io/syntax/tokens.hpp"
#include "schema/models/flexgrid.hpp"
#include "schema/models/wireless.hpp"

namespace lambdaplan::io {
namespace {

using Words = std::vector<std::string>;
using WordPair = std::pair<std::string_view, std::string_view>;

/// No heading that we know is longer.
constexpr std::size_t longest_heading = 80;

constexpr auto synonyms = std::to_array<WordPair>(
    {{"label", "name"},        {"longitude", "lon"},   {"lng", "lon"},
     {"long", "lon"},          {"latitude", "lat"},    {"easting", "x"},
     {"northing", "y"},        {"xcoord", "x"},        {"ycoord", "y"},
     {"pointx", "x"},          {"pointy", "y"},        {"dist", "lengthkm"},
     {"distance", "lengthkm"}, {"length", "lengthkm"}, {"km", "lengthkm"},
     {"fibres", "fibers"},     {"demand", "value"},    {"traffic", "value"},
     {"volume", "value"},      {"bandwidth", "value"}, {"bw", "value"},
     {"amount", "value"},      {"rate", "value"},      {"bitrate", "value"},
     {"size", "value"},        {"qty", "count"},       {"quantity", "count"},
     {"risk", "risks"},        {"srlg", "risks"},      {"srlgs", "risks"},
     {"inservice", "status"}});

bool is_among(std::string_view word, std::initializer_list<std::string_view> words) {
  return std::ranges::count(words, word) > 0;
}

/// "fibreLength (km)" is "fibre", "length" and "km". A number is a word of its own.
Words words_of(std::string_view heading) {
  Words words{""};
  unsigned char last = ' ';
  for (const char letter : heading.substr(0, longest_heading)) {
    const auto byte = static_cast<unsigned char>(letter);
    const bool starts_word = std::isalnum(byte) == 0 ||
                             (std::isupper(byte) != 0 && std::islower(last) != 0) ||
                             (std::isdigit(byte) != 0) != (std::isdigit(last) != 0);
    if (starts_word && !words.back().empty()) words.emplace_back();
    if (std::isalnum(byte) != 0) words.back() += static_cast<char>(std::tolower(byte));
    last = byte;
  }
  if (words.back().empty()) words.pop_back();
  return words;
}

bool has_word(const Words& words, std::initializer_list<std::string_view> wanted) {
  return std::ranges::any_of(words,
                             [&](const std::string& word) { return is_among(word, wanted); });
}

/// `name` is squashed.
Meaning field_called(std::string_view name, std::span<const Setting* const> known) {
  const auto* const synonym = std::ranges::find(synonyms, name, &WordPair::first);
  const std::string_view own = synonym != synonyms.end() ? synonym->second : name;
  const auto found = std::ranges::find_if(
      known, [&](const Setting* field) { return squashed(field->name) == own; });
  if (found == known.end()) return {};
  return {*found, synonym != synonyms.end() ? Likeness::synonym : Likeness::same};
}

/// As "lengthmi", "distanceinkm" or "trafficgbits".
Meaning field_with_unit(std::string_view name, std::span<const Setting* const> known) {
  for (std::size_t split = 1; split < name.size(); ++split) {
    const Setting* const field = field_called(name.substr(0, split), known).field;
    if (field == nullptr || !dimension_of(*field)) continue;
    const std::string_view unit =
        name.substr(name.substr(split).starts_with("in") ? split + 2 : split);
    if (const auto size = unit_size(unit, *dimension_of(*field)); size > 0) {
      return {field, Likeness::synonym, size};
    }
  }
  return {};
}

/// A unit of that dimension in the last few words, as in "Gbit/s", or else in any one word.
std::optional<double> unit_in(const Words& words, Dimension dimension) {
  constexpr std::size_t longest_unit = 3;
  for (std::size_t first = words.size() - std::min(words.size(), longest_unit);
       first < words.size(); ++first) {
    std::string tail;
    for (std::size_t word = first; word < words.size(); ++word) tail += words[word];
    // A letter on its own is a unit only behind another word.
    const bool is_clear = tail.size() > 1 || (first > 0 && dimension == Dimension::length);
    if (const auto size = unit_size(tail, dimension); size && is_clear) return size;
  }
  for (const std::string& word : words) {
    if (const auto size = unit_size(word, dimension); size && word.size() > 1) return size;
  }
  return std::nullopt;
}

bool is_round_trip(const Words& words) {
  return has_word(words, {"rtt", "rtd", "rtl", "rt", "round", "roundtrip", "twoway", "ping"}) ||
         (has_word(words, {"two", "2", "both"}) && has_word(words, {"way", "ways"}));
}

/// As "Protection type", "Link status", "Max latency (ms)" or "Max length".
Meaning rule_hinted_at(std::string_view heading, std::span<const Setting* const> known) {
  const Words words = words_of(heading);
  const auto loosely_as = [&](const Setting& field, std::optional<double> unit = {}) {
    return Meaning{field_called(squashed(field.name), known).field, Likeness::loose, unit};
  };
  if (has_word(words, {"cost", "price", "date", "path", "id", "min", "variation", "jitter"}))
    return {};
  if (has_word(words, {"latency", "delay", "rtt", "rtd"}) ||
      (is_round_trip(words) && has_word(words, {"time", "ms"}))) {
    const std::optional<double> micro = unit_size(heading, Dimension::delay);
    Meaning delay =
        loosely_as(key::max_ms, micro ? micro : unit_size(words.back(), Dimension::delay));
    if (is_round_trip(words)) delay.share = 0.5;
    return delay;
  }
  if (has_word(words, {"max", "maximum", "limit"}) && has_word(words, {"length", "distance", "km"}))
    return loosely_as(key::max_km, unit_in(words, Dimension::length));
  if (has_word(words, {"protection", "protected", "resilience", "redundancy"}))
    return loosely_as(key::protection);
  return has_word(words, {"status"}) ? loosely_as(key::status) : Meaning();
}

/// As "Route km", "Fibre length" or "Path bandwidth".
Meaning field_hinted_at(std::string_view heading, std::span<const Setting* const> known) {
  const Words words = words_of(heading);
  if (has_word(words,
               {"id",       "name",        "type",       "class",    "unit",   "units",    "per",
                "max",      "maximum",     "min",        "limit",    "cost",   "price",    "loss",
                "db",       "attenuation", "dispersion", "pmd",      "delay",  "latency",  "height",
                "altitude", "elevation",   "depth",      "width",    "reach",  "hops",     "speed",
                "slack",    "spare",       "reserve",    "loop",     "offset", "accuracy", "radius",
                "diameter", "clearance",   "shape",      "contract", "months", "years",    "days",
                "prefix",   "queue",       "packet",     "growth",   "share"})) {
    return {};
  }
  const auto loosely_as = [&](std::string_view name, std::optional<double> unit) {
    return Meaning{field_called(name, known).field, Likeness::loose, unit};
  };
  const std::optional<double> length = unit_in(words, Dimension::length);
  const std::optional<double> rate = unit_in(words, Dimension::bit_rate);
  const bool says_length = has_word(words, {"length", "distance", "dist", "len"});
  const bool is_ratio = heading.find('/') != std::string_view::npos && !says_length;
  if (says_length || (length && !is_ratio && !rate)) return loosely_as("length", length);
  if (rate || has_word(words, {"traffic", "bandwidth", "demand", "volume"}))
    return loosely_as("value", rate);
  if (has_word(words, {"longitude", "lon"})) return loosely_as("lon", {});
  return has_word(words, {"latitude", "lat"}) ? loosely_as("lat", {}) : Meaning();
}

bool is_word_for_node(std::string_view word) {
  return is_among(word, {"node", "site", "city", "town", "pop", "location", "station", "router",
                         "end", "endpoint", "point", "vertex", "host"});
}

/// Whether two headings are alike but for one word, as "Site A" and "Site B" are.
bool name_two_ends(const Words& first, const Words& second) {
  constexpr auto clear = std::to_array<WordPair>({{"source", "target"},
                                                  {"source", "destination"},
                                                  {"source", "dest"},
                                                  {"src", "dst"},
                                                  {"src", "dest"},
                                                  {"from", "to"},
                                                  {"origin", "destination"},
                                                  {"start", "end"},
                                                  {"ingress", "egress"},
                                                  {"tx", "rx"},
                                                  {"u", "v"},
                                                  {"local", "remote"}});
  constexpr auto weak = std::to_array<WordPair>({{"a", "b"}, {"a", "z"}, {"1", "2"}});
  if (first.size() != second.size()) return false;
  const auto [own, other] = std::ranges::mismatch(first, second);
  if (own == first.end() || !std::equal(own + 1, first.end(), other + 1)) return false;
  Words rest(first.begin(), own);
  rest.insert(rest.end(), own + 1, first.end());
  const WordPair differing(*own, *other);
  if (has_word(rest, {"lat", "lon", "latitude", "longitude", "x", "y", "port", "interface", "type",
                      "address"}))
    return false;
  if (std::ranges::any_of(rest, is_word_for_node)) {
    return std::ranges::count(clear, differing) + std::ranges::count(weak, differing) > 0;
  }
  return std::ranges::count(clear, differing) > 0 &&
         (rest.empty() || (rest.size() == 1 && has_word(rest, {"id", "name", "code"})));
}

}  // namespace

std::optional<Dimension> dimension_of(const Setting& field) {
  if (is_among(field.name, {key::length_km.name, key::max_km.name, key::x.name, key::y.name}))
    return Dimension::length;
  if (&field == &key::max_ms) return Dimension::delay;
  if (is_among(field.name, {key::lon.name, key::lat.name})) return Dimension::angle;
  if (is_among(field.name, {key::value.name, key::capacity.name, key::installed.name,
                            key::forward_rate.name, key::back_rate.name, "max_value", "stddev"})) {
    return Dimension::bit_rate;
  }
  return std::nullopt;
}

Meaning meaning_of(std::string_view heading, std::span<const Setting* const> known) {
  if (heading.size() > longest_heading) return {};
  std::string name = squashed(heading);
  for (const std::string_view wide_bracket : {"（", "）"}) {
    if (const std::size_t at = name.find(wide_bracket); at != std::string::npos)
      name.erase(at, wide_bracket.size());
  }
  Meaning meaning = field_called(name, known);
  if (meaning.field == &key::length_km && name.ends_with("km")) meaning.unit = 1;
  if (meaning.field == nullptr) meaning = field_with_unit(name, known);
  if (meaning.field == nullptr) meaning = rule_hinted_at(heading, known);
  if (meaning.field == nullptr && heading.find('%') == std::string_view::npos)
    meaning = field_hinted_at(heading, known);
  if (meaning.unit && is_in_bytes(heading)) *meaning.unit *= 8;
  return meaning;
}

std::optional<RateHeading> as_link_rate(std::string_view heading) {
  if (heading.size() > longest_heading || heading.find('%') != std::string_view::npos) return {};
  const Words words = words_of(heading);
  const bool is_installed = has_word(words, {"installed", "existing", "current", "equipped"});
  const bool says_capacity = is_installed || has_word(words, {"capacity", "cap"});
  // Every word must be known, since "Error rate" and "Bandwidth (MHz)" are something else.
  std::string unit;
  bool says_rate = says_capacity;
  for (const std::string& word : words) {
    if (is_among(word, {"speed", "rate", "bandwidth", "bw", "throughput", "bitrate", "datarate",
                        "linerate", "linkspeed"})) {
      says_rate = true;
      if (unit == "bit") unit.clear();
    } else if (!is_among(word, {"installed", "existing", "current", "equipped", "capacity", "cap",
                                "link", "line", "port", "interface", "circuit", "radio", "data",
                                "phy", "total", "nominal", "max", "maximum", "in"})) {
      unit += word;
    }
  }
  std::optional<double> size = unit_size(unit, Dimension::bit_rate);
  if (unit.empty() ? !says_rate : !size || (!says_rate && unit.size() < 3)) return {};
  // On its own, "Installed" may be a year.
  if (is_installed && !size &&
      !has_word(words, {"capacity", "cap", "speed", "rate", "bandwidth", "throughput"}))
    return {};
  if (size && is_in_bytes(heading)) *size *= 8;
  return RateHeading{{is_installed ? &key::installed : &key::link_rate, Likeness::loose, size},
                     (says_capacity ? 2 : 0) + (size ? 1 : 0)};
}

std::optional<double> unit_in_titles(Headings titles, Dimension dimension) {
  for (const std::string& title : titles) {
    // "Last mile" names no unit. One stands alone, in brackets, or behind "in".
    std::string_view before;
    const std::vector<std::string_view> words = split_at(title, " ,;:");
    for (const std::string_view word : words) {
      const bool is_set_off =
          words.size() == 1 || word.starts_with('(') || word.starts_with('[') || before == "in";
      const bool is_clear = dimension == Dimension::length
                                ? is_set_off && (words.size() > 1 || word.size() > 1)
                                : squashed(word).size() > 2;
      if (const std::optional<double> size = unit_size(word, dimension); size && is_clear)
        return size;
      before = word;
    }
  }
  return std::nullopt;
}

bool has_heading_for(Headings headings, const Setting& field) {
  return std::ranges::any_of(headings.first(std::min(headings.size(), limits::attributes)),
                             [&](const std::string& heading) {
                               return meaning_of(heading, std::array{&field}).field != nullptr;
                             });
}

std::optional<std::size_t> find_heading(Headings headings,
                                        std::initializer_list<std::string_view> names) {
  Words own(headings.size());
  std::ranges::transform(headings, own.begin(), squashed);
  for (const std::string_view name : names) {
    if (const auto found = std::ranges::find(own, name); found != own.end())
      return found - own.begin();
  }
  return std::nullopt;
}

std::optional<std::array<std::size_t, 2>> find_ends(Headings headings) {
  const auto source =
      find_heading(headings, {"source", "from", "src", "origin", "sourcenode", "fromnode", "nodea",
                              "aend", "node1", "ingress", "nodeobjectname"});
  const auto target =
      find_heading(headings, {"target", "to", "dst", "dest", "destination", "targetnode",
                              "destinationnode", "tonode", "nodeb", "nodez", "bend", "zend",
                              "node2", "egress", "remotenodeobjectname"});
  if (source && target) return std::array{*source, *target};
  constexpr std::size_t most_compared = 100;
  std::vector<Words> words(std::min(headings.size(), most_compared));
  std::ranges::transform(headings.first(words.size()), words.begin(), words_of);
  for (std::size_t first = 0; first < words.size(); ++first) {
    for (std::size_t second = 0; second < words.size(); ++second) {
      if (name_two_ends(words[first], words[second])) return std::array{first, second};
    }
  }
  return std::nullopt;
}

std::optional<std::size_t> find_node_id(Headings headings) {
  if (const auto plain = find_heading(headings, {"id", "node", "nodeid", "site", "name", "label"}))
    return plain;
  // "Site name" tells nodes apart better than "City" does.
  const auto names_node = [](const std::string& word) {
    return is_word_for_node(word) || is_among(word, {"id", "name", "code", "unique", "hostname"});
  };
  for (const std::size_t least_words : {2, 1}) {
    const auto found = std::ranges::find_if(headings, [&](const std::string& heading) {
      const Words words = words_of(heading);
      return words.size() >= least_words && std::ranges::all_of(words, names_node);
    });
    if (found != headings.end()) return found - headings.begin();
  }
  return std::nullopt;
}

}  // namespace lambdaplan::io
