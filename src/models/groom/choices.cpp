#include "models/groom/choices.hpp"

#include "base/text.hpp"
#include "models/choices.hpp"
#include "schema/models/groom.hpp"

namespace lambdaplan::groom {

void choose_settings(Instance& instance, Notes& notes) {
  const TrafficProfile traffic = profile_traffic(instance);
  Chooser chooser(instance, key::groom, notes);
  const double capacity = chooser.choose_capacity_and_wavelengths(traffic, Rejection::allowed);
  chooser.choose_rates(capacity);
  // A lightpath pays for itself at about a quarter full, and no route costs more than it earns.
  const double revenue = key::revenue.number(key::groom.section(instance));
  for (const Setting* const port : {&key::transmitter_cost, &key::receiver_cost}) {
    chooser.choose(*port, rounded(0.05 * capacity * revenue), "5% of what a full lightpath earns");
  }
  chooser.choose(key::channel_cost, round_down(0.05 * capacity * revenue / traffic.mean_hops),
                 "at most another 5% over a route of mean length");
  chooser.choose(key::grooming_cost, rounded(0.05 * revenue),
                 "5% of the revenue for each lightpath ridden");
  chooser.note_unlimited({&key::transmitters, &key::receivers, &key::max_parallel, &key::reach_km});
}

}  // namespace lambdaplan::groom
