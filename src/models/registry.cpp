#include "models/registry.hpp"

#include <algorithm>

#include "base/text.hpp"
#include "schema/validate.hpp"
#include "verify/audit.hpp"

namespace lambdaplan {

std::span<const RegisteredModel> all_models() {
  static const std::vector<RegisteredModel> models{
      {groom_model(), checks::check_groom, true},
      {rwa_model(), checks::check_rwa, false},
      {topology_model(), checks::check_topology, false},
      {multiperiod_model(), checks::check_multiperiod, false},
      {flexgrid_model(), checks::check_flexgrid, false},
      {provision_model(), checks::check_provision, true},
      {spare_model(), checks::check_spare, false},
      {simulate_model(), checks::check_simulate, false},
      {wireless_model(), checks::check_wireless, true}};
  return models;
}

const RegisteredModel& model_named(std::string_view name) {
  const auto found = std::ranges::find(all_models(), name, &Model::name);
  if (found == all_models().end()) {
    refuse("unknown model {}; the models are {}", quote(name),
           first_few(model_names(), all_models().size()));
  }
  return *found;
}

std::vector<std::string> model_names() {
  std::vector<std::string> names;
  for (const Model& model : all_models()) names.emplace_back(model.name());
  return names;
}

std::vector<const Schema*> all_schemas() {
  std::vector<const Schema*> schemas;
  for (const Model& model : all_models()) schemas.push_back(model.schema);
  return schemas;
}

}  // namespace lambdaplan
