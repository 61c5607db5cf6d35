#include "models/provision/parts.hpp"

#include <algorithm>
#include <map>
#include <set>

#include "base/text.hpp"
#include "schema/models/provision.hpp"
#include "schema/plan.hpp"
#include "schema/record.hpp"

namespace lambdaplan::provision {
namespace {

/// The settings that a demand falls back on. All others are the core's business.
constexpr std::array demand_settings{&key::price, &key::elasticity};

Fields& section_of(Instance& instance) {
  return instance.settings[std::string(key::provision.model)];
}

void mark_ends(const std::vector<Connection>& all, const std::vector<int>& chosen,
               std::vector<char>& marks) {
  for (const int index : chosen) marks[all[index].source] = marks[all[index].target] = 1;
}

Instance excerpt(const Instance& whole, const std::vector<char>& has_node,
                 const std::vector<int>& links, const std::vector<int>& demands) {
  Instance part{.name = whole.name, .directed = whole.directed};
  std::vector<int> numbers;
  for (std::size_t node = 0; node < whole.nodes.size(); ++node) {
    numbers.push_back(static_cast<int>(part.nodes.size()));
    if (has_node[node] != 0) part.nodes.push_back(whole.nodes[node]);
  }
  const auto renumbered = [&](Connection connection) {
    connection.source = numbers[connection.source];
    connection.target = numbers[connection.target];
    return connection;
  };
  for (const int link : links) part.links.push_back(renumbered(whole.links[link]));
  for (const int demand : demands) part.demands.push_back(renumbered(whole.demands[demand]));
  return part;
}

using Renames = std::map<std::string, std::string>;

class Joiner {
 public:
  Joiner(Instance core, Notes& notes) : whole(std::move(core)), notes_(notes), nodes_(whole.nodes) {
    for (const Node& node : whole.nodes) {
      if (key::gateway.truth(node.fields)) gateways_.push_back(node.id);
    }
    for (const Link& link : whole.links) link_ids_.insert(link.id);
    section_of(whole).erase(key::networks.name);
  }

  /// Returns the network's id.
  std::string add(const Instance& network) {
    const Fields& section = key::provision.section(network);
    const std::vector<Record> listed =
        Record(section, "section \"provision\"").records(key::networks.name);
    if (listed.size() != 1) refuse("the part of a data network must list one in \"networks\"");
    const std::string& id = listed.front().text(key::network_id.name);
    if (!network_ids_.insert(id).second) {
      refuse("two parts have a network with the id {}", quote(id));
    }
    at_place("network " + quote(id), [&] { require_gateways_among(network, gateways_); });
    entries_.emplace_back(listed.front().fields());
    section_of(whole).set(key::networks.name, entries_);

    const std::vector<int> numbers = add_nodes(network);
    renamed_links = append(network.links, numbers, id, link_ids_, whole.links);
    const auto first_demand = std::ssize(whole.demands);
    renamed_demands = append(network.demands, numbers, id, demand_ids_, whole.demands);
    for (auto demand = whole.demands.begin() + first_demand; demand != whole.demands.end();
         ++demand) {
      for (const Setting* const setting : demand_settings) {
        const double own = setting->number(demand->fields, section);
        if (own != setting->number(demand->fields, section_of(whole))) {
          demand->fields.set(setting->name, own);
        }
      }
    }
    if (const std::size_t renamed = renamed_links.size() + renamed_demands.size(); renamed > 0) {
      notes_.remarks.push_back(
          fmt::format("network {} shares {} with another part; they now start with {}", quote(id),
                      counted(renamed, "id"), quote(id + "/")));
    }
    return id;
  }

  Instance whole;
  /// Of the last network.
  Renames renamed_links;
  Renames renamed_demands;

 private:
  std::vector<int> add_nodes(const Instance& network) {
    std::vector<int> numbers;
    for (const Node& node : network.nodes) {
      if (nodes_.add(node.id, static_cast<int>(whole.nodes.size()))) whole.nodes.push_back(node);
      numbers.push_back(*nodes_.find(node.id));
    }
    return numbers;
  }

  static Renames append(const std::vector<Connection>& added, const std::vector<int>& numbers,
                        const std::string& network, std::set<std::string>& taken,
                        std::vector<Connection>& all) {
    Renames renames;
    for (const Connection& connection : added) {
      std::string id = connection.id;
      while (!taken.insert(id).second) id = fmt::format("{}/{}", network, id);
      if (id != connection.id) renames[connection.id] = id;
      all.push_back(
          {id, numbers[connection.source], numbers[connection.target], connection.fields});
    }
    return renames;
  }

