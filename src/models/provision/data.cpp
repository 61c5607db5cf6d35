#include "models/provision/data.hpp"

#include <algorithm>

#include "base/text.hpp"
#include "graph/links.hpp"
#include "models/provision/choices.hpp"
#include "models/provision/save.hpp"
#include "schema/demands.hpp"
#include "schema/models/provision.hpp"
#include "schema/validate.hpp"

namespace lambdaplan::provision {
namespace {

std::vector<DataNetwork> listed_networks(const Fields& section) {
  std::vector<DataNetwork> networks;
  const auto* const entries = section.get<List>(key::networks.name);
  if (entries == nullptr) return networks;
  for (const Value& entry : *entries) {
    const Fields& fields = *entry.get<Fields>();
    const std::string id = key::network_id.text(fields);
    if (std::ranges::count(networks, id, &DataNetwork::id) > 0) {
      refuse("duplicate network id {}", quote(id));
    }
    networks.push_back(
        {id, static_cast<Utility>(key::utility.choice(fields)), key::weight.number(fields)});
  }
  return networks;
}

List resolved_entries(const Fields& section) {
  List entries;
  for (const Value& entry : *section.get<List>(key::networks.name)) {
    Fields fields = *entry.get<Fields>();
    fields.set(key::utility.name, key::utility.text(fields));
    entries.emplace_back(std::move(fields));
  }
  return entries;
}

DataNetwork& owner(std::vector<DataNetwork>& networks, const Fields& fields) {
  const std::string id = key::link_network.text(fields);
  const auto found = std::ranges::find(networks, id, &DataNetwork::id);
  if (found == networks.end()) refuse("network {} is not listed in \"networks\"", quote(id));
  return *found;
}

void sort_link(Data& data, int index) {
  const Link& link = data.instance.links[index];
  if (link.id.starts_with(pipe_prefix)) {
    refuse("only a pipe's id may start with {}", quote(pipe_prefix));
  }
  if (!link.fields.contains(key::link_network.name)) {
    if (!link.fields.contains(key::capacity.name) && !data.section().contains(key::capacity.name)) {
      refuse("\"capacity\" is required: add it to the link or the section, or give `capacity`");
    }
    data.core_links.push_back(index);
    return;
  }
  DataNetwork& network = owner(data.networks, link.fields);
  if (!link.fields.contains(key::link_capacity.name)) refuse("a data link needs a \"capacity\"");
  if (network.utility == Utility::delay && key::link_capacity.number(link.fields) == 0) {
    refuse("a capacity of 0 makes the delay infinite; leave the link out");
  }
  network.links.push_back(index);
}

void sort_demand(Data& data, int index) {
  Demand& demand = data.instance.demands[index];
  if (!demand.fields.contains(key::demand_network.name)) {
    if (data.networks.size() != 1) refuse("\"network\" is missing");
    demand.fields.set(key::demand_network.name, data.networks.front().id);
  }
  if (demand.source == demand.target) refuse("it starts and ends at the same node");
  DataNetwork& network = owner(data.networks, demand.fields);
  if (network.utility == Utility::gaussian && !demand.fields.contains(key::stddev.name)) {
    refuse("\"stddev\" is missing, and network {} is gaussian", quote(network.id));
  }
  network.demands.push_back(index);
}

void check_concurrent(const Data& data, const DataNetwork& network) {
  const auto asks = [&](int index) {
    const Fields& fields = data.instance.demands[index].fields;
    return key::value.number(fields) * key::count.number(fields) > 0;
  };
  if (network.utility == Utility::concurrent && std::ranges::none_of(network.demands, asks)) {
    refuse("network {} is concurrent, so it needs a demand above 0", quote(network.id));
  }
}

void check_part(const Data& data, Part part) {
  const Instance& instance = data.instance;
  if (part == Part::core &&
      (!instance.demands.empty() || data.core_links.size() < instance.links.size())) {
    refuse("the core's file must hold no demands and no data links; see lambdaplan split --help");
  }
  if (part != Part::network) return;
  if (!data.core_links.empty()) {
    refuse("link {} has no \"network\", but this is the file of a data network",
           quote(instance.links[data.core_links.front()].id));
  }
  if (data.networks.size() != 1) {
    refuse("the file of a data network must list one in \"networks\", not {}",
           data.networks.size());
  }
}

void apply_scale(Data& data, const Fields& section) {
  const double scale = key::scale.number(section);
  if (scale == 1) return;
  scale_demands(data.instance, scale);
  for (Demand& demand : data.instance.demands) {
    if (const auto* const deviation = demand.fields.get<double>(key::stddev.name)) {
      demand.fields.set(key::stddev.name, *deviation * scale);
    }
  }
  data.preparation.set(key::scale.name, scale);
  at_place("after scaling", [&] { validate(data.instance); });
}

}  // namespace

Data::Data(Instance given, Notes& notes, Part part) : instance(std::move(given)) {
  if (part == Part::core) {
    validate(instance);
    limits::require_within(instance.nodes.size(), limits::solved_nodes, "nodes");
  } else {
    validate_for(key::provision, instance, notes);
  }
  settle_links(instance, notes);
  Fields& settings = instance.settings[std::string(key::provision.model)];
  apply_scale(*this, settings);
  if (part == Part::whole && !instance.origin.empty()) choose_missing_settings(instance, notes);
  instance.origin.clear();
  if (instance.directed) notes.remarks.emplace_back("provision takes every link as undirected");
  // The defaults are mostly the core's, and no business of a network.
  if (part != Part::network) key::provision.resolve(instance);
  settings.erase(key::scale.name);

  networks = listed_networks(settings);
  if (!networks.empty()) {
    settings.set(key::networks.name, resolved_entries(settings));
  } else if (part != Part::core) {
    refuse("\"networks\" is required: add it to the file, or give `networks` ID:UTILITY");
  }
  for (int link = 0; link < std::ssize(instance.links); ++link) {
    at_place("link " + quote(instance.links[link].id), [&] { sort_link(*this, link); });
  }
  for (int demand = 0; demand < std::ssize(instance.demands); ++demand) {
    at_place("demand " + quote(instance.demands[demand].id), [&] { sort_demand(*this, demand); });
  }
  for (int node = 0; node < std::ssize(instance.nodes); ++node) {
    if (key::gateway.truth(instance.nodes[node].fields)) gateways.push_back(node);
  }
  limits::require_within(gateways.size(), limits::gateways, "gateways");
  check_part(*this, part);
  if (part != Part::core) {
    for (const DataNetwork& network : networks) check_concurrent(*this, network);
  }
  if (part != Part::network && gateways.size() < 2) {
    notes.warnings.emplace_back("no pipe is possible: fewer than two nodes have \"gateway\": true");
  }
}

double Data::work() const {
  std::size_t demands = 0;
  for (const DataNetwork& network : networks) demands = std::max(demands, network.demands.size());
  return 16 * static_cast<double>(demands);
}

const Fields& Data::section() const { return key::provision.section(instance); }

}  // namespace lambdaplan::provision
