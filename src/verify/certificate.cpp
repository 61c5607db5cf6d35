#include "verify/certificate.hpp"

#include <algorithm>
#include <cmath>
#include <set>

#include "base/matrix.hpp"
#include "schema/models/groom.hpp"

namespace lambdaplan::checks {
namespace {

Matrix<double> no_arcs(int nodes) {
  Matrix<double> lengths(nodes, nodes);
  std::ranges::fill(lengths.cells(), unlimited);
  return lengths;
}

/// Floyd and Warshall's method.
Matrix<double> shortest(Matrix<double> lengths) {
  for (int node = 0; node < lengths.rows(); ++node) lengths(node, node) = 0;
  for (int via = 0; via < lengths.rows(); ++via) {
    for (int from = 0; from < lengths.rows(); ++from) {
      const double first = lengths(from, via);
      if (first == unlimited) continue;
      for (int to = 0; to < lengths.rows(); ++to) {
        lengths(from, to) = std::min(lengths(from, to), first + lengths(via, to));
      }
    }
  }
  return lengths;
}

/// Traffic of this volume fits on y lightpaths only as far as `fixed` + `slope` y.
struct RoundedVolume {
  explicit RoundedVolume(double volume)
      : slope(volume - std::floor(volume)), fixed(std::floor(volume) * (1 - slope)) {}

  double slope;
  double fixed;
};

/// Counted in lightpaths. One that can never earn anything has no volume.
struct Offer {
  double volume;
  double revenue;
  double hop_cost;
  /// On its first or last lightpath.
  std::vector<std::tuple<int, int, double>> surcharges = {};
};

/// The Lagrangian: each limit earns its price, and then each lightpath and demand takes its best
/// choice at those prices.
class Lagrangian {
 public:
  explicit Lagrangian(const Audit& audit) : audit_(audit) {
    read_fibres();
    for (const Node& node : instance_.nodes) grooms_.push_back(key::grooming.truth(node.fields));
    const double capacity = key::capacity.number(audit.section);
    for (const Demand& demand : instance_.demands) {
      const double size = key::value.number(demand.fields) / capacity;
      Offer offer{size * key::count.number(demand.fields),
                  capacity * key::revenue.number(demand.fields, audit.section),
                  capacity * key::grooming_cost.number(demand.fields, audit.section)};
      if (demand.source == demand.target || size > 1 + 1e-9 || offer.revenue <= offer.hop_cost ||
          km_(demand.source, demand.target) == unlimited) {
        offer.volume = 0;
      }
      offers_.push_back(offer);
    }
  }

  double value(const Record& certificate) {
    double value = price_channels(certificate) + price_nodes(certificate);
    value += price_fans(certificate);
    value += price_lightpaths(certificate);
    return value + price_demands();
  }

 private:
  [[nodiscard]] std::set<int> free_wavelengths(const Link& link) const {
    std::set<int> free;
    const int wavelengths = as_count(key::wavelengths.number(link.fields, audit_.section));
    for (int wavelength = 0; wavelength < wavelengths; ++wavelength) free.insert(wavelength);
    for (const double taken : key::occupied.numbers(link.fields)) free.erase(as_count(taken));
    return free;
  }

  /// Calls `visit` with the two ends and the name of each direction.
  void for_directions(const Link& link, const auto& visit) const {
    if (link.source == link.target) return;
    visit(link.source, link.target, "forward");
    if (!instance_.directed) visit(link.target, link.source, "backward");
  }

  void read_fibres() {
    const bool has_reach = key::reach_km.number(audit_.section) != unlimited;
    for (const Link& link : instance_.links) {
      const auto channels = static_cast<double>(free_.emplace_back(free_wavelengths(link)).size()) *
                            key::fibers.number(link.fields);
      if (channels == 0) continue;
      for_directions(link, [&](int from, int to, std::string_view /*name*/) {
        const double km =
            has_reach ? Record(link.fields, "link " + quote(link.id)).amount("length_km") : 0;
        km_(from, to) = std::min(km_(from, to), km);
        transmitters_[from] += channels;
        receivers_[to] += channels;
      });
    }
    km_ = shortest(km_);
    for (int node = 0; node < nodes_; ++node) {
      const Fields& own = instance_.nodes[node].fields;
      transmitters_[node] =
          std::min(transmitters_[node], key::transmitters.number(own, audit_.section));
      receivers_[node] = std::min(receivers_[node], key::receivers.number(own, audit_.section));
    }
  }

