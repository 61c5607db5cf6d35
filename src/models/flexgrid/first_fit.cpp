#include "models/flexgrid/first_fit.hpp"

#include <algorithm>
#include <bit>
#include <cmath>
#include <functional>
#include <numeric>

#include "models/flexgrid/assignment.hpp"
#include "models/flexgrid/router.hpp"

namespace lambdaplan::flexgrid {
namespace {

/// Few enough that a run which ends early keeps most of what it has routed.
constexpr std::size_t services_in_a_batch = 128;
constexpr int passes_to_fill = 3;
constexpr int attempts_to_fill = 3;
/// A full link seems so many times as long as an empty one.
constexpr double crowding = 8;

/// Lays services in the lowest free slots, beside those of a design.
class FirstFit {
 public:
  FirstFit(const Data& data, Design start, std::vector<double> prices,
           const optim::Monitor& monitor)
      : design(std::move(start)),
        data_(data),
        monitor_(monitor),
        prices_(std::move(prices)),
        spectrum_(data.fibres, data.slots()),
        laid_(lay_design(data, design, spectrum_)) {
    prices_.resize(data.bands.size());
  }

  /// With the cheapest regenerators and modes, or if those find no slots, with the cheapest modes
  /// of each tuning range.
  Trial serve(int index, const std::vector<Arcs>& routes) {
    const Trial trial = serve_as({}, index, routes);
    for (const ModeSet modes : data_.tunings) {
      if (design[index].routes.empty() && (data_.services[index].modes & ~modes) != 0)
        serve_as({.modes = modes}, index, routes);
    }
    return trial;
  }

  /// With the cheapest regenerators and modes that find slots.
  void squeeze_in(int index, const std::vector<Arcs>& routes) {
    const auto finds_slots = [&](const Segment& segment) {
      const int laid_before = laid_;
      std::vector<int> slots;
      const bool fits = lay(segment, slots);
      lift_down_to(laid_before);
      return fits;
    };
    serve_as({.accepts = finds_slots}, index, routes);
  }

  /// By arc: its length, which grows as it fills. It is far more where no mix of the menu has room.
  [[nodiscard]] std::vector<double> crowded_lengths(const std::vector<Mix>& menu) const {
    const double hop = 1e-6 + std::reduce(data_.km.begin(), data_.km.end()) / data_.arcs() / 10;
    const double no_room = 11 * hop * crowding * data_.arcs();
    std::vector<double> lengths;
    for (int arc = 0; arc < data_.arcs(); ++arc) {
      const Band& band = data_.bands[data_.band[arc]];
      int free = 0;
      for (const int fibre : band.fibres) {
        for (const std::uint64_t word : spectrum_.free().row(fibre)) free += std::popcount(word);
      }
      ModeSet modes = data_.working_modes({&arc, 1});
      for (int mode = 0; mode < std::ssize(data_.modes); ++mode) {
        if (!lowest_free_path(data_, spectrum_, {{arc}, {}}, data_.modes[mode], 0))
          modes &= ~only(mode);
      }
      const auto has_room = [&](const Mix& mix) {
        return mix.slots <= free && (mix.used & ~modes) == 0;
      };
      const double load = std::max(0.0, 1 - 1.0 * free / band.capacity);
      lengths.push_back(std::ranges::any_of(menu, has_room)
                            ? (hop + data_.km[arc]) * std::pow(crowding, load * load)
                            : no_room);
    }
    return lengths;
  }

  Design design;

 private:
  /// The service stays blocked, unless all its lightpaths fit and it is worth carrying.
  Trial serve_as(const Equipping& how, int index, const std::vector<Arcs>& routes) {
    if (routes.empty() || !is_diverse(data_, design, index, routes.front())) return Trial::unclear;
    const Service& service = data_.services[index];
    const int laid_before = laid_;
    Candidate candidate;
    bool fits = true;
    for (const Arcs& route : routes) {
      std::optional<EquippedRoute> equipped = equip(data_, service, route, prices_, how);
      if (!equipped) break;
      for (const Segment& segment : equipped->segments)
        fits = fits && lay(segment, candidate.slots);
      candidate.routes.push_back(std::move(*equipped));
    }
    const double cost =
        candidate.routes.size() == routes.size() ? candidate.cost(service) : unlimited;
    if (fits && cost < service.blocking_cost) {
      design[index] = std::move(candidate);
    } else {
      lift_down_to(laid_before);
    }
    return is_as_dear_as_blocking(cost, service) ? Trial::unclear : Trial::worth_carrying;
  }

