// Makes provision instances, with the parameter ranges of Elwalid, Mitra and Wang's case studies.
#pragma once

#include <cstdint>
#include <string>

#include "lambdaplan/instance.hpp"

namespace lambdaplan {

struct ClientShape {
  int networks;
  int routers;
  int gateways;
  std::string utility;
  std::uint64_t seed;
};

/// Makes a core of the topology, and hangs data networks on its gateways. Throws InputError.
Instance with_client_networks(Instance core, const ClientShape& shape);

}  // namespace lambdaplan
