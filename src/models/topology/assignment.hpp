#pragma once

#include "carriage/model.hpp"
#include "lambdaplan/topology.hpp"

namespace lambdaplan::topology {

/// Gives each lightpath a wavelength on each link, with few converters.
void assign_wavelengths(const carriage::Model& model, const std::vector<Arcs>& routes, Plan& plan);

Utilisation utilisation_of(const carriage::Model& model, const std::vector<Arcs>& routes);

}  // namespace lambdaplan::topology
