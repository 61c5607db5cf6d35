#include "tests/models/provision/reference.hpp"

#include <cmath>
#include <functional>
#include <map>

#include "optim/linear_solver.hpp"
#include "schema/models/provision.hpp"

namespace lambdaplan::test {
namespace {

constexpr int gateways = 3;
const std::vector<std::pair<int, int>> pipe_ends{{0, 1}, {0, 2}, {1, 2}};
/// No random instance has a use for more bandwidth than this.
constexpr double plenty = 400;

struct Step {
  int source;
  int target;
  int row;
  bool is_pipe = false;
};

using Visit = std::function<void(const std::vector<int>& rows)>;

void for_each_path(const std::vector<Step>& steps, int at, int target, const Visit& visit,
                   std::vector<int> rows = {}, unsigned visited = 0, bool had_pipe = false) {
  if (at == target) return visit(rows);
  visited |= 1U << at;
  for (const Step& step : steps) {
    const int next = step.source == at ? step.target : step.source;
    if ((step.source != at && step.target != at) || (visited >> next & 1U) != 0 ||
        (had_pipe && step.is_pipe)) {
      continue;
    }
    rows.push_back(step.row);
    for_each_path(steps, next, target, visit, rows, visited, had_pipe || step.is_pipe);
    rows.pop_back();
  }
}

optim::Terms ones(const std::vector<int>& rows, optim::Terms terms) {
  for (const int row : rows) terms.push_back({row, 1});
  return terms;
}

class Reference {
 public:
  explicit Reference(const Instance& instance)
      : instance_(instance), section_(key::provision.section(instance)) {}

  /// Returns the rows of the network's pipes.
  std::vector<int> add_network(const Fields& network, const std::vector<double>& sizes) {
    const std::string id = key::network_id.text(network);
    const std::string utility = key::utility.text(network);
    std::vector<Step> steps;
    std::vector<int> pipe_rows;
    for (const auto& [source, target] : pipe_ends) {
      pipe_rows.push_back(model_.add_at_most(sizes[pipe_rows.size()]));
      steps.push_back({source, target, pipe_rows.back(), true});
    }
    for (const Link& link : instance_.links) {
      if (key::link_network.text(link.fields) != id) continue;
      const double capacity = key::link_capacity.number(link.fields);
      steps.push_back(
          {link.source, link.target, model_.add_at_most(utility == "delay" ? 0 : capacity)});
      if (utility == "delay") add_delay(steps.back().row, capacity, key::weight.number(network));
    }
    optim::Terms multiple;
    for (const Demand& demand : instance_.demands) {
      if (key::demand_network.text(demand.fields) != id) continue;
      const double value = key::value.number(demand.fields);
      const int row = model_.add_at_most(utility == "delay" ? -value : 0);
      for_each_path(steps, demand.source, demand.target, [&](const std::vector<int>& rows) {
        model_.add_continuous(0, unlimited, ones(rows, {{row, -1}}));
      });
      multiple.push_back({row, value});
      add_worth(row, utility, demand.fields);
    }
    if (utility == "concurrent") {
      model_.add_continuous(key::weight.number(network), unlimited, multiple);
    }
    return pipe_rows;
  }

  void add_core_and_networks() {
    std::vector<Step> steps;
    for (const Link& link : instance_.links) {
      if (link.fields.contains("network")) continue;
      steps.push_back({link.source, link.target, model_.add_at_most(0)});
      model_.add_integer(-key::channel_cost.number(link.fields),
                         key::most_wavelengths.number(link.fields),
                         {{steps.back().row, -key::link_capacity.number(link.fields, section_)}});
    }
    std::vector<int> size_rows;
    for (const auto& [source, target] : pipe_ends) {
      size_rows.push_back(model_.add_at_most(0));
      add_paths(steps, source, target, size_rows.back());
    }
    for (const Value& network : *section_.get<List>("networks")) {
      const std::vector<int> rows = add_network(*network.get<Fields>(), {0, 0, 0});
      for (std::size_t pipe = 0; pipe < rows.size(); ++pipe) {
        model_.add_continuous(0, unlimited, {{rows[pipe], -1}, {size_rows[pipe], 1}});
      }
    }
  }

  std::optional<double> solve() {
    const optim::Monitor monitor({.backend = open_backend("cpu"), .stop = {.time_limit = 1e6}},
                                 optim::Sense::maximise);
    const optim::LinearResult result = optim::LinearSolver(model_).solve(monitor);
    if (!result.finished) throw std::runtime_error("the reference model was not solved");
    return result.infeasible() ? std::nullopt : std::optional(result.objective + constant_);
  }

 private:
  void add_paths(const std::vector<Step>& steps, int source, int target, int size_row) {
    const std::string rule = key::routing.text(section_);
    std::map<int, int> choice_rows;
    for_each_path(steps, source, target, [&](const std::vector<int>& rows) {
      const int key = rule == "gateway_split" ? rows.front() : 0;
      if (!choice_rows.contains(key)) {
        choice_rows[key] = model_.add_at_most(rule == "split" ? unlimited : 1);
      }
      const int switch_row = model_.add_at_most(0);
      model_.add_integer(0, 1, {{choice_rows[key], 1}, {switch_row, -plenty}});
      model_.add_continuous(0, unlimited, ones(rows, {{size_row, -1}, {switch_row, 1}}));
    });
  }

