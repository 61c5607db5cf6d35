// What GNPy's requests ask for beside bandwidth: modes, hops on the way, and disjoint routes.
#include <algorithm>
#include <boost/pending/disjoint_sets.hpp>
#include <map>

#include "io/readers/gnpy.hpp"
#include "io/readers/gnpy_modes.hpp"
#include "io/rules/names.hpp"
#include "optical/gnpy_values.hpp"
#include "schema/models/flexgrid.hpp"

namespace lambdaplan::io {
namespace {

/// A hop is a site, or an element of a line, which stands for the sites at both its ends.
class HopFinder {
 public:
  explicit HopFinder(const Instance& instance) : sites_(instance) {
    for (const Link& link : instance.links) {
      ++links_[{link.source, link.target}];
      if (!instance.directed) ++links_[{link.target, link.source}];
      add(link.fields.get<List>(key::gnpy_line.name), {link.source, link.target});
      add(link.fields.get<List>(key::gnpy_line_back.name), {link.target, link.source});
    }
  }

  /// Empty if there is no such thing.
  [[nodiscard]] std::vector<int> nodes_of(const std::string& hop) const {
    // GNPy names the spans of a fibre that it cuts "fibre_(1/3)".
    for (const std::string& name : {hop, hop.substr(0, hop.rfind("_("))}) {
      if (const auto found = lines_.find(name); found != lines_.end()) return found->second;
    }
    std::optional<int> site = sites_.find(hop);
    if (!site && hop.starts_with("roadm ")) site = sites_.find(hop.substr(6));
    return site ? std::vector{*site} : std::vector<int>();
  }

  /// Whether several links join what `nodes_of` has found.
  [[nodiscard]] bool is_one_of_several(const std::vector<int>& ends) const {
    return ends.size() == 2 && links_.contains(ends) && links_.at(ends) > 1;
  }

 private:
  void add(const List* elements, const std::vector<int>& ends) {
    if (elements == nullptr) return;
    for (const Value& item : *elements) {
      const Record element(item, "");
      if (element.text("type") != "Roadm" && element.text("type") != "Transceiver")
        lines_.emplace(element.id("uid"), ends);
    }
  }

  NodeFinder sites_;
  std::map<std::vector<int>, int> links_;
  std::map<std::string, std::vector<int>> lines_;
};

std::vector<int> nodes_on_the_way(const Record& request, const HopFinder& finder,
                                  Reading& reading) {
  std::vector<Record> hops = optical::given_records(
      optical::given_record(request, "explicit-route-objects"), "route-object-include-exclude");
  std::ranges::stable_sort(hops, {}, [](const Record& hop) {
    return optical::given_number(hop, "index", 0, unlimited);
  });
  std::vector<int> nodes;
  for (const Record& hop : hops) {
    const Record place = hop.record("num-unnum-hop");
    const std::string name = place.id("node-id");
    const std::vector<int> found = finder.nodes_of(name);
    if (optical::given_text(hop, "explicit-route-usage").find("exclude") != std::string::npos) {
      hop.fail(fmt::format(
          R"(its "explicit-route-usage" excludes {}, but hops can only be included)", quote(name)));
    } else if (finder.is_one_of_several(found) &&
               optical::given_text(place, "hop-type") != "LOOSE") {
      place.fail(fmt::format(
          R"(the "node-id" {} is on one of several parallel links, and a route can only be held to sites; name a ROADM, or make the hop LOOSE)",
          quote(name)));
    } else if (!found.empty()) {
      nodes.insert(nodes.end(), found.begin(), found.end());
    } else if (optical::given_text(place, "hop-type") == "LOOSE") {
      reading.warn("request {}: the loose hop {} is not in the network, and is left out",
                   quote(request.id("request-id")), quote(name));
    } else {
      place.fail("the network has no element " + quote(name));
    }
  }
  nodes.erase(std::unique(nodes.begin(), nodes.end()), nodes.end());
  return nodes;
}

void take_via(std::vector<int> nodes, Demand& demand, const Instance& instance) {
  if (!nodes.empty() && nodes.back() == demand.target) nodes.pop_back();
  if (!nodes.empty() && nodes.front() == demand.source) nodes.erase(nodes.begin());
  List ids;
  for (const int node : nodes) ids.emplace_back(instance.nodes[node].id);
  if (!ids.empty()) demand.fields.set(key::via.name, std::move(ids));
}

/// A demand has one group, so groups that overlap become one.
void take_disjunctions(const Record& document, Instance& instance, Reading& reading) {
  const std::vector<Record> groups = optical::given_records(document, "synchronization");
  const IdIndex requests(instance.demands);
  boost::disjoint_sets_with_storage<> joined(groups.size());
  std::map<int, std::size_t> group_of;
  std::vector<std::set<int>> members;
  for (const Record& group : groups) {
    const std::vector<int> own =
        group.record("svec").lookups("request-id-number", requests, "request");
    for (const int demand : own)
      joined.union_set(members.size(), group_of.emplace(demand, members.size()).first->second);
    members.emplace_back(own.begin(), own.end());
  }
  std::map<std::size_t, std::size_t> sizes;
  for (const auto& [demand, group] : group_of) {
    const std::size_t head = joined.find_set(group);
    ++sizes[head];
    instance.demands[demand].fields.set(key::diverse.name,
                                        fmt::format("synchronization {}", head + 1));
  }
  std::vector<std::string> widened;
  for (std::size_t group = 0; group < groups.size(); ++group) {
    if (members[group].size() < sizes[joined.find_set(group)])
      widened.push_back(optical::given_text(groups[group], "synchronization-id"));
  }
  if (widened.empty()) return;
  reading.warn("the synchronizations {} share requests with others, so all of those are kept apart",
               quoted_few(widened));
}

}  // namespace

void take_gnpy_constraints(const Record& document, Instance& instance, Reading& reading) {
  const HopFinder finder(instance);
  GnpyModes modes(instance, reading);
  const std::vector<Record> requests = document.records("path-request");
  for (std::size_t index = 0; index < requests.size(); ++index) {
    Demand& demand = instance.demands[index];
    const Record bandwidth = requests[index].record("path-constraints").record("te-bandwidth");
    demand.fields.set(key::one_way.name, false);
    if (!modes.empty())
      demand.fields.set(key::allowed_modes.name, modes.allowed_by(bandwidth, demand));
    take_via(nodes_on_the_way(requests[index], finder, reading), demand, instance);
    // Every line is taken to be full, which is the worst case.
    if (optical::is_given(bandwidth, "max-nb-of-channel"))
      reading.leave_out(quote("max-nb-of-channel"));
  }
  take_disjunctions(document, instance, reading);
  if (modes.empty()) {
    reading.note(
        "the requests' transceivers, spacings, powers and slots are left out; `equipment` defines "
        "them");
  } else {
    modes.store();
    reading.has_requested_modes = true;
  }
}

}  // namespace lambdaplan::io
