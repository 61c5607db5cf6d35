// KML, as Google Earth and GIS programs write it.
#include "io/readers/drawn_map.hpp"
#include "io/readers/readers.hpp"
#include "io/syntax/tokens.hpp"

namespace lambdaplan::io {
namespace {

/// "lon,lat,height lon,lat,height", where some programs put spaces behind the commas.
Route coordinates_of(const XmlDocument& xml, Tag shape) {
  const Tag tag = xml.child(shape, "coordinates");
  std::string text;
  for (const char letter : xml.text(tag)) {
    const bool is_space = letter == ' ' || letter == '\t' || letter == '\n';
    if (letter == ',' && text.ends_with(' ')) text.pop_back();
    if (!is_space || !(text.ends_with(',') || text.ends_with(' '))) text += is_space ? ' ' : letter;
  }
  Route route;
  for (const std::string_view corner : split_at(text, " ")) {
    const std::vector<std::string_view> parts = split_at(corner, ",");
    if (parts.size() < 2 || parts.size() > 3 || !parse_number(parts[0]) ||
        !parse_number(parts[1])) {
      xml.fail(tag, quote(corner) + " is no position");
    }
    route.push_back(at_place(xml.place(tag), [&] {
      return checked_place(*parse_number(parts[0]), *parse_number(parts[1]));
    }));
  }
  return route;
}

Fields data_of(const XmlDocument& xml, Tag placemark) {
  Fields fields;
  const Tag extended = xml.optional_child(placemark, "ExtendedData");
  for (const std::string_view kind : {"Data", "SimpleData"}) {
    const std::vector<Tag> all = XmlDocument::all_within(extended, kind);
    limits::require_within(all.size(), limits::attributes, "attributes");
    for (const Tag data : all)
      fields.set(xml.attribute(data, "name"),
                 xml.text(kind == "Data" ? xml.optional_child(data, "value") : data));
  }
  if (const Tag name = xml.optional_child(placemark, "name")) fields.set("name", xml.text(name));
  return fields;
}

}  // namespace

Draft read_kml(const XmlDocument& document, Reading& reading) {
  DrawnMap map("kml");
  for (const Tag placemark : XmlDocument::all_within(document.root(), "Placemark")) {
    const std::string place = document.place(placemark);
    if (!XmlDocument::all_within(placemark, "Placemark").empty())
      document.fail(placemark, "a placemark holds another");
    std::vector<Route> lines;
    for (const Tag line : XmlDocument::all_within(placemark, "LineString"))
      lines.push_back(coordinates_of(document, line));
    const std::vector<Tag> points = XmlDocument::all_within(placemark, "Point");
    const Route point = points.empty() ? Route() : coordinates_of(document, points.front());
    if (!lines.empty()) {
      map.add_cable(data_of(document, placemark), std::move(lines), place);
    } else if (!point.empty()) {
      map.add_site(data_of(document, placemark), point.front(), place);
    } else {
      reading.leave_out("placemarks that are neither points nor lines");
    }
  }
  if (!XmlDocument::all_within(document.root(), "NetworkLink").empty()) {
    reading.warn("it refers to other files, which are not opened; save it with their content");
  }
  return map.finish(reading);
}

}  // namespace lambdaplan::io