  void add_delay(int row, double capacity, double weight) {
    constant_ -= weight / capacity;
    constexpr double shrink = 0.985;
    for (int step = 0; step < 400; ++step) {
      const double room = capacity * std::pow(shrink, step);
      model_.add_continuous(-weight / (room * room * shrink), room * (1 - shrink), {{row, -1}});
    }
  }

  void add_worth(int row, const std::string& utility, const Fields& demand) {
    const double value = key::value.number(demand);
    const double price = key::price.number(demand);
    if (utility == "linear") model_.add_continuous(price, value, {{row, 1}});
    constexpr int steps = 300;
    for (int step = 0; step < steps && utility == "elastic"; ++step) {
      const double low = plenty * std::pow(static_cast<double>(step) / steps, 3);
      const double high = plenty * std::pow((step + 1.0) / steps, 3);
      const double slope =
          std::cbrt(value * value) * (std::cbrt(high) - std::cbrt(low)) / (high - low);
      model_.add_continuous(slope, high - low, {{row, 1}});
    }
    for (int step = 0; step < steps && utility == "gaussian"; ++step) {
      const double deviation = key::stddev.number(demand);
      const double width = (value + 6 * deviation) / steps;
      const auto above = [&](double at) {
        return std::erfc((at * width - value) / deviation / std::sqrt(2));
      };
      // Simpson's rule on the probability that the demand is larger.
      const double mean = (above(step) + 4 * above(step + 0.5) + above(step + 1)) / 6 / above(0);
      model_.add_continuous(price * mean, width, {{row, 1}});
    }
  }

  const Instance& instance_;
  const Fields& section_;
  optim::LinearModel model_{optim::Sense::maximise};
  double constant_ = 0;
};

void add_random_network(Instance& instance, const std::string& id, Random& random) {
  std::vector<int> ends{random.below(gateways), random.below(gateways)};
  const auto add_link = [&](int source, int target) {
    instance.links.push_back({"L" + std::to_string(instance.links.size()),
                              source,
                              target,
                              {{"network", id}, {"capacity", 6 + random.below(15)}}});
  };
  for (int router = 0; router < gateways; ++router) {
    const auto node = static_cast<int>(instance.nodes.size());
    instance.nodes.push_back({"N" + std::to_string(node), {}});
    if (random.chance(0.95)) add_link(node, router);
    if (router > 0 && random.chance(0.4)) add_link(node, node - 1);
    ends.push_back(node);
  }
  // The first demand starts at a router, which bounds a concurrent network.
  for (int source = ends.back(); std::ssize(instance.demands) < 3 * (std::stoi(id) + 1);
       source = random.pick(ends)) {
    const int target = instance.demands.size() % 3 == 0 ? ends[2] : random.pick(ends);
    if (source == target) continue;
    instance.demands.push_back({"D" + std::to_string(instance.demands.size()),
                                source,
                                target,
                                {{"network", id},
                                 {"value", random.uniform(1, 7)},
                                 {"price", random.uniform(1, 6)},
                                 {"stddev", random.uniform(0.5, 3)}}});
  }
}

}  // namespace

Instance random_provision(Random& random, int networks) {
  Instance instance;
  for (int node = 0; node <= gateways; ++node) {
    instance.nodes.push_back({"N" + std::to_string(node), {{"gateway", node < gateways}}});
    for (int other = 0; other < node; ++other) {
      if (random.chance(0.2)) continue;
      Fields fields{{"channel_cost", 1 + random.below(8)}};
      if (random.chance(0.5)) fields.set("wavelengths", random.below(3));
      if (random.chance(0.2)) fields.set("capacity", 3);
      instance.links.push_back({"L" + std::to_string(instance.links.size()), node, other, fields});
    }
  }
  List entries;
  for (int network = 0; network < networks; ++network) {
    add_random_network(instance, std::to_string(network), random);
    entries.emplace_back(Fields{{"id", std::to_string(network)},
                                {"utility", random.pick(key::utilities)},
                                {"weight", 10 + random.below(40)}});
  }
  instance.settings["provision"] = {
      {"capacity", 5}, {"routing", random.pick(key::routing_rules)}, {"networks", entries}};
  return instance;
}

std::optional<double> reference_surplus(const Instance& instance) {
  Reference reference(instance);
  reference.add_core_and_networks();
  return reference.solve();
}

std::optional<double> reference_utility(const Instance& instance,
                                        const std::vector<double>& sizes) {
  Reference reference(instance);
  reference.add_network(
      *key::provision.section(instance).get<List>("networks")->front().get<Fields>(), sizes);
  return reference.solve();
}

}  // namespace lambdaplan::test
