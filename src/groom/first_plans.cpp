#include "groom/first_plans.hpp"

#include <algorithm>
#include <utility>

#include "groom/hubs.hpp"
#include "groom/packer.hpp"
#include "groom/repair.hpp"
#include "groom/stars.hpp"

namespace lambdaplan::groom {
namespace {

/// Of the ideal profit. Stars that earn less lack ports or fibres, and packing cannot mend that.
constexpr double least_promise = 0.2;
constexpr double packing_effort = 0.2;
constexpr double packing_share = 0.15;

bool rejects_most(const Data& data, const Design& design) {
  double balance = 0;
  for (int index = 0; index < std::ssize(data.flows); ++index) {
    balance += data.flows[index].size * (2.0 * design.rejected(index) - data.flows[index].count);
  }
  return balance > 0;
}

}  // namespace

std::optional<Design> offer_stars(const Data& data, const Guide& guide, Incumbent& best,
                                  const optim::Monitor& monitor) {
  Editor editor(data, guide, Design(data), Random(monitor.seed()));
  light_stars(editor, monitor);
  Design empty = editor.design;
  route_at_any_profit(editor, monitor);
  best.offer(editor.design);
  if (editor.design.profit() < least_promise * data.ideal_profit()) return std::nullopt;
  return empty;
}

void offer_packed(const Data& data, const Guide& guide, Design empty, Incumbent& best,
                  optim::Monitor& monitor) {
  Editor editor(data, guide, std::move(empty), Random(monitor.seed()));
  Matrix<double> prices(data.nodes(), data.nodes());
  std::ranges::copy(guide.unit_charge.cells(), prices.cells().begin());
  Packer packer(data, editor.design, prices, editor.random, monitor);
  packer.anneal(packing_effort, monitor.after(packing_share), monitor);
  packer.load(editor);
  improve_greedily(editor, monitor);
  best.offer(editor.design);
}

void offer_greedy(const Data& data, const Guide& guide, Design start, Incumbent& best,
                  const optim::Monitor& monitor) {
  Editor editor(data, guide, std::move(start), Random(monitor.seed()));
  improve_greedily(editor, monitor);
  best.offer(editor.design);
  if (monitor.expired() || !rejects_most(data, editor.design)) return;
  light_wanted(editor, lightpaths_over_hubs(data, guide), monitor);
  route_at_any_profit(editor, monitor);
  best.offer(editor.design);
  improve_greedily(editor, monitor);
  best.offer(editor.design);
}

}  // namespace lambdaplan::groom
