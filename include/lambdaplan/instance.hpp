// A network, its traffic and its settings, as docs/formats.md describes them.
#pragma once

#include <functional>
#include <map>
#include <string>
#include <vector>

#include "lambdaplan/value.hpp"

namespace lambdaplan {

struct Node {
  std::string id;
  Fields fields;

  bool operator==(const Node&) const = default;
};

/// A link or a demand. Its ends are indices into `Instance::nodes`.
struct Connection {
  std::string id;
  int source = 0;
  int target = 0;
  Fields fields;

  bool operator==(const Connection&) const = default;
};

using Link = Connection;
using Demand = Connection;

struct Instance {
  std::string name;
  /// Each link is one-way, not a pair of opposite fibres.
  bool directed = false;
  /// The third-party format or the generator that the traffic came from. While it is not empty, a
  /// model chooses the settings that are missing.
  std::string origin;
  std::vector<Node> nodes;
  std::vector<Link> links;
  std::vector<Demand> demands;
  /// By model name.
  std::map<std::string, Fields, std::less<>> settings;
  /// Top-level keys that this release does not know.
  Fields extras;
  /// How many Gbit/s a `value` of 1 is, or 0 if the traffic's file does not say.
  double unit_gbps = 0;

  bool operator==(const Instance&) const = default;
};

}  // namespace lambdaplan
