// The fields that only flexgrid reads, where the shared rules join or turn what has them.
#pragma once

#include "io/rules/reading.hpp"

namespace lambdaplan::io {

/// They have no say in whether two entries are the directions of one link.
Fields without_optical_fields(Fields link);

/// The link gets the risks of both, and the worse of their other values, their status included.
void join_directions(Link& kept, const Link& opposite);
/// The same for two links in a row, whose noise adds up.
void join_in_series(Link& kept, const Link& next);

/// For demands from another tool's file. An instance with an `origin` says as much already.
void mark_one_way(Instance& instance, Reading& reading);

/// A demand may call the nodes of its `via` what it may call its ends.
void settle_via(Instance& instance);

}  // namespace lambdaplan::io
