#include "report/optical_layer.hpp"

namespace lambdaplan::report {

Digest digest_rwa(const Reading& reading) {
  const std::vector<Record> lightpaths = reading.records("lightpaths");
  Digest digest{"Wavelengths", {{"lightpaths", lightpaths.size()}}};
  digest.tables = {lightpath_table(lightpaths, {"wavelength"})};
  OpticalLayer layer(reading, reading.plan.objective.value_or(0));
  layer.add(lightpaths);
  layer.describe(digest);
  return digest;
}

}  // namespace lambdaplan::report
