#include "models/optical_content.hpp"

namespace lambdaplan::report {

Content rwa_content(const PlanReader& reader) {
  const std::vector<Record> lightpaths = reader.records("lightpaths");
  Content content{"Wavelengths", {{"lightpaths", lightpaths.size()}}};
  content.tables = {lightpath_table(lightpaths, {"wavelength"})};
  OpticalContent layer(reader, reader.plan.objective.value_or(0));
  layer.add(lightpaths);
  layer.describe(content);
  return content;
}

}  // namespace lambdaplan::report