  /// The entries of a list that has one for each element, in the instance's order.
  static std::vector<Record> one_for_each(const Record& holder, std::string_view key,
                                          const auto& elements) {
    std::vector<Record> records = holder.records(key);
    if (!std::ranges::equal(records, elements, [](const Record& record, const auto& element) {
          return record.id("id") == element.id;
        })) {
      holder.fail(fmt::format("\"{}\" must list the {} of the instance, in order", key, key));
    }
    return records;
  }

  /// Sets each pair's charge to that of its cheapest route on any plane.
  double price_channels(const Record& certificate) {
    const std::vector<Record> planes = certificate.records("planes");
    const std::vector<int> plane_of = certificate.positions("plane_of_wavelength", planes.size());
    for (const std::set<int>& free : free_) {
      if (!free.empty() && *free.rbegin() >= std::ssize(plane_of)) {
        certificate.fail(fmt::format("wavelength {} is in no plane", *free.rbegin()));
      }
    }
    double earned = 0;
    for (int plane = 0; plane < std::ssize(planes); ++plane) {
      const std::vector<Record> prices = one_for_each(planes[plane], "links", instance_.links);
      Matrix<double> routes = no_arcs(nodes_);
      for (std::size_t index = 0; index < prices.size(); ++index) {
        const Link& link = instance_.links[index];
        const auto wavelengths = static_cast<double>(
            std::ranges::count(free_[index], plane, [&](int free) { return plane_of[free]; }));
        if (wavelengths == 0) continue;
        for_directions(link, [&](int from, int to, std::string_view name) {
          const double price = prices[index].amount(name);
          earned += price * wavelengths * key::fibers.number(link.fields);
          routes(from, to) = std::min(
              routes(from, to), price + key::channel_cost.number(link.fields, audit_.section));
        });
      }
      std::ranges::transform(charge_.cells(), shortest(routes).cells(), charge_.cells().begin(),
                             std::ranges::min);
    }
    return earned;
  }

  /// Ports, and the rounding of all that a node sends and receives.
  double price_nodes(const Record& certificate) {
    std::vector<double> sent(nodes_);
    std::vector<double> received(nodes_);
    for (std::size_t index = 0; index < offers_.size(); ++index) {
      sent[instance_.demands[index].source] += offers_[index].volume;
      received[instance_.demands[index].target] += offers_[index].volume;
    }
    const std::vector<Record> prices = one_for_each(certificate, "nodes", instance_.nodes);
    double earned = 0;
    for (int node = 0; node < nodes_; ++node) {
      const Fields& own = instance_.nodes[node].fields;
      const double transmitter = prices[node].amount("transmitter");
      const double receiver = prices[node].amount("receiver");
      const RoundedVolume out(sent[node]);
      const RoundedVolume in(received[node]);
      sent_price_.push_back(prices[node].amount("sent"));
      received_price_.push_back(prices[node].amount("received"));
      earned += transmitter * transmitters_[node] + receiver * receivers_[node] +
                sent_price_[node] * out.fixed + received_price_[node] * in.fixed;
      const double start = key::transmitter_cost.number(own, audit_.section) + transmitter -
                           sent_price_[node] * out.slope;
      const double end = key::receiver_cost.number(own, audit_.section) + receiver -
                         received_price_[node] * in.slope;
      for (int other = 0; other < nodes_; ++other) {
        charge_(node, other) += start;
        charge_(other, node) += end;
      }
    }
    return earned;
  }

  [[nodiscard]] std::tuple<int, int, double> priced_pair(const Record& record) const {
    return {record.lookup("source", audit_.nodes, "node"),
            record.lookup("target", audit_.nodes, "node"), record.amount("price")};
  }

  /// The rounding of some demands' traffic on the lightpaths of one pair.
  double price_fans(const Record& certificate) {
    double earned = 0;
    for (const Record& fan : certificate.records("fans")) {
      const std::vector<int> listed = fan.lookups("demands", audit_.demands, "demand");
      const std::set<int> demands(listed.begin(), listed.end());
      double volume = 0;
      for (const int demand : demands) volume += offers_[demand].volume;
      const RoundedVolume rounded(volume);
      for (const Record& pair : fan.records("pairs")) {
        const auto [source, target, price] = priced_pair(pair);
        earned += price * rounded.fixed;
        charge_(source, target) -= price * rounded.slope;
        for (const int demand : demands) {
          offers_[demand].surcharges.emplace_back(source, target, price);
        }
      }
    }
    return earned;
  }

