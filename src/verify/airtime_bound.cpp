// Computes the bound of a wireless plan again, from the prices of its certificate.
#include <algorithm>
#include <cmath>

#include "base/limits.hpp"
#include "base/matrix.hpp"
#include "schema/models/wireless.hpp"
#include "verify/mesh.hpp"

namespace lambdaplan::checks {
namespace {

/// A few minutes of work. The solver saves no certificate that comes near it.
constexpr double most_sets_tried = 1e9;
/// What a plan may miss the threshold by.
constexpr double threshold_slack = 1 - 1e-9;

/// The heaviest set of a zone's links on one channel, by Russian doll search in the order given.
/// Links with one sender disturb others alike, so a set is a choice of senders, each with its best
/// link that is still received. Under the protocol model the two ways between two nodes do.
class ZoneCheck {
 public:
  ZoneCheck(const Mesh& mesh, const Record& zone, double& tried)
      : mesh_(mesh), zone_(zone), tried_(tried) {}

  void add(Hop hop, double weight) {
    const Hop key = mesh_.by_protocol ? Hop(std::minmax(hop.first, hop.second)) : Hop(hop.first, 0);
    const auto [place, is_new] = places_.emplace(key, groups_.size());
    if (is_new) groups_.emplace_back();
    groups_[place->second].push_back({hop, weight});
  }

  double heaviest() {
    for (std::vector<Option>& group : groups_) {
      std::ranges::sort(group, std::greater(), &Option::weight);
      for (Option& option : group) listen(option);
    }
    sets_.resize(groups_.size() + 1);
    limits_.assign(groups_.size() + 1, 0);
    for (std::size_t first = groups_.size(); first-- > 0;) {
      try_with(0, first);
      limits_[first] = best_;
    }
    return best_;
  }

 private:
  struct Option {
    Hop hop;
    double weight;
    double budget = 0;
    /// By group.
    std::vector<double> hears = {};
  };

  struct Member {
    std::size_t group;
    std::size_t option;
  };

  void listen(Option& option) const {
    const auto [sender, receiver] = option.hop;
    if (!mesh_.by_protocol) {
      option.budget =
          mesh_.received(sender, receiver) / (mesh_.threshold * threshold_slack) - mesh_.noise;
    }
    for (const std::vector<Option>& group : groups_) {
      const Hop other = group.front().hop;
      option.hears.push_back(mesh_.by_protocol         ? (mesh_.conflict(other, option.hop) ? 1 : 0)
                             : other.first == receiver ? unlimited
                                                       : mesh_.received(other.first, receiver));
    }
  }

  /// Moves a member on to its first option that is still received, if there is one.
  [[nodiscard]] bool is_received(Member& member, const std::vector<Member>& set) const {
    for (; member.option < groups_[member.group].size(); ++member.option) {
      const Option& option = groups_[member.group][member.option];
      double heard = 0;
      for (const Member& other : set) heard += &other == &member ? 0 : option.hears[other.group];
      if (heard <= option.budget) return true;
    }
    return false;
  }

  /// A set in which some group earns nothing is no better than the same set without it.
  void try_with(std::size_t size, std::size_t group) {
    if (++tried_ > most_sets_tried) zone_.fail("is too large to recheck");
    std::vector<Member>& set = sets_[size + 1] = sets_[size];
    set.push_back({group, 0});
    double total = 0;
    for (auto member = set.rbegin(); member != set.rend(); ++member) {
      if (!is_received(*member, set)) return;
      total += groups_[member->group][member->option].weight;
    }
    best_ = std::max(best_, total);
    for (std::size_t next = group + 1; total + limits_[next] > best_; ++next)
      try_with(size + 1, next);
  }

  const Mesh& mesh_;
  const Record& zone_;
  double& tried_;
  std::map<Hop, std::size_t> places_;
  std::vector<std::vector<Option>> groups_;
  /// No set of the groups from one on weighs more.
  std::vector<double> limits_;
  /// By size, the set on the way to the present one.
  std::vector<std::vector<Member>> sets_;
  double best_ = 0;
};

class AirtimePrices {
 public:
  AirtimePrices(const Audit& audit, const Mesh& mesh)
      : audit_(audit),
        mesh_(mesh),
        nodes_(static_cast<int>(mesh.stations.size())),
        lengths_(nodes_, nodes_, 0) {}

