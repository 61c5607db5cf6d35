#include "groom/stars.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "groom/repair.hpp"

namespace lambdaplan::groom {
namespace {

/// In lightpaths. Less traffic than the first gets none of its own, and less than the second is
/// left to share a node's other lightpaths.
constexpr double least_for_a_pair = 0.7;
constexpr double least_for_a_hub = 0.25;
/// A hub whose lightpaths are a tenth dearer must have about 2.6 times the traffic or the ports.
constexpr double weight_of_charge = 10;
/// A hub is full once so many lightpaths in a row have found no wavelength.
constexpr int most_failures = 32;

class StarBuilder {
 public:
  StarBuilder(Editor& editor, const optim::Monitor& monitor)
      : editor_(editor),
        data_(editor.data),
        monitor_(monitor),
        sends_(data_.nodes()),
        receives_(data_.nodes()) {
    for (const Commodity& commodity : data_.commodities) {
      sends_[commodity.source] += commodity.volume / data_.capacity;
      receives_[commodity.target] += commodity.volume / data_.capacity;
    }
  }

  void build() {
    const std::vector<int> ranking = by_merit();
    light_full_pairs();
    for (const int hub : ranking) {
      if (data_.sites[hub].grooms) join(hub, ranking);
    }
  }

 private:
  /// A hub's own traffic saves a hop, its ports let more nodes join, and a central one saves fibre.
  [[nodiscard]] double merit(int hub) const {
    double charge = 0;
    for (int node = 0; node < data_.nodes(); ++node) {
      // A node that the hub cannot reach loses all that it could earn.
      const auto leg = [&](int source, int target) {
        return std::min<double>(editor_.guide.unit_charge(source, target),
                                data_.money_scale / data_.capacity);
      };
      charge += sends_[node] * leg(node, hub) + receives_[node] * leg(hub, node);
    }
    const int ports = std::min(data_.sites[hub].transmitters, data_.sites[hub].receivers);
    return std::log((0.01 + sends_[hub] + receives_[hub]) * ports) -
           weight_of_charge * std::log(charge + 1e-9 * data_.money_scale / data_.capacity);
  }

  [[nodiscard]] std::vector<int> by_merit() const {
    std::vector<int> nodes(data_.nodes());
    std::iota(nodes.begin(), nodes.end(), 0);
    std::vector<double> merits(nodes.size());
    std::ranges::transform(nodes, merits.begin(), [&](int node) { return merit(node); });
    std::ranges::stable_sort(nodes, std::greater(), [&](int node) { return merits[node]; });
    return nodes;
  }

  void light_full_pairs() {
    Matrix<double> volumes = pair_volumes(data_);
    for (int source = 0; source < data_.nodes(); ++source) {
      for (int target = 0; target < data_.nodes(); ++target) {
        double& left = volumes(source, target);
        while (left >= least_for_a_pair && light(source, target, std::min(left, 1.0))) --left;
      }
    }
  }

  void join(int hub, const std::vector<int>& nodes) {
    failures_ = 0;
    for (const int node : nodes) {
      if (failures_ >= most_failures) return;
      if (lacks_room(editor_.design.leaving(node), sends_[node])) light(node, hub, 1);
      if (lacks_room(editor_.design.entering(node), receives_[node])) light(hub, node, 1);
    }
  }

  static bool lacks_room(const std::vector<int>& lightpaths, double left) {
    return left > (lightpaths.empty() ? 0 : least_for_a_hub);
  }

  /// `own` is what the lightpath takes of its ends' traffic.
  bool light(int source, int target, double own) {
    if (!editor_.design.can_light(source, target) || monitor_.expired()) return false;
    const bool is_lit = editor_.open(source, target, 0, 0) != Design::none;
    editor_.design.forget();
    failures_ = is_lit ? 0 : failures_ + 1;
    if (is_lit) {
      sends_[source] -= own;
      receives_[target] -= own;
    }
    return is_lit;
  }

  Editor& editor_;
  const Data& data_;
  const optim::Monitor& monitor_;
  /// By node, in lightpaths: its traffic that has no room yet.
  std::vector<double> sends_;
  std::vector<double> receives_;
  int failures_ = 0;
};

/// The lightpaths between hubs that the traffic of nodes without a common hub wants.
Matrix<double> bridges_of(const Data& data, const Design& stars) {
  Matrix<double> wanted(data.nodes(), data.nodes());
  for (const Commodity& commodity : data.commodities) {
    bool is_joined = stars.parallel(commodity.source, commodity.target) > 0;
    for_each_common(stars.joined().from.row(commodity.source),
                    stars.joined().into.row(commodity.target), [&](int) { is_joined = true; });
    const std::vector<int>& first = stars.leaving(commodity.source);
    const std::vector<int>& last = stars.entering(commodity.target);
    if (is_joined || first.empty() || last.empty()) continue;
    wanted(stars.lightpath(first.front()).target, stars.lightpath(last.front()).source) +=
        commodity.volume / data.capacity;
  }
  return wanted;
}

}  // namespace

bool is_thin(const Data& data) {
  const Matrix<double> volumes = pair_volumes(data);
  double balance = 0;
  for (const double volume : volumes.cells()) balance += volume < 0.5 ? volume : -volume;
  return balance > 0;
}

void light_stars(Editor& editor, const optim::Monitor& monitor) {
  StarBuilder(editor, monitor).build();
  const Matrix<double> bridges = bridges_of(editor.data, editor.design);
  if (std::ranges::max(bridges.cells()) < least_for_a_pair) return;
  // The hubs are full by now, so the bridges must come first.
  editor.design = Design(editor.data);
  light_wanted(editor, bridges, monitor);
  StarBuilder(editor, monitor).build();
}

}  // namespace lambdaplan::groom