  /// Turns each charge into the price of bandwidth at which a lightpath breaks even.
  double price_lightpaths(const Record& certificate) {
    double volume = 0;
    for (const Offer& offer : offers_) volume += offer.volume;
    // Two parallel lightpaths that are at most half full could be one.
    const double parallel =
        std::min(key::max_parallel.number(audit_.section), std::ceil(2 * volume * (1 - 1e-12)));
    const double reach = key::reach_km.number(audit_.section) * (1 + 1e-9);
    const auto most = [&](int source, int target) {
      return source == target || km_(source, target) > reach
                 ? 0
                 : std::min({parallel, transmitters_[source], receivers_[target]});
    };
    double earned = 0;
    for (const Record& pair : certificate.records("parallel")) {
      const auto [source, target, price] = priced_pair(pair);
      earned += price * most(source, target);
      charge_(source, target) += price;
    }
    for (int source = 0; source < nodes_; ++source) {
      for (int target = 0; target < nodes_; ++target) {
        double& charge = charge_(source, target);
        earned += std::max(0.0, -charge) * most(source, target);
        charge = most(source, target) > 0 ? std::max(0.0, charge) : unlimited;
      }
    }
    return earned;
  }

  /// From the end of a chain's first lightpath, at the least grooming cost of any demand.
  [[nodiscard]] Matrix<double> transit() const {
    double hop_cost = unlimited;
    for (const Offer& offer : offers_) {
      if (offer.volume > 0) hop_cost = std::min(hop_cost, offer.hop_cost);
    }
    Matrix<double> hops = no_arcs(nodes_);
    for (int from = 0; from < nodes_; ++from) {
      if (!grooms_[from]) continue;
      for (int to = 0; to < nodes_; ++to) hops(from, to) = charge_(from, to) + hop_cost;
    }
    return shortest(hops);
  }

  /// The least of `ceiling` and the cost of a demand's chains.
  [[nodiscard]] double cheapest_chain(const Demand& demand, const Offer& offer,
                                      const Matrix<double>& between, double ceiling) const {
    std::vector<double> first(nodes_);
    std::vector<double> last(nodes_, unlimited);
    for (int node = 0; node < nodes_; ++node) {
      first[node] = charge_(demand.source, node) + offer.hop_cost;
      if (grooms_[node] && node != demand.source)
        last[node] = charge_(node, demand.target) + offer.hop_cost;
    }
    for (const auto& [from, to, price] : offer.surcharges) {
      if (from == demand.source) first[to] += price;
      if (to == demand.target) last[from] += price;
    }
    double cheapest = std::min(ceiling, first[demand.target]);
    for (int entry = 0; entry < nodes_; ++entry) {
      if (first[entry] + between(entry, demand.target) >= cheapest) continue;
      for (int exit = 0; exit < nodes_; ++exit) {
        cheapest = std::min(cheapest, first[entry] + between(entry, exit) + last[exit]);
      }
    }
    return cheapest;
  }

  [[nodiscard]] double price_demands() const {
    const Matrix<double> between = transit();
    double earned = 0;
    for (std::size_t index = 0; index < offers_.size(); ++index) {
      const Demand& demand = instance_.demands[index];
      const Offer& offer = offers_[index];
      if (offer.volume == 0) continue;
      const double revenue =
          offer.revenue - sent_price_[demand.source] - received_price_[demand.target];
      earned += offer.volume * (revenue - cheapest_chain(demand, offer, between, revenue));
    }
    return earned;
  }

  const Audit& audit_;
  const Instance& instance_ = audit_.instance;
  int nodes_ = static_cast<int>(instance_.nodes.size());
  /// By link.
  std::vector<std::set<int>> free_;
  Matrix<double> km_ = no_arcs(nodes_);
  /// By node. No more than its channels.
  std::vector<double> transmitters_ = std::vector<double>(nodes_);
  std::vector<double> receivers_ = std::vector<double>(nodes_);
  std::vector<bool> grooms_;
  std::vector<double> sent_price_;
  std::vector<double> received_price_;
  /// By demand.
  std::vector<Offer> offers_;
  /// By pair: what a lightpath costs, with the prices read so far.
  Matrix<double> charge_ = no_arcs(nodes_);
};

}  // namespace

double groom_bound(const Audit& audit, const Record& certificate) {
  return Lagrangian(audit).value(certificate);
}

}  // namespace lambdaplan::checks
