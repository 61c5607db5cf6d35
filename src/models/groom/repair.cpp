#include "models/groom/repair.hpp"

#include <algorithm>
#include <limits>
#include <numeric>

namespace lambdaplan::groom {
namespace {

constexpr int most_moves = 8;
/// Wishes come strongest first, so after this many in a row have failed, the rest seldom pay.
constexpr int most_futile_wishes = 1000;

struct Wish {
  double strength;
  int source;
  int target;
};

/// Keeps what `change` and the rerouting after it did, if that raised the profit.
template <class Change>
bool keep_if_better(Editor& editor, Change change) {
  Design& design = editor.design;
  design.forget();
  const double before = design.profit();
  if (!change()) return false;
  editor.router.settle();
  if (design.profit() > before + 1e-12 * std::abs(before)) return true;
  design.roll_back(0);
  return false;
}

/// Direct flows first, then by margin.
void route_rejected(Editor& editor, const optim::Monitor& monitor) {
  const std::vector<Flows>& flows = editor.data.flows;
  std::vector<int> order(flows.size());
  std::iota(order.begin(), order.end(), 0);
  for (const int index : order) editor.router.place(index, 1);
  std::erase_if(order, [&](int index) { return editor.design.rejected(index) == 0; });
  std::ranges::stable_sort(order, std::greater(), [&](int index) {
    const Flows& kind = flows[index];
    return kind.revenue * (1 + kind.size / editor.data.capacity) -
           editor.guide.unit_charge(kind.source, kind.target);
  });
  for (const int index : order) {
    if (monitor.expired()) break;
    editor.router.place(index, std::numeric_limits<int>::max());
  }
  editor.design.forget();
}

/// Whatever room it takes.
void route_at_any_profit(Editor& editor, const optim::Monitor& monitor) {
  editor.router.set_tolerance(1e9);
  route_rejected(editor, monitor);
}

void open_for_rejected(Editor& editor, const optim::Monitor& monitor) {
  const Data& data = editor.data;
  std::vector<Wish> wishes;
  for (const Commodity& commodity : data.commodities) {
    double volume = 0;
    for (int flows = commodity.first_lot; flows < commodity.end_lot; ++flows) {
      volume += editor.design.rejected(flows) * data.flows[flows].size;
    }
    if (volume == 0) continue;
    const double earned =
        std::min(volume, data.capacity) * (commodity.revenue - commodity.grooming_cost);
    wishes.push_back(
        {earned - data.capacity * editor.guide.unit_charge(commodity.source, commodity.target),
         commodity.source, commodity.target});
  }
  std::ranges::stable_sort(wishes, std::greater(), &Wish::strength);
  int futile = 0;
  for (const Wish& wish : wishes) {
    if (futile > most_futile_wishes) break;
    const auto open_one = [&] {
      ++futile;
      const int id = editor.open(wish.source, wish.target, 0);
      if (id != Design::none) editor.router.attract(id);
      return id != Design::none;
    };
    while (!monitor.expired() && editor.design.waiting().from.test(wish.source, wish.target) &&
           editor.design.can_light(wish.source, wish.target) && keep_if_better(editor, open_one)) {
      futile = 0;
    }
  }
}

void close_weak(Editor& editor, const optim::Monitor& monitor) {
  std::vector<int> lit = editor.design.lit();
  std::ranges::stable_sort(lit, {}, [&](int id) { return editor.design.lightpath(id).load; });
  for (const int id : lit) {
    if (monitor.expired()) return;
    keep_if_better(editor, [&] {
      editor.close(id);
      return true;
    });
  }
}

}  // namespace

void light_wanted(Editor& editor, const Matrix<double>& wanted, const optim::Monitor& monitor) {
  std::vector<Wish> wishes;
  for (int source = 0; source < wanted.rows(); ++source) {
    for (int target = 0; target < wanted.columns(); ++target) {
      for (int lit = editor.design.parallel(source, target); wanted(source, target) - lit > 0.4;
           ++lit) {
        wishes.push_back({wanted(source, target) - lit, source, target});
      }
    }
  }
  std::ranges::stable_sort(wishes, std::greater(), &Wish::strength);
  for (const Wish& wish : wishes) {
    if (monitor.expired()) break;
    if (editor.design.can_light(wish.source, wish.target)) {
      editor.open(wish.source, wish.target, most_moves);
    }
    editor.design.forget();
  }
}

Design filled_in(const Data& data, const Guide& guide, const multilayer::Outline& outline,
                 const optim::Monitor& monitor) {
  Editor editor(data, guide, Design(data), Random(monitor.seed()));
  for (const OpticalPath& path : outline.paths) {
    editor.design.lay(editor.design.light(data.fibres.source_of(path), data.fibres.target_of(path)),
                      path);
  }
  for (const multilayer::Bundle& bundle : outline.bundles) {
    editor.router.place_along(bundle.lot, bundle.pairs, bundle.count);
  }
  route_at_any_profit(editor, monitor);
  return std::move(editor.design);
}

void improve_greedily(Editor& editor, const optim::Monitor& monitor) {
  editor.router.set_tolerance(1.5);
  route_rejected(editor, monitor);
  open_for_rejected(editor, monitor);
  close_weak(editor, monitor);
  open_for_rejected(editor, monitor);
  route_at_any_profit(editor, monitor);
}

}  // namespace lambdaplan::groom