  bool lay(const Segment& segment, std::vector<int>& slots) {
    monitor_.keep_time();
    for (int last_mode = -1; const int mode : segment.modes) {
      // No slots are free below those of a like lightpath.
      const int from = std::exchange(last_mode, mode) == mode ? slots.back() : 0;
      const auto path = lowest_free_path(data_, spectrum_, segment, data_.modes[mode], from);
      if (!path) return false;
      spectrum_.lay(laid_++, *path, 0);
      slots.push_back(path->wavelength);
    }
    return true;
  }

  void lift_down_to(int lightpaths) {
    while (laid_ > lightpaths) spectrum_.lift(--laid_);
  }

  const Data& data_;
  const optim::Monitor& monitor_;
  std::vector<double> prices_;
  Spectrum spectrum_;
  int laid_;
};

/// Routes the services in batches, and hands each its routes, if it has any.
void route_in_batches(Router& router, const Design& design, std::span<const int> services,
                      int attempts, const std::function<void()>& before_batch,
                      const std::function<void(int, const std::vector<Arcs>&)>& take) {
  for (std::size_t done = 0; done < services.size(); done += services_in_a_batch) {
    before_batch();
    std::vector<RouteRequest> requests;
    for (const int index :
         services.subspan(done, std::min(services_in_a_batch, services.size() - done)))
      requests.push_back({index});
    for (auto request = requests.begin();
         std::vector<Arcs> & routes : router.search_all_routes(requests, attempts)) {
      const int index = request++->service;
      if (Tolls tolls = router.keeping_diverse(design, index); !tolls.empty())
        routes = router.search_all_routes({{index, std::move(tolls)}}, attempts).front();
      take(index, routes);
    }
  }
}

/// Those that share a menu come together, and the largest first.
std::vector<std::vector<int>> blocked_services(const Data& data, const Design& design) {
  std::vector<std::vector<int>> by_menu(data.menus.size());
  for (int index = 0; index < std::ssize(design); ++index) {
    const Service& service = data.services[index];
    if (design[index].routes.empty() && !service.is_cut_off())
      by_menu[service.menu].push_back(index);
  }
  std::erase(by_menu, std::vector<int>());
  std::ranges::stable_sort(by_menu, std::greater(), [&](const std::vector<int>& alike) {
    return data.services[alike.front()].blocking_cost;
  });
  return by_menu;
}

}  // namespace

void fit_first(const Data& data, Incumbent& best, optim::Monitor& monitor) {
  FirstFit fit(data, Design(data.services.size()), {}, monitor);
  std::vector<int> services(data.services.size());
  std::iota(services.begin(), services.end(), 0);
  monitor.until_expired([&] {
    Router router(data, Metric::length, monitor);
    route_in_batches(
        router, fit.design, services, 1, [] {},
        [&](int index, const std::vector<Arcs>& routes) {
          best.trials[index] = fit.serve(index, routes);
        });
  });
  best.offer(fit.design);
  monitor.keep_time();
}

void fill_in(const Data& data, const std::vector<double>& prices, double until, Incumbent& best,
             optim::Monitor& monitor) {
  std::vector<std::vector<int>> blocked = blocked_services(data, best.design());
  if (blocked.empty() || data.arcs() == 0) return;
  FirstFit fit(data, best.design(), prices, monitor);
  monitor.until_expired([&] {
    Router router(data, Metric::length, monitor);
    for (int pass = 0; pass < passes_to_fill; ++pass) {
      for (const std::vector<int>& alike : blocked) {
        if (!monitor.repeatable() && monitor.spent() >= until) return;
        const std::vector<Mix>& menu = data.menus[data.services[alike.front()].menu];
        route_in_batches(
            router, fit.design, alike, attempts_to_fill,
            [&] { router.set_slot_prices(fit.crowded_lengths(menu)); },
            [&](int index, const std::vector<Arcs>& routes) { fit.squeeze_in(index, routes); });
      }
      const auto before = std::exchange(blocked, blocked_services(data, fit.design));
      if (blocked == before) return;
    }
  });
  best.offer(fit.design);
  monitor.keep_time();
}

}  // namespace lambdaplan::flexgrid
