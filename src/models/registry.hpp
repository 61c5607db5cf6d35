// The one list of the models.
#pragma once

#include <span>

#include "models/model.hpp"

namespace lambdaplan {

namespace checks {
struct Audit;
}

/// The checker lives apart from the model, so that it can use no solver code.
struct RegisteredModel : Model {
  /// Returns the objective that the plan's decisions give.
  double (*check)(checks::Audit& audit);
  bool maximises;
};

std::span<const RegisteredModel> all_models();

/// Throws InputError if there is none.
const RegisteredModel& model_named(std::string_view name);

// Each is in its folder's model.cpp.
Model groom_model();
Model rwa_model();
Model topology_model();
Model multiperiod_model();
Model flexgrid_model();
Model provision_model();
Model spare_model();
Model simulate_model();
Model wireless_model();

}  // namespace lambdaplan