  /// A transmission counts once for each of its ends and for its pair, or for half of that.
  void add_limit(const Record& limit) {
    const double price = limit.amount("price");
    const int divisor = limit.truth("halved") ? 2 : 1;
    std::vector<int> named(nodes_);
    std::map<Hop, int> pairs;
    double most = 0;
    const std::vector<int> nodes = limit.lookups("nodes", audit_.nodes, "node");
    for (const int node : nodes) {
      ++named[node];
      most += radios(node);
    }
    for (const Record& pair : limit.records("pairs")) {
      const Hop ends = std::minmax({pair.lookup("source", audit_.nodes, "node"),
                                    pair.lookup("target", audit_.nodes, "node")});
      ++pairs[ends];
      most += std::min({mesh_.link_channels(ends), radios(ends.first), radios(ends.second)});
    }
    for (const int node : nodes) {
      for (int other = 0; other < nodes_; ++other) pairs.emplace(std::minmax(node, other), 0);
    }
    for (const auto& [ends, listed] : pairs) {
      const int count = (named[ends.first] + named[ends.second] + listed) / divisor;
      lengths_(ends.first, ends.second) += price * count;
      lengths_(ends.second, ends.first) += price * count;
    }
    worth_ += price * std::floor(most / divisor);
  }

  void add_zone(const Record& zone) {
    const std::vector<int> senders = zone.lookups("senders", audit_.nodes, "node");
    const std::vector<int> receivers = zone.lookups("receivers", audit_.nodes, "node");
    const std::vector<double> weights = zone.amounts("weights");
    if (receivers.size() != senders.size() || weights.size() != senders.size())
      zone.fail("must have as many senders as receivers and weights");
    ZoneCheck check(mesh_, zone, sets_tried_);
    std::set<Hop> seen;
    for (std::size_t index = 0; index < senders.size(); ++index) {
      const Hop hop(senders[index], receivers[index]);
      if (!seen.insert(hop).second) zone.fail("has a link twice");
      lengths_(hop.first, hop.second) += weights[index];
      check.add(hop, weights[index]);
    }
    worth_ += mesh_.channels * check.heaviest();
  }

  double bound() {
    bar_absent_links();
    std::map<int, std::vector<double>> distances;
    double cost = 0;
    for (const Demand& demand : audit_.instance.demands) {
      const double volume = key::value.number(demand.fields) * key::count.number(demand.fields);
      if (volume == 0) continue;
      if (!distances.contains(demand.source)) distances[demand.source] = from(demand.source);
      cost += volume * distances[demand.source][demand.target];
    }
    return cost > 0 ? key::radio_rate.number(audit_.section) * worth_ / cost : unlimited;
  }

 private:
  [[nodiscard]] double radios(int node) const {
    return std::min(mesh_.channels, mesh_.stations[node].radios);
  }

  void bar_absent_links() {
    for (int sender = 0; sender < nodes_; ++sender) {
      for (int receiver = 0; receiver < nodes_; ++receiver) {
        const Hop hop(sender, receiver);
        if (!mesh_.may_send(hop) || mesh_.metres(sender, receiver) > mesh_.range ||
            std::min({mesh_.link_channels(hop), radios(sender), radios(receiver)}) == 0 ||
            mesh_.received(sender, receiver) < mesh_.threshold * threshold_slack * mesh_.noise) {
          lengths_(sender, receiver) = unlimited;
        }
      }
    }
  }

  /// Dijkstra's method, on the full matrix.
  [[nodiscard]] std::vector<double> from(int source) const {
    std::vector<double> distance(nodes_, unlimited);
    std::vector<bool> settled(nodes_);
    distance[source] = 0;
    for (int nearest = source; nearest >= 0;) {
      const int node = std::exchange(nearest, -1);
      settled[node] = true;
      for (int other = 0; other < nodes_; ++other) {
        if (settled[other]) continue;
        distance[other] = std::min(distance[other], distance[node] + lengths_(node, other));
        if (nearest < 0 || distance[other] < distance[nearest]) nearest = other;
      }
    }
    return distance;
  }

  const Audit& audit_;
  const Mesh& mesh_;
  int nodes_;
  Matrix<double> lengths_;
  /// The most that a unit of airtime earns.
  double worth_ = 0;
  double sets_tried_ = 0;
};

}  // namespace

double airtime_bound(const Audit& audit, const Mesh& mesh, const Record& certificate) {
  limits::require_within(mesh.stations.size(), limits::solved_nodes, "nodes for a certificate");
  AirtimePrices prices(audit, mesh);
  for (const Record& limit : certificate.records("equipment")) prices.add_limit(limit);
  for (const Record& zone : certificate.records("zones")) prices.add_zone(zone);
  return prices.bound();
}

}  // namespace lambdaplan::checks
