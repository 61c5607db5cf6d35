// The published method: subgradient steps on the paper's relaxation, with a repair now and then.
#include <algorithm>

#include "models/groom/guide.hpp"
#include "models/groom/methods.hpp"
#include "models/groom/paper_relaxation.hpp"
#include "models/groom/repair.hpp"
#include "optim/subgradient.hpp"

namespace lambdaplan::groom {
namespace {

constexpr int iterations_per_proof = 10;
constexpr int iterations_per_repair = 100;
/// The weight of the newest choice in the running mean of the lightpaths that a repair follows.
constexpr double newest_weight = 0.005;

class LagrangianMethod {
 public:
  LagrangianMethod(const Data& data, const Planes& planes, const Start& start, Incumbent& best,
                   optim::Monitor& monitor)
      : data_(data),
        start_(start),
        best_(best),
        monitor_(monitor),
        planes_(planes),
        rows_(data, planes_),
        fast_(data, planes_, monitor),
        exact_(data, planes_, monitor),
        proven_(start.prices ? from_prices(data, planes_, *start.prices) : cost_prices()),
        mean_lightpaths_(data.nodes(), data.nodes()) {}

  Multipliers run() {
    std::vector<double> multipliers = pack(proven_);
    prove(multipliers);
    repair(start_.design);
    optim::SubgradientDescent descent(mobility());
    while (!descent.exhausted() && monitor_.next_iteration()) {
      const double dual = fast_.evaluate(multipliers);
      if (dual < best_dual_) {
        best_dual_ = dual;
        unproven_ = multipliers;
      }
      follow_lightpaths();
      descent.step(multipliers, fast_.slack, dual, best_.profit());
      if (monitor_.iterations() % iterations_per_proof == 0) prove_best();
      if (monitor_.iterations() % iterations_per_repair == 0) repair(Design(data_));
    }
    if (!monitor_.expired()) prove_best();
    return proven_;
  }

 private:
  /// Bandwidth at its share of a lightpath's cost: optimal where nothing is scarce.
  [[nodiscard]] Multipliers cost_prices() const {
    Multipliers prices(data_, planes_.count);
    const Guide guide(data_, planes_, prices);
    std::ranges::transform(guide.unit_charge.cells(), prices.bandwidth.cells().begin(),
                           [](float charge) { return std::isfinite(charge) ? charge : 0; });
    return prices;
  }

  [[nodiscard]] std::vector<double> pack(const Multipliers& prices) const {
    std::vector<double> packed = prices.channel;
    packed.insert(packed.end(), prices.transmitter.begin(), prices.transmitter.end());
    for (const double price : prices.bandwidth.cells()) packed.push_back(price * data_.capacity);
    return packed;
  }

  /// A row that sums many lightpaths has a large slack, which would drown out the others.
  [[nodiscard]] std::vector<double> mobility() const {
    std::vector<double> limits = planes_.channels;
    for (const Site& site : data_.sites) limits.push_back(site.transmitters);
    limits.resize(rows_.size(), 1);
    for (double& limit : limits) limit = 1 / std::max(1.0, limit);
    return limits;
  }

  void prove(const std::vector<double>& multipliers) {
    if (!monitor_.offer_bound(exact_.evaluate(multipliers))) return;
    std::copy_n(multipliers.begin(), rows_.channels, proven_.channel.begin());
    std::copy_n(&multipliers[rows_.transmitter(0)], rows_.nodes, proven_.transmitter.begin());
    std::ranges::transform(std::span(multipliers).subspan(rows_.capacity(0, 0)),
                           proven_.bandwidth.cells().begin(),
                           [&](double price) { return price / data_.capacity; });
    proven_.receiver = exact_.receiver_prices;
  }

  /// Single precision only steers, so the best multipliers are evaluated again in double.
  void prove_best() {
    if (!unproven_.empty()) prove(unproven_);
    unproven_.clear();
  }

  void follow_lightpaths() {
    const double weight = std::max(newest_weight, 1 / static_cast<double>(monitor_.iterations()));
    std::ranges::transform(
        mean_lightpaths_.cells(), fast_.lightpaths.cells(), mean_lightpaths_.cells().begin(),
        [&](double mean, double newest) { return mean + weight * (newest - mean); });
  }

  void repair(Design from) {
    const Guide guide(data_, planes_, proven_);
    Editor editor(data_, guide, std::move(from), Random(monitor_.seed(), monitor_.iterations()));
    light_wanted(editor, mean_lightpaths_, monitor_);
    improve_greedily(editor, monitor_);
    best_.offer(editor.design);
  }

  const Data& data_;
  const Start& start_;
  Incumbent& best_;
  optim::Monitor& monitor_;
  const Planes& planes_;
  PaperRows rows_;
  PaperRelaxation<float> fast_;
  PaperRelaxation<double> exact_;
  Multipliers proven_;
  std::vector<double> unproven_;
  double best_dual_ = std::numeric_limits<double>::infinity();
  Matrix<double> mean_lightpaths_;
};

}  // namespace

Multipliers solve_lagrangian(const Data& data, const Planes& planes, const Start& start,
                             Incumbent& best, optim::Monitor& monitor) {
  monitor.enter_phase("dual");
  return LagrangianMethod(data, planes, start, best, monitor).run();
}

}  // namespace lambdaplan::groom
