// Prices for the linking rows that prove a good bound at once where traffic is thin.
//
// At prices of 0 every commodity buys a sliver of a lightpath of its own, and column generation
// takes many dear rounds to learn that most must change lightpath. One number settles most of that:
// a thin commodity pays a premium on its direct chain, until it might as well take two lightpaths
// or has paid for a set share of this one. That share of the capacity is then free for all.
#pragma once

#include "groom/guide.hpp"
#include "linked/master.hpp"

namespace lambdaplan::groom {

/// Gives a new master those premiums, at the share that promises the best bound. Any prices are
/// valid, since it is still pricing that proves the bound. `guide` is at the master's prices.
void charge_premiums(linked::Master& master, const Guide& guide);

}  // namespace lambdaplan::groom
