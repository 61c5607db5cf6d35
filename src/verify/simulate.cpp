// A measurement has no constraints, but its figures must agree with one another.
#include <cmath>

#include "verify/audit.hpp"

namespace lambdaplan::checks {
namespace {

double check_share(Audit& audit, const Record& record, std::string_view key, double blocked,
                   double offered) {
  const double share = offered > 0 ? blocked / offered : 0;
  if (share > 1 || std::abs(record.amount(key) - share) > 1e-9 * share) {
    audit.report("{} states a {} of {}, but its counts give {}",
                 record.place().empty() ? "the result" : record.place(), key, record.amount(key),
                 share);
  }
  return share;
}

}  // namespace

double check_simulate(Audit& audit) {
  const Record& result = audit.decisions;
  double offered = 0;
  double blocked = 0;
  double offered_bandwidth = 0;
  double blocked_bandwidth = 0;
  for (const Record& flows : result.records("classes")) {
    check_share(audit, flows, "blocking", flows.amount("blocked"), flows.amount("offered"));
    offered += flows.amount("offered");
    blocked += flows.amount("blocked");
    offered_bandwidth += flows.amount("value") * flows.amount("offered");
    blocked_bandwidth += flows.amount("value") * flows.amount("blocked");
  }
  if (offered > 0) {
    check_share(audit, result, "blocking", blocked, offered);
    check_share(audit, result, "bandwidth_blocking", blocked_bandwidth, offered_bandwidth);
  }
  return check_share(audit, result, "blocking", result.amount("blocked"), result.amount("offered"));
}

}  // namespace lambdaplan::checks