  Notes& notes_;
  IdIndex nodes_;
  std::vector<std::string> gateways_;
  std::set<std::string> network_ids_;
  std::set<std::string> link_ids_;
  std::set<std::string> demand_ids_;
  List entries_;
};

Value renamed(const Value& id, const Renames& renames) {
  const auto* const text = id.get<std::string>();
  return text != nullptr && renames.contains(*text) ? Value(renames.at(*text)) : id;
}

bool is_part(const SavedPlan& plan, std::string_view kind) {
  const auto* const part = plan.decisions.get<std::string>("part");
  return plan.model == key::provision.model && plan.instance && part != nullptr && *part == kind;
}

}  // namespace

std::vector<Instance> split(const Data& whole) {
  const Instance& instance = whole.instance;
  std::vector<Instance> parts(1);
  std::vector<char> in_core(instance.nodes.size(), 1);
  for (const DataNetwork& network : whole.networks) {
    if (network.demands.empty()) refuse("network {} has no demands", quote(network.id));
    std::vector<char> has_node(instance.nodes.size());
    mark_ends(instance.links, network.links, has_node);
    mark_ends(instance.demands, network.demands, has_node);
    for (std::size_t node = 0; node < has_node.size(); ++node) {
      if (has_node[node] != 0 && !key::gateway.truth(instance.nodes[node].fields)) {
        in_core[node] = 0;
      }
    }
    const Value& entry = whole.section().get<List>(key::networks.name)->at(parts.size() - 1);
    Instance& part =
        parts.emplace_back(excerpt(instance, has_node, network.links, network.demands));
    part.name += " " + network.id;
    section_of(part).set(key::networks.name, List{entry});
    for (const Setting* const setting : demand_settings) {
      section_of(part).set(setting->name, setting->number(whole.section()));
    }
  }
  mark_ends(instance.links, whole.core_links, in_core);
  if (std::ranges::count(in_core, 1) == 0) refuse("there is no core: every link has a \"network\"");
  Instance& core = parts.front() = excerpt(instance, in_core, whole.core_links, {});
  core.settings = instance.settings;
  core.extras = instance.extras;
  section_of(core).erase(key::networks.name);
  for (const Setting* const setting : demand_settings) section_of(core).erase(setting->name);
  return parts;
}

void require_gateways_among(const Instance& network, const std::vector<std::string>& gateways) {
  for (const Node& node : network.nodes) {
    if (key::gateway.truth(node.fields) && std::ranges::count(gateways, node.id) == 0) {
      refuse("node {} is marked as a gateway, but the core has no such gateway", quote(node.id));
    }
  }
}

Instance join_instances(const std::vector<Instance>& parts, Notes& notes) {
  Joiner joiner(parts.front(), notes);
  for (std::size_t part = 1; part < parts.size(); ++part) joiner.add(parts[part]);
  return std::move(joiner.whole);
}

SavedPlan join_plans(std::vector<SavedPlan> parts, Notes& notes) {
  const auto is_core = [](const SavedPlan& part) { return is_part(part, "core"); };
  if (const auto cores = std::ranges::count_if(parts, is_core); cores != 1) {
    refuse("one file must be the core's part of a provision plan, but {} are", cores);
  }
  std::ranges::stable_partition(parts, is_core);
  SavedPlan whole = std::move(parts.front());
  Fields missing = Record(whole.decisions, "the core's part").record("utilities").fields();
  Joiner joiner(*whole.instance, notes);
  List routes;
  for (auto part = parts.begin() + 1; part != parts.end(); ++part) {
    if (!is_part(*part, "network")) {
      refuse("each other file must be a network's part of a provision plan");
    }
    const std::string id = joiner.add(*part->instance);
    if (!missing.contains(id)) refuse("network {} is not of the same run as the core", quote(id));
    missing.erase(id);
    add_notes(notes_of(*part), whole);
    for (const Record& route : Record(part->decisions, "network " + quote(id)).records("routes")) {
      Fields fields = route.fields();
      List links = route.list("links");
      for (Value& link : links) link = renamed(link, joiner.renamed_links);
      fields.set("links", std::move(links));
      fields.set("demand", renamed(route.value("demand"), joiner.renamed_demands));
      routes.emplace_back(std::move(fields));
    }
  }
  if (!missing.empty()) refuse("the part of network {} is missing", quote(missing.begin()->first));
  whole.instance = std::move(joiner.whole);
  whole.decisions.erase("part");
  whole.decisions.set("routes", std::move(routes));
  return whole;
}

}  // namespace lambdaplan::provision
