#include "models/flexgrid/first_fit.hpp"

#include "models/flexgrid/assignment.hpp"
#include "models/flexgrid/router.hpp"

namespace lambdaplan::flexgrid {
namespace {

class FirstFit {
 public:
  explicit FirstFit(const Data& data)
      : data_(data), spectrum_(data.fibres, data.slots()), no_prices_(data.bands.size()) {}

  /// A blocked one, unless all its lightpaths fit and it is worth carrying. If the cheapest modes
  /// find no slots, those of each tuning range are tried.
  Candidate serve(const Service& service, const std::vector<Arcs>& routes) {
    Candidate candidate = serve_in(service.modes, service, routes);
    for (const ModeSet modes : data_.tunings) {
      if (candidate.routes.empty() && (service.modes & ~modes) != 0)
        candidate = serve_in(modes, service, routes);
    }
    return candidate;
  }

 private:
  Candidate serve_in(ModeSet modes, const Service& service, const std::vector<Arcs>& routes) {
    Candidate candidate;
    for (const Arcs& route : routes) {
      std::optional<EquippedRoute> equipped =
          equip(data_, service, route, no_prices_, {.modes = modes});
      if (!equipped) return {};
      candidate.routes.push_back(std::move(*equipped));
    }
    const int laid_before = laid_;
    if (candidate.cost(service) < service.blocking_cost && lay(candidate)) return candidate;
    while (laid_ > laid_before) spectrum_.lift(--laid_);
    return {};
  }

  bool lay(Candidate& candidate) {
    for (const EquippedRoute& route : candidate.routes) {
      for (const Segment& segment : route.segments) {
        for (const int mode : segment.modes) {
          const std::optional<OpticalPath> path = lowest_free(segment, data_.modes[mode]);
          if (!path) return false;
          spectrum_.lay(laid_++, *path, 0);
          candidate.slots.push_back(path->wavelength);
        }
      }
    }
    return true;
  }

  [[nodiscard]] std::optional<OpticalPath> lowest_free(const Segment& segment,
                                                       const Mode& mode) const {
    for (int first = mode.first_slot; first <= mode.last_start(); ++first) {
      if (auto path = free_path(data_, spectrum_, segment, first, mode.slots)) return path;
    }
    return std::nullopt;
  }

  const Data& data_;
  Spectrum spectrum_;
  std::vector<double> no_prices_;
  int laid_ = 0;
};

}  // namespace

Design fit_first(const Data& data, optim::Monitor& monitor) {
  Router router(data, Metric::length, monitor);
  std::vector<RouteRequest> requests(data.services.size());
  for (int service = 0; service < std::ssize(requests); ++service)
    requests[service].service = service;
  std::vector<std::vector<Arcs>> routes = router.search_all_routes(requests, 1);
  FirstFit fit(data);
  Design design(data.services.size());
  for (int service = 0; service < std::ssize(design) && !monitor.expired(); ++service) {
    if (Tolls tolls = router.keeping_diverse(design, service); !tolls.empty())
      routes[service] = router.search_all_routes({{service, std::move(tolls)}}, 1).front();
    if (!routes[service].empty() && is_diverse(data, design, service, routes[service].front()))
      design[service] = fit.serve(data.services[service], routes[service]);
  }
  return design;
}

}  // namespace lambdaplan::flexgrid
