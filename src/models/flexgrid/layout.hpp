// A design with its spectrum, to which services are added in the lowest free slots.
#pragma once

#include "models/flexgrid/incumbent.hpp"
#include "optical/spectrum.hpp"

namespace lambdaplan::flexgrid {

/// A service stays blocked, unless all its lightpaths fit and it is worth carrying.
class Layout {
 public:
  /// The prices are by band, and add to the cost by which modes and regenerators are chosen.
  Layout(const Data& data, Design start, std::vector<double> prices, const optim::Monitor& monitor);

  /// With the cheapest regenerators and modes, or if those find no slots, with the cheapest modes
  /// of each tuning range.
  Trial serve(int index, const std::vector<Arcs>& routes);
  /// With the cheapest regenerators and modes that find slots.
  void squeeze_in(int index, const std::vector<Arcs>& routes);

  /// By arc: its length, which grows as it fills. It is far more where no mix of the menu has room.
  [[nodiscard]] std::vector<double> crowded_lengths(const std::vector<Mix>& menu) const;

  Design design;

 private:
  Trial serve_as(const Equipping& how, int index, const std::vector<Arcs>& routes);
  bool lay(const Segment& segment, std::vector<int>& slots);
  void lift_down_to(int lightpaths);

  const Data& data_;
  const optim::Monitor& monitor_;
  std::vector<double> prices_;
  Spectrum spectrum_;
  int laid_;
};

}  // namespace lambdaplan::flexgrid
