#include "io/readers/drawn_map.hpp"

#include <algorithm>
#include <cmath>

#include "io/rules/fields.hpp"
#include "io/rules/geometry.hpp"
#include "io/rules/headings.hpp"
#include "io/rules/names.hpp"
#include "schema/models/common.hpp"

namespace lambdaplan::io {
namespace {

/// Empty unless the record has a text or a number under the key.
std::string text_under(const Record& record, const std::string& key) {
  const Value* const value = record.fields().find(key);
  if (value != nullptr && value->get<std::string>() != nullptr) return *value->get<std::string>();
  return value != nullptr && value->get<double>() != nullptr ? describe(*value) : "";
}

/// The one of the first record's keys that `find` finds, or else `usual`.
std::string key_among(const std::vector<Record>& records, const auto& find,
                      const std::string& usual) {
  const std::vector<std::string> keys =
      records.empty() ? std::vector<std::string>() : keys_of(records.front().fields());
  const std::optional<std::size_t> found = find(keys);
  return found ? keys[*found] : usual;
}

/// The keys of the ends, in the first cable that has them.
std::array<std::string, 2> end_keys(const std::vector<Record>& cables) {
  constexpr std::size_t most_tried = 20;
  for (const Record& cable : std::span(cables).first(std::min(most_tried, cables.size()))) {
    const std::vector<std::string> keys = keys_of(cable.fields());
    if (const auto ends = find_ends(keys)) return {keys[ends->front()], keys[ends->back()]};
  }
  return {"start", "end"};
}

double drawn_km(const std::vector<Route>& parts) {
  double km = 0;
  for (const Route& part : parts) km += route_km(part);
  return km;
}

}  // namespace

Place checked_place(double lon, double lat) {
  if (std::abs(lon) <= 360 && std::abs(lat) <= 90) return {lon, lat};
  refuse("{}, {} is no longitude and latitude; export the map in WGS 84 (EPSG:4326)", lon, lat);
}

DrawnMap::DrawnMap(std::string origin) { draft.instance.origin = std::move(origin); }

void DrawnMap::add_site(Fields attributes, std::optional<Place> position, std::string place) {
  limits::require_within(sites_.size() + 1, limits::nodes, "nodes");
  // A pin that was pasted twice is one site.
  const auto* const name = attributes.get<std::string>("name");
  if (position && name != nullptr && !attributes.contains("id") &&
      !pins_.add(fmt::format("{} {} {}", position->lon, position->lat, *name), 0))
    return;
  if (position) {
    attributes.set(key::lon.name, position->lon);
    attributes.set(key::lat.name, position->lat);
  }
  sites_.add(std::move(attributes), std::move(place));
}

void DrawnMap::add_cable(Fields attributes, std::vector<Route> parts, std::string place) {
  limits::require_within(cables_.size() + 1, limits::links, "links");
  std::erase_if(parts, [](const Route& part) { return part.size() < 2; });
  cables_.add(std::move(attributes), std::move(place));
  parts_.push_back(std::move(parts));
}

/// A site's id is its own, or else its name. Names may repeat, and so get a number.
void DrawnMap::take_sites(Reading& reading) {
  const std::vector<Record> sites = sites_.records();
  const std::string id_key = key_among(
      sites, [](Headings keys) { return find_heading(keys, {"id"}); }, "id");
  const std::string name_key = key_among(
      sites,
      [&](std::vector<std::string> keys) {
        std::ranges::replace(keys, id_key, std::string());
        return find_heading(keys, {"name", "label"}) ? find_heading(keys, {"name", "label"})
                                                     : find_node_id(keys);
      },
      "name");
  std::vector<Fields> fields = fields_of(sites, Element::node, {id_key, name_key}, draft, reading);
  IdIndex ids;
  std::map<std::string, int> uses;
  for (std::size_t index = 0; index < sites.size(); ++index) {
    const std::string own = text_under(sites[index], id_key);
    const std::string name = text_under(sites[index], name_key);
    const std::string stem = !own.empty() ? own : !name.empty() ? name : fmt::format("N{}", index);
    std::string id = stem;
    while (!ids.add(id, 0)) {
      if (!own.empty()) sites[index].fail("duplicate node id " + quote(own));
      id = fmt::format("{} {}", stem, ++uses[stem] + 1);
    }
    Node& node = draft.instance.nodes.emplace_back(
        Node{id, name.empty() ? Fields() : Fields{{"name", name}}});
    for (const auto& [field, value] : fields[index]) node.fields.set(field, value);
  }
  std::vector<std::string> repeated;
  repeated.reserve(uses.size());
  for (const auto& [name, count] : uses) repeated.push_back(name);
  if (!repeated.empty())
    reading.warn("several points have one name, and stay nodes of their own: {}",
                 quoted_few(repeated, 3));
}

/// For a map of lines alone: the sites of `nodes`, or those that the lines name, or else their
/// ends.
void DrawnMap::invent_sites(const std::vector<Record>& records, Reading& reading) {
  if (std::ranges::any_of(places_of(reading.sites), &std::optional<Place>::has_value)) {
    draft.instance.nodes = reading.sites;
    return;
  }
  const std::array<std::string, 2> ends = end_keys(records);
  IdIndex named;
  std::vector<Route> unnamed;
  for (std::size_t index = 0; index < records.size(); ++index) {
    const std::array names{text_under(records[index], ends[0]),
                           text_under(records[index], ends[1])};
    const std::vector<Route>& parts = parts_[index];
    if (names[0].empty() || names[1].empty()) {
      unnamed.insert(unnamed.end(), parts.begin(), parts.end());
      continue;
    }
    for (const int end : {0, 1}) {
      const Places drawn =
          parts.empty() ? Places(2) : Places{parts.front().front(), parts.back().back()};
      if (named.add(names.at(end), 0))
        add_site({{"id", names.at(end)}}, drawn[end], records[index].place());
    }
  }
  if (sites_.size() == 0) {
    for (const Place& end : distinct_ends(unnamed)) add_site({}, end, "");
  }
  reading.note(
      "the map has no points, so the nodes are where its lines end; `nodes` can give the sites");
  take_sites(reading);
}

std::vector<DrawnMap::Cable> DrawnMap::take_cables(const std::vector<Record>& records,
                                                   Reading& reading) {
  const std::array<std::string, 2> ends = end_keys(records);
  const std::string name_key = key_among(
      records,
      [](Headings keys) {
        return find_heading(keys, {"name", "label"});
      },
      "name");
  std::vector<Fields> fields =
      fields_of(records, Element::link, {"id", name_key, ends[0], ends[1]}, draft, reading);
  const bool is_stated = std::ranges::any_of(
      fields, [](const Fields& own) { return own.contains(key::length_km.name); });
  const std::string unit =
      is_stated && draft.lengths != Lengths::converted ? reading.text(hint::length_unit) : "km";
  std::size_t in_metres = 0;
  std::vector<Cable> cables;
  for (std::size_t index = 0; index < records.size(); ++index) {
    const std::string id = text_under(records[index], "id");
    Cable& cable = cables.emplace_back(
        Cable{id.empty() ? text_under(records[index], name_key) : id, std::move(fields[index])});
    if (!cable.fields.contains(key::length_km.name)) continue;
    const double drawn = drawn_km(parts_[index]);
    const double stated = key::length_km.number(cable.fields);
    const bool is_in_metres = unit == "auto" && drawn > 0 && suggests_metres(stated / drawn);
    in_metres += is_in_metres ? 1 : 0;
    const double km =
        rounded(stated * (is_in_metres ? 1e-3 : unit_size(unit, Dimension::length).value_or(1)));
    cable.fields.set(key::length_km.name, km);
    if (drawn > 0) cable.stretch = km / drawn;
  }
  if (in_metres > 0) {
    reading.note(
        "the length of {} is about 1,000 times its route, so it is taken as metres; "
        "`length_unit=km` keeps it",
        counted(in_metres, "line"));
  }
  return cables;
}

/// The links that come of one cable are numbered.
void DrawnMap::add_link(const Cable& cable, int source, int target, std::optional<double> km) {
  std::vector<Link>& links = draft.instance.links;
  const std::string stem = cable.name.empty() ? fmt::format("L{}", links.size()) : cable.name;
  std::string id = stem;
  while (!link_ids_.add(id, 0)) id = fmt::format("{}/{}", stem, ++pieces_[stem] + 1);
  Fields& fields = links.emplace_back(Link{id, source, target, cable.fields}).fields;
  if (km) fields.set(key::length_km.name, round_km(*km));
}

void DrawnMap::cut_at_sites(const std::vector<Cable>& cables, const std::vector<int>& unnamed,
                            Reading& reading) {
  std::vector<Line> lines;
  std::vector<int> cable_of;
  for (const int cable : unnamed) {
    for (const Route& part : parts_[cable]) lines.push_back({&part, cables[cable].stretch});
    cable_of.resize(lines.size(), cable);
  }
  const auto* const snap_m = reading.consult(hint::snap_m).get<double>(hint::snap_m.name);
  const Stretches cut =
      stretches_between(places_of(draft.instance.nodes), lines,
                        snap_m != nullptr ? std::optional(*snap_m / 1000) : std::nullopt);
  for (const Stretch& stretch : cut.links)
    add_link(cables[cable_of[stretch.line]], stretch.source, stretch.target, stretch.km);
  std::vector<bool> is_used(cables.size());
  double stub_km = 0;
  for (std::size_t line = 0; line < lines.size(); ++line)
    is_used[cable_of[line]] = is_used[cable_of[line]] || cut.is_used[line];
  for (std::size_t line = 0; line < lines.size(); ++line)
    stub_km += is_used[cable_of[line]] ? cut.unused_km[line] : 0;
  const std::vector<Record> records = cables_.records();
  std::vector<std::string> loose;
  for (const int cable : unnamed) {
    if (!is_used[cable])
      loose.push_back(cables[cable].name.empty() ? records[cable].place()
                                                 : quote(cables[cable].name));
  }
  if (!loose.empty())
    reading.warn("left out, since they join no two sites: {}; `snap_m` widens the search",
                 first_few(loose));
  if (stub_km >= 0.1)
    reading.warn(
        "{:.1f} km of the lines lead to no further site, and are left out; `snap_m` widens the "
        "search",
        stub_km);
  if (cut.branches > 0)
    reading.note("where a line ends on another, its link goes on to the nearest site");
}

Draft DrawnMap::finish(Reading& reading) {
  const std::vector<Record> records = cables_.records();
  sites_.size() > 0 ? take_sites(reading) : invent_sites(records, reading);
  const std::vector<Cable> cables = take_cables(records, reading);
  const std::array<std::string, 2> ends = end_keys(records);
  const NodeFinder finder(draft.instance);
  std::vector<int> unnamed;
  std::vector<std::string> unknown;
  for (int index = 0; index < std::ssize(cables); ++index) {
    const std::array names{text_under(records[index], ends[0]),
                           text_under(records[index], ends[1])};
    const std::array found{finder.find(names[0]), finder.find(names[1])};
    if (found[0] && found[1]) {
      const bool is_drawn =
          !parts_[index].empty() && !cables[index].fields.contains(key::length_km.name);
      add_link(cables[index], *found[0], *found[1],
               is_drawn ? std::optional(drawn_km(parts_[index])) : std::nullopt);
      continue;
    }
    unnamed.push_back(index);
    if (const std::string& name = names.at(found[0] ? 1 : 0); !name.empty())
      unknown.push_back(name);
  }
  if (!unknown.empty())
    reading.warn("lines name ends that are no sites, so their drawing decides: {}",
                 quoted_few(unknown, 3));
  cut_at_sites(cables, unnamed, reading);
  draft.listing = Listing::cables;
  draft.lengths = Lengths::converted;
  return std::move(draft);
}

}  // namespace lambdaplan::io
