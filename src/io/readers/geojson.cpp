// GeoJSON, and the Open Fibre Data Standard, whose geometries are GeoJSON's.
#include <algorithm>

#include "io/readers/drawn_map.hpp"
#include "io/readers/readers.hpp"
#include "io/syntax/quantities.hpp"

namespace lambdaplan::io {
namespace {

struct Shapes {
  std::vector<Place> points = {};
  std::vector<Route> lines = {};
};

const List& as_coordinates(const Value& value) {
  if (value.get<List>() == nullptr)
    refuse("the coordinates must be a list, not {}", describe(value));
  return *value.get<List>();
}

Place place_in(const Value& value) {
  const List& pair = as_coordinates(value);
  const auto number = [&](std::size_t axis) {
    const std::optional<double> found =
        axis < pair.size() ? parse_number(as_text(pair[axis])) : std::nullopt;
    if (!found) refuse("a position must be two numbers");
    return *found;
  };
  return checked_place(number(0), number(1));
}

Route route_in(const Value& value) {
  Route route;
  for (const Value& corner : as_coordinates(value)) route.push_back(place_in(corner));
  return route;
}

/// False for an area, which is no part of a network.
bool add_shapes(const Record& geometry, Shapes& shapes) {
  const std::string type = squashed(geometry.text("type"));
  if (type.ends_with("polygon")) return false;
  if (type == "geometrycollection") {
    return std::ranges::count_if(geometry.records("geometries"),
                                 [&](const Record& part) { return add_shapes(part, shapes); }) > 0;
  }
  const Value& coordinates = geometry.value("coordinates");
  return at_place(geometry.place(), [&] {
    if (type == "point") shapes.points.push_back(place_in(coordinates));
    if (type == "multipoint")
      std::ranges::copy(route_in(coordinates), std::back_inserter(shapes.points));
    if (type == "linestring") shapes.lines.push_back(route_in(coordinates));
    if (type == "multilinestring")
      std::ranges::transform(as_coordinates(coordinates), std::back_inserter(shapes.lines),
                             route_in);
    if (!type.ends_with("point") && !type.ends_with("linestring"))
      refuse("unknown type {}", quote(geometry.text("type")));
    return true;
  });
}

/// No shapes if the object has none under the key.
std::optional<Shapes> shapes_under(const Record& object, std::string_view key) {
  Shapes shapes;
  return object.fields().get<Fields>(key) == nullptr || add_shapes(object.record(key), shapes)
             ? std::optional(shapes)
             : std::nullopt;
}

/// In OFDS, "network" describes the whole network, and is not one of the data networks of
/// provision.
void drop_owner(Fields& properties) {
  if (properties.get<Fields>("network") != nullptr) properties.erase("network");
}

class FeatureReader {
 public:
  FeatureReader(std::string origin, Reading& reading) : map(std::move(origin)), reading_(reading) {}

  void add_site(Fields properties, const Shapes& shapes, const std::string& place) {
    if (properties.contains("id")) ids_.add(as_text(*properties.find("id")), 0);
    properties.erase("location");
    drop_owner(properties);
    map.add_site(std::move(properties),
                 shapes.points.empty() ? std::nullopt : std::optional(shapes.points.front()),
                 place);
  }

  /// In OFDS's GeoJSON a span holds the whole of the nodes at its ends.
  void add_cable(Fields properties, Shapes shapes, const std::string& place) {
    for (const std::string_view end : {"start", "end"}) {
      const auto* const node = properties.get<Fields>(end);
      if (node == nullptr || !node->contains("id")) continue;
      held_.add(*node, fmt::format("{}.{}", place, end));
      properties.set(end, Value(*node->find("id")));
    }
    properties.erase("route");
    drop_owner(properties);
    map.add_cable(std::move(properties), std::move(shapes.lines), place);
  }

  Draft finish() {
    for (const Record& node : held_.records()) {
      if (!ids_.find(as_text(node.value("id"))))
        add_site(node.fields(), shapes_under(node, "location").value_or(Shapes()), node.place());
    }
    return map.finish(reading_);
  }

  DrawnMap map;

 private:
  Reading& reading_;
  IdIndex ids_;
  Attributed held_;
};

Record chosen_network(const std::vector<Record>& networks, Reading& reading) {
  std::vector<std::string> names;
  names.reserve(networks.size());
  for (const Record& network : networks)
    names.push_back(as_text(network.value(network.has("name") ? "name" : "id")));
  const std::string wanted = reading.text(hint::layer);
  const auto found = wanted.empty() ? names.begin() : std::ranges::find(names, wanted);
  if (found == names.end())
    refuse("there is no network {} among {}", quote(wanted),
           names.empty() ? "none" : quoted_few(names));
  if (wanted.empty() && names.size() > 1)
    reading.warn("it takes the first of the networks {}; `layer` names another", quoted_few(names));
  return networks[found - names.begin()];
}

}  // namespace

bool is_geojson(const Record& document) {
  return !document.has("nodes") && document.has("features");
}

Draft read_geojson(const Record& document, Reading& reading) {
  FeatureReader reader("geojson", reading);
  for (const Record& feature : document.records("features")) {
    Fields properties = feature.fields().get<Fields>("properties") != nullptr
                            ? feature.record("properties").fields()
                            : Fields();
    // A GIS numbers its features, which would hide their names.
    if (!properties.contains("id") && feature.fields().get<std::string>("id") != nullptr &&
        !properties.contains("name")) {
      properties.set("id", feature.value("id"));
    }
    std::optional<Shapes> shapes = shapes_under(feature, "geometry");
    if (!shapes) {
      reading.leave_out("areas");
    } else if (!shapes->lines.empty() ||
               (shapes->points.empty() &&
                (properties.contains("source") || properties.contains("start")))) {
      reader.add_cable(std::move(properties), std::move(*shapes), feature.place());
    } else {
      if (shapes->points.size() > 1) reading.leave_out("a site's further points");
      reader.add_site(std::move(properties), *shapes, feature.place());
    }
  }
  return reader.finish();
}

bool is_ofds(const Record& document) {
  return !document.has("format") &&
         (document.has("spans") || (!document.has("nodes") && document.has("networks")));
}

Draft read_ofds(const Record& document, Reading& reading) {
  const Record network =
      document.has("spans") ? document : chosen_network(document.records("networks"), reading);
  FeatureReader reader("ofds", reading);
  if (const auto* const name = network.fields().get<std::string>("name"))
    reader.map.draft.instance.name = *name;
  const auto listed = [&](std::string_view key) {
    return network.has(key) ? network.records(key) : std::vector<Record>();
  };
  for (const Record& node : listed("nodes"))
    reader.add_site(node.fields(), shapes_under(node, "location").value_or(Shapes()), node.place());
  for (const Record& span : listed("spans"))
    reader.add_cable(span.fields(), shapes_under(span, "route").value_or(Shapes()), span.place());
  return reader.finish();
}

}  // namespace lambdaplan::io
