#include "io/formats.hpp"

#include "base/text.hpp"
#include "io/connection_table.hpp"
#include "io/gml.hpp"
#include "io/gnpy.hpp"
#include "io/graphml.hpp"
#include "io/json.hpp"
#include "io/merge.hpp"
#include "io/native.hpp"
#include "io/net2plan.hpp"
#include "io/node_link.hpp"
#include "io/node_table.hpp"
#include "io/rwa_text.hpp"
#include "io/sndlib_text.hpp"
#include "io/sndlib_xml.hpp"
#include "io/traffic_matrix.hpp"
#include "schema/validate.hpp"

namespace lambdaplan::io {
namespace {

SavedPlan plan_in(const Record& document) {
  SavedPlan plan = plan_from(document);
  if (plan.instance) at_place("instance", [&] { validate(*plan.instance); });
  return plan;
}

Instance instance_in(const Record& document, Notes& notes, const PlanConverter& converter = {}) {
  if (is_node_link(document)) return read_node_link(document, notes);
  if (is_gnpy_topology(document)) return read_gnpy_topology(document, notes);
  if (is_gnpy_services(document)) {
    refuse("these are GNPy's requests: give the topology first, and this file with `demands`");
  }
  if (!document.has("model")) return instance_from(document);
  if (converter.convert != nullptr && document.text("model") == converter.model) {
    return converter.convert(plan_in(document), notes);
  }
  notes.remarks.emplace_back("this is a plan; the instance that it holds is used");
  return instance_from(document.record("instance"));
}

Instance instance_in(const XmlDocument& document, Notes& notes) {
  if (is_sndlib_xml(document)) return read_sndlib_xml(document, notes);
  if (is_graphml(document)) return read_graphml(document, notes);
  if (is_net2plan(document)) return read_net2plan(document, notes);
  document.fail(document.root(), "unknown XML format; expected SNDlib, GraphML or Net2Plan");
}

/// The formats that can hold demands together with their nodes, but for JSON.
std::optional<Instance> network_with_traffic(std::string_view text, Notes& notes) {
  if (is_xml(text)) return instance_in(XmlDocument(text), notes);
  if (is_sndlib_text(text)) return read_sndlib_text(text, notes);
  return std::nullopt;
}

void take_json_demands(const Record& document, Instance& instance, Notes& notes) {
  if (document.has("nodes") || document.has("instance")) {
    return adopt_demands(instance_in(document, notes), instance, notes);
  }
  const IdIndex nodes = by_any_name(instance);
  instance.demands = is_gnpy_services(document) ? read_gnpy_services(document, nodes, notes)
                                                : connections_from(document, "demands", nodes);
}

}  // namespace

bool is_json(std::string_view text) {
  const char first = text[text.find_first_not_of(" \t\n")];
  return first == '{' || first == '[' || first == '/';
}

Instance instance_in(std::string_view text, Notes& notes, const PlanConverter& converter) {
  if (is_json(text)) return instance_in(Record(parse_json(text), ""), notes, converter);
  if (std::optional<Instance> network = network_with_traffic(text, notes)) {
    return std::move(*network);
  }
  if (is_gml(text)) return read_gml(text, notes);
  if (std::optional<Instance> links = read_link_table(text, notes)) return std::move(*links);
  if (std::optional<Instance> nodes = read_node_table(text, notes)) return std::move(*nodes);
  if (is_rwa_network(text)) return read_rwa_network(text, notes);
  if (is_rwa_traffic(text)) {
    refuse("this is a .trf file of requests: give the network first, and this file with `demands`");
  }
  refuse(
      "unknown format; expected JSON, GML, GraphML, SNDlib, Net2Plan, a .net file, or a CSV whose "
      "header has \"source\" and \"target\" "
      "for links or positions for nodes. A traffic matrix goes with `demands`");
}

SavedPlan plan_in(std::string_view text) {
  if (!is_json(text)) refuse("this is not a plan, which is a JSON file");
  return plan_in(Record(parse_json(text), ""));
}

void take_demands(std::string_view text, Instance& instance, Notes& notes) {
  if (is_json(text)) return take_json_demands(Record(parse_json(text), ""), instance, notes);
  if (std::optional<Instance> donor = network_with_traffic(text, notes)) {
    return adopt_demands(std::move(*donor), instance, notes);
  }
  NodeFinder nodes(instance);
  std::optional<std::vector<Demand>> demands = read_demand_table(text, nodes, notes);
  if (!demands && is_rwa_traffic(text)) {
    instance.demands = read_rwa_traffic(text, instance);
    return;
  }
  if (!demands) demands = read_traffic_matrix(text, nodes, notes);
  if (!demands) {
    refuse(
        "unknown format for demands; expected JSON, SNDlib, Net2Plan, a .trf file, a CSV whose "
        "header has \"source\", \"target\" and \"value\", "
        "or a matrix whose labels are nodes of the network, such as {}",
        quote(instance.nodes.front().id));
  }
  nodes.warn_of_doubts(notes);
  instance.demands = std::move(*demands);
  if (instance.origin.empty() && instance.settings.empty()) instance.origin = "csv";
}

void take_nodes(std::string_view text, Instance& instance, Notes& notes) {
  std::optional<Instance> table =
      is_json(text) || is_xml(text) || is_gml(text) || is_sndlib_text(text)
          ? std::nullopt
          : read_node_fields(text, notes);
  adopt_nodes(table ? table->nodes : instance_in(text, notes).nodes, instance, notes);
}

}  // namespace lambdaplan::io
