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
  const double share = 0.05 * capacity * revenue;
  chooser.choose({{&key::transmitter_cost, rounded(share)},
                  {&key::receiver_cost, rounded(share)},
                  {&key::channel_cost, round_down(share / traffic.mean_hops)},
                  {&key::grooming_cost, rounded(0.05 * revenue)}},
                 "each up to 5% of what a full lightpath earns");
  chooser.note_unlimited({&key::transmitters, &key::receivers, &key::max_parallel, &key::reach_km});
}

}  // namespace lambdaplan::groom
