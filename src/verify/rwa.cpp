#include "schema/models/rwa.hpp"

#include <algorithm>
#include <map>

#include "verify/certificate.hpp"
#include "verify/lightpaths.hpp"

namespace lambdaplan::checks {

double check_rwa(Audit& audit) {
  const std::vector<Lightpath> lightpaths = check_lightpaths(audit);
  check_wavelengths_and_reach(audit, lightpaths, key::most_wavelengths);

  struct Tally {
    double asked = 0;
    double lit = 0;
  };
  std::map<std::pair<int, int>, Tally> pairs;
  for (const Demand& demand : audit.instance.demands) {
    pairs[{demand.source, demand.target}].asked +=
        key::value.number(demand.fields) * key::count.number(demand.fields);
  }
  int wavelengths = 0;
  for (const Lightpath& lightpath : lightpaths) {
    ++pairs[{lightpath.source, lightpath.target}].lit;
    wavelengths = std::max(wavelengths, lightpath.wavelength + 1);
  }
  for (const auto& [ends, tally] : pairs) {
    if (tally.lit != tally.asked) {
      audit.report("the demands from {} to {} ask for {} lightpaths, but the plan has {}",
                   audit.node(ends.first), audit.node(ends.second), tally.asked, tally.lit);
    }
  }
  check_certificate(audit, false, [&](const Record& certificate) {
    return congestion_bound(audit, certificate);
  });
  return wavelengths;
}

}  // namespace lambdaplan::checks
