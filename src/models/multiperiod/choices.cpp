#include "models/multiperiod/choices.hpp"
#include <algorithm>
#include "models/choices.hpp"
#include "schema/demands.hpp"
#include "schema/models/multiperiod.hpp"

namespace lambdaplan::multiperiod {

void choose_settings(Instance& instance, Notes& notes) {
  Chooser chooser(instance, key::multiperiod, notes);
  const Fields& section = key::multiperiod.section(instance);
  const double max_load = key::max_load.number(section);
  TrafficProfile traffic = profile_traffic(instance);
  traffic.busiest_fibre /= max_load;
  double largest = 0;
  for (const Demand& demand : instance.demands) {
    largest = std::max(largest, peak_volume(demand) / max_load);
  }
  chooser.choose_capacity_and_wavelengths(traffic, Rejection::barred,
                                          key::split.truth(section) ? 0 : largest);
  chooser.note_unlimited(
      {&key::transmitters, &key::receivers, &key::router_capacity, &key::switch_size});
}

}  // namespace lambdaplan::multiperiod
