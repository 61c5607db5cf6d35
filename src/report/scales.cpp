#include "report/scales.hpp"

#include <algorithm>
#include <array>

#include "report/markup.hpp"

namespace lambdaplan::report {
namespace {

double highest_value(Scale scale, const Layer& layer) {
  double top = 0;
  for (const Frame& frame : layer.frames) {
    if (frame.scale != scale) continue;
    for (const Frame::Stroke& stroke : frame.strokes) top = std::max(top, stroke.value);
    for (const std::optional<double>& node : frame.nodes) top = std::max(top, node.value_or(0));
  }
  return top;
}

Bands amount_bands(double top) {
  Bands bands{{0.25, "#b9a9d9", 1.6, ""},
              {0.5, "#9078c2", 2.6, ""},
              {0.75, "#6a46a5", 3.8, ""},
              {1, "#3d1475", 5.2, ""}};
  for (Band& band : bands) {
    band.up_to *= top;
    band.name = "to " + readable(rounded(band.up_to, 3));
  }
  return bands;
}

Bands channel_bands(double last) {
  constexpr std::array<std::string_view, 3> dashes{"none", "9 3", "3 3"};
  Bands bands;
  for (int channel = 0; channel <= last; ++channel) {
    bands.push_back({1.0 * channel, series_colour(channel), 4, fmt::format("channel {}", channel),
                     dashes.at(channel % dashes.size())});
  }
  return bands;
}

std::string swatch(std::string_view shape, std::string_view name) {
  return fmt::format(R"(<span><svg viewBox="0 0 26 12" aria-hidden="true">{}</svg>{}</span> )",
                     shape, escaped(name));
}

}  // namespace

const Bands& load_bands() {
  static const Bands bands{{0, "#c5ccd6", 1, "idle"},
                           {0.25, "#a3c8e6", 1.6, "to 25%"},
                           {0.5, "#6ba6d6", 2.2, "to 50%"},
                           {0.75, "#3678ba", 3, "to 75%"},
                           {full_load, "#1b3f80", 4, "to " + readable_share(full_load)},
                           {1, "#d9381e", 5.6, "full"}};
  return bands;
}

Bands bands_of(Scale scale, const Layer& layer) {
  switch (scale) {
    case Scale::load:
      return load_bands();
    case Scale::amount:
      return amount_bands(highest_value(scale, layer));
    case Scale::channel:
      return channel_bands(highest_value(scale, layer));
    case Scale::change:
      return {{removed, "#1c2430", 3.4, "only in A", "2 4"},
              {-0.2, "#1b5fa8", 5, "down over 20", "9 3"},
              {-slight_change, "#6ba6d6", 2.8, "down", "9 3"},
              {slight_change, "#b4bcc8", 1.2, "within 5"},
              {0.2, "#eda04a", 2.8, "up"},
              {1, "#c2500a", 5, "up over 20"},
              {added, "#1c2430", 3.6, "only in B"}};
    default:
      return {{0, "#6b7788", 2, "link"}};
  }
}

const Band& band_of(const Bands& bands, double value) {
  return *std::find_if(bands.begin(), bands.end() - 1,
                       [&](const Band& band) { return value <= band.up_to; });
}

std::string_view series_colour(std::size_t index) {
  // Okabe and Ito's colours, which the colour-blind tell apart.
  constexpr std::array<std::string_view, 8> colours{"#0072b2", "#e69f00", "#56b4e9", "#999999",
                                                    "#cc79a7", "#000000", "#009e73", "#d55e00"};
  return colours.at(index % colours.size());
}

std::string line_swatches(const Bands& bands) {
  std::string swatches;
  for (const Band& band : bands) {
    swatches += swatch(
        fmt::format(R"(<path d="M0 6H26" stroke="{}" stroke-width="{}" stroke-dasharray="{}"/>)",
                    band.colour, band.width, band.dashes),
        band.name);
  }
  return swatches;
}

std::string series_swatches(const std::vector<std::string>& names) {
  std::string swatches;
  for (std::size_t index = 0; index < names.size() && names.size() > 1; ++index) {
    swatches += swatch(fmt::format(R"(<path d="M8 0H26V12H8Z" fill="{}"/>)", series_colour(index)),
                       names[index]);
  }
  return swatches;
}

}  // namespace lambdaplan::report
