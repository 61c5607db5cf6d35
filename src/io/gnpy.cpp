// GNPy lists fibres and amplifiers as elements. A site is a ROADM with its transceivers, and a link
// is the chain of elements from one site to the next.
#include "io/gnpy.hpp"

#include <algorithm>

#include "base/text.hpp"
#include "io/third_party.hpp"
#include "schema/models/common.hpp"

namespace lambdaplan::io {
namespace {

constexpr auto types = std::to_array<std::string_view>(
    {"Roadm", "Transceiver", "Fiber", "RamanFiber", "Edfa", "Multiband_amplifier", "Fused"});

/// Null if the element's location lacks the key, or holds null there.
template <class T>
const T* located(const Record& element, std::string_view key) {
  const auto* const metadata = element.fields().get<Fields>("metadata");
  const auto* const location = metadata != nullptr ? metadata->get<Fields>("location") : nullptr;
  const Value* const value = location != nullptr ? location->find(key) : nullptr;
  if (value == nullptr || *value == Value()) return nullptr;
  if (value->get<T>() == nullptr) {
    element.fail(fmt::format("{} cannot be {}", quote(key), describe(*value)));
  }
  return value->get<T>();
}

double length_km(const Record& fibre) {
  const Record parameters = fibre.record("params");
  const std::string unit = parameters.has("length_units") ? parameters.text("length_units") : "km";
  if (unit != "km" && unit != "m") {
    parameters.fail("\"length_units\" must be km or m, not " + quote(unit));
  }
  return parameters.amount("length") / (unit == "m" ? 1000 : 1);
}

class GnpyReader {
 public:
  GnpyReader(const Record& document, Notes& notes)
      : elements_(document.records("elements")),
        next_(elements_.size()),
        sites_(elements_.size()),
        passed_(elements_.size()),
        notes_(notes) {
    IdIndex uids;
    for (int index = 0; index < std::ssize(elements_); ++index) {
      if (!uids.add(uid(index), index)) elements_[index].fail("duplicate uid " + quote(uid(index)));
    }
    for (const Record& element : elements_) {
      if (std::ranges::count(types, element.text("type")) == 0) {
        element.fail("unknown type " + quote(element.text("type")));
      }
    }
    for (const Record& connection : document.records("connections")) {
      next_[connection.lookup("from_node", uids, "element")].push_back(
          connection.lookup("to_node", uids, "element"));
    }
  }

  Instance read() {
    read_sites();
    for (int start = 0; start < std::ssize(elements_); ++start) {
      for (const int first : next_[start]) {
        if (sites_[start] && sites_[start] != sites_[first]) follow(*sites_[start], first);
      }
    }
    std::vector<std::string> stray;
    for (int index = 0; index < std::ssize(elements_); ++index) {
      if (!sites_[index] && !passed_[index]) stray.push_back(quote(uid(index)));
    }
    if (!stray.empty()) {
      notes_.warnings.push_back("left out, since no site leads to them: " + first_few(stray));
    }
    notes_.remarks.emplace_back(
        "a node is a ROADM with its transceivers, and a link the fibres up to the next; no model "
        "uses the physical parameters");
    merge_opposite_links(instance_, notes_);
    return std::move(instance_);
  }

 private:
  [[nodiscard]] std::string uid(int element) const { return elements_[element].id("uid"); }
  [[nodiscard]] bool is(int element, std::string_view type) const {
    return elements_[element].text("type") == type;
  }

  void add_site(int element, std::vector<Position>& positions) {
    sites_[element] = static_cast<int>(instance_.nodes.size());
    Fields& fields = instance_.nodes.emplace_back(Node{uid(element), {}}).fields;
    const Record& record = elements_[element];
    if (const auto* const city = located<std::string>(record, "city")) {
      fields.set(key::name.name, *city);
    }
    const auto* const lon = located<double>(record, "longitude");
    const auto* const lat = located<double>(record, "latitude");
    positions.push_back(lon != nullptr && lat != nullptr ? Position({*lon, *lat}) : std::nullopt);
  }

  /// A transceiver without a ROADM ends a line of its own.
  void read_sites() {
    std::vector<Position> positions;
    for (int index = 0; index < std::ssize(elements_); ++index) {
      if (is(index, "Roadm")) add_site(index, positions);
    }
    std::vector<List> aliases(instance_.nodes.size());
    for (int from = 0; from < std::ssize(elements_); ++from) {
      for (const int to : next_[from]) {
        const auto [roadm, other] = is(from, "Roadm") ? std::pair(from, to) : std::pair(to, from);
        if (!is(roadm, "Roadm") || !is(other, "Transceiver") || sites_[other]) continue;
        sites_[other] = sites_[roadm];
        aliases[*sites_[roadm]].emplace_back(uid(other));
      }
    }
    for (std::size_t node = 0; node < aliases.size(); ++node) {
      if (!aliases[node].empty()) {
        instance_.nodes[node].fields.set(key::aliases.name, std::move(aliases[node]));
      }
    }
    for (int index = 0; index < std::ssize(elements_); ++index) {
      if (is(index, "Transceiver") && !sites_[index]) add_site(index, positions);
    }
    place_nodes(instance_, positions, notes_);
  }

  void follow(int source, int element) {
    double length = 0;
    for (; !sites_[element]; element = next_[element].front()) {
      if (passed_[element] || next_[element].size() > 1) {
        refuse("element {} is on more than one line; only a ROADM can join or split lines",
               quote(uid(element)));
      }
      if (next_[element].empty()) {
        refuse("element {} leads nowhere; a connection is missing", quote(uid(element)));
      }
      passed_[element] = true;
      if (is(element, "Fiber") || is(element, "RamanFiber")) {
        length += length_km(elements_[element]);
      }
    }
    instance_.links.push_back({fmt::format("L{}", instance_.links.size()),
                               source,
                               *sites_[element],
                               {{"length_km", rounded(length, 9)}}});
  }

  std::vector<Record> elements_;
  /// By element.
  std::vector<std::vector<int>> next_;
  std::vector<std::optional<int>> sites_;
  std::vector<bool> passed_;
  Notes& notes_;
  Instance instance_{.directed = true, .origin = "gnpy"};
};

}  // namespace

bool is_gnpy_topology(const Record& document) {
  return !document.has("nodes") && document.has("elements") && document.has("connections");
}

Instance read_gnpy_topology(const Record& document, Notes& notes) {
  return GnpyReader(document, notes).read();
}

bool is_gnpy_services(const Record& document) { return document.has("path-request"); }

std::vector<Demand> read_gnpy_services(const Record& document, const IdIndex& nodes, Notes& notes) {
  std::vector<Demand> demands;
  std::size_t returns = 0;
  for (const Record& request : document.records("path-request")) {
    const double bits =
        request.record("path-constraints").record("te-bandwidth").amount("path_bandwidth");
    const Demand demand{request.id("request-id"),
                        request.lookup("source", nodes, "node"),
                        request.lookup("destination", nodes, "node"),
                        {{"value", bits / 1e9}}};
    demands.push_back(demand);
    if (!request.has("bidirectional") || !request.truth("bidirectional")) continue;
    demands.push_back({demand.id + " back", demand.target, demand.source, demand.fields});
    ++returns;
  }
  notes.remarks.emplace_back(
      "bandwidths are converted to Gbit/s; no model uses the requests' modes, spectrum, routes and "
      "disjunctions");
  if (returns > 0) {
    notes.remarks.push_back(fmt::format("each of {} gives a demand each way",
                                        counted(returns, "bidirectional request")));
  }
  return demands;
}

}  // namespace lambdaplan::io
