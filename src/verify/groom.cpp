#include "schema/models/groom.hpp"

#include <cmath>
#include <map>

#include "verify/certificate.hpp"
#include "verify/lightpaths.hpp"

namespace lambdaplan::checks {
namespace {

void check_parallel(Audit& audit, const std::vector<Lightpath>& lightpaths) {
  std::map<std::pair<int, int>, int> parallel;
  for (const Lightpath& lightpath : lightpaths) ++parallel[{lightpath.source, lightpath.target}];
  const double limit = key::max_parallel.number(audit.section);
  for (const auto& [ends, count] : parallel) {
    if (count > limit) {
      audit.report("{} lightpaths run from {} to {}, but max_parallel is {}", count,
                   audit.node(ends.first), audit.node(ends.second), limit);
    }
  }
}

double cost_of(const Audit& audit, const Lightpath& lightpath) {
  const Instance& instance = audit.instance;
  double cost =
      key::transmitter_cost.number(instance.nodes[lightpath.source].fields, audit.section) +
      key::receiver_cost.number(instance.nodes[lightpath.target].fields, audit.section);
  for (const int link : lightpath.links) {
    cost += key::channel_cost.number(instance.links[link].fields, audit.section);
  }
  return cost;
}

void check_chain(Audit& audit, const Record& route, const Demand& demand,
                 const std::vector<int>& chain, const std::vector<Lightpath>& lightpaths) {
  const auto report = [&](const std::string& cause) {
    audit.report("{} of demand {} {}", route.place(), quote(demand.id), cause);
  };
  if (chain.empty()) return report("rides no lightpath");
  int at = demand.source;
  for (std::size_t hop = 0; hop < chain.size(); ++hop) {
    if (lightpaths[chain[hop]].source != at) {
      return report(fmt::format("is broken: lightpaths[{}] does not start at {}", chain[hop],
                                audit.node(at)));
    }
    if (hop > 0 && !key::grooming.truth(audit.instance.nodes[at].fields)) {
      report(fmt::format("changes lightpath at {}, which has no grooming", audit.node(at)));
    }
    at = lightpaths[chain[hop]].target;
  }
  if (at != demand.target) {
    report(
        fmt::format("ends at {}, not at its target {}", audit.node(at), audit.node(demand.target)));
  }
}

/// Returns what the routes earn, less their grooming cost.
double check_groomed_routes(Audit& audit, const std::vector<Lightpath>& lightpaths) {
  const std::vector<Demand>& demands = audit.instance.demands;
  std::vector<double> carried(demands.size());
  std::vector<double> loads(lightpaths.size());
  double earned = 0;
  for (const Record& route : audit.decisions.records("routes")) {
    const int index = route.lookup("demand", audit.demands, "demand");
    const Fields& fields = demands[index].fields;
    const std::vector<int> chain = route.positions("lightpaths", lightpaths.size());
    check_chain(audit, route, demands[index], chain, lightpaths);
    carried[index] += route.whole("count");
    const double bandwidth = route.whole("count") * key::value.number(fields);
    for (const int lightpath : chain) loads[lightpath] += bandwidth;
    earned += bandwidth * (key::revenue.number(fields, audit.section) -
                           key::grooming_cost.number(fields, audit.section) *
                               static_cast<double>(chain.size()));
  }
  for (std::size_t index = 0; index < demands.size(); ++index) {
    const double offered = key::count.number(demands[index].fields);
    if (carried[index] > offered) {
      audit.report("demand {} has a count of {}, but {} flows are routed", quote(demands[index].id),
                   offered, carried[index]);
    }
  }
  const double capacity = key::capacity.number(audit.section);
  for (std::size_t index = 0; index < loads.size(); ++index) {
    if (exceeds(loads[index], capacity)) {
      audit.report("lightpaths[{}] carries {}, above the capacity of {}", index, loads[index],
                   capacity);
    }
  }
  return earned;
}

LayerRules groom_rules(const Audit& audit) {
  const double capacity = key::capacity.number(audit.section);
  LayerRules rules;
  for (const Demand& demand : audit.instance.demands) {
    const double size = key::value.number(demand.fields) / capacity;
    const double revenue = capacity * key::revenue.number(demand.fields, audit.section);
    const double hop_cost = capacity * key::grooming_cost.number(demand.fields, audit.section);
    const bool earns = size <= 1 + 1e-9 && revenue > hop_cost;
    rules.offers.push_back(
        {earns ? size * key::count.number(demand.fields) : 0, revenue, hop_cost});
  }
  for (const Node& node : audit.instance.nodes) {
    rules.sites.push_back({key::transmitter_cost.number(node.fields, audit.section),
                           key::receiver_cost.number(node.fields, audit.section),
                           key::grooming.truth(node.fields)});
  }
  for (const Link& link : audit.instance.links)
    rules.channel_costs.push_back(key::channel_cost.number(link.fields, audit.section));
  // Two parallel lightpaths that are at most half full could be one.
  rules.most_parallel = [most = key::max_parallel.number(audit.section)](double volume) {
    return std::min(most, std::ceil(2 * volume));
  };
  return rules;
}

}  // namespace

double check_groom(Audit& audit) {
  const std::vector<Lightpath> lightpaths = check_lightpaths(audit);
  check_wavelengths_and_reach(audit, lightpaths, key::wavelengths);
  check_ports(audit, lightpaths);
  check_parallel(audit, lightpaths);
  double profit = check_groomed_routes(audit, lightpaths);
  for (const Lightpath& lightpath : lightpaths) profit -= cost_of(audit, lightpath);
  check_certificate(audit, true, [&](const Record& certificate) {
    return lagrangian_bound(audit, groom_rules(audit), certificate);
  });
  return profit;
}

}  // namespace lambdaplan::checks
