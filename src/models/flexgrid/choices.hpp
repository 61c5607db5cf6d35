// What flexgrid chooses where an instance leaves it open. Every function throws InputError.
#pragma once

#include "lambdaplan/error.hpp"
#include "lambdaplan/instance.hpp"
#include "models/flexgrid/data.hpp"

namespace lambdaplan::flexgrid {

/// Puts the values in Gbit/s. For a file from elsewhere that has no unit, it may choose a `scale`.
void settle_traffic_unit(Instance& instance, Notes& notes);

/// Fills in what the instance leaves open: the modes, each link's `snr_db` where a mode needs it,
/// and for a file from elsewhere `carry_first`.
void choose_settings(Instance& instance, bool is_from_elsewhere, Notes& notes);

/// Settles `carry_first`. A `blocking_cost` in the section turns it off, unless that was computed.
void choose_priorities(Instance& instance, bool is_from_elsewhere, Notes& notes);

/// Computes a `blocking_cost` for the services that come first, at which carrying always pays.
void price_priorities(Data& data, Notes& notes);

}  // namespace lambdaplan::flexgrid
