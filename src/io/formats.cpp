#include "io/formats.hpp"

#include <algorithm>

#include "io/native.hpp"
#include "io/readers/readers.hpp"
#include "io/readers/tables.hpp"
#include "io/rules/merge.hpp"
#include "io/syntax/encoding.hpp"
#include "io/syntax/json.hpp"
#include "io/syntax/tokens.hpp"
#include "schema/validate.hpp"

namespace lambdaplan::io {
namespace {

SavedPlan plan_in(const Record& document) {
  SavedPlan plan = plan_from(document);
  if (plan.instance) at_place("instance", [&] { validate(*plan.instance); });
  return plan;
}

/// A KMZ file is an archive whose first KML file is the map.
std::string map_in(Archive& archive) {
  const auto map = std::ranges::find_if(
      archive.names(), [](const std::string& name) { return lower_case(name).ends_with(".kml"); });
  if (map != archive.names().end()) return archive.unpack(*map);
  if (archive.has("content.xml") || archive.has("xl/workbook.bin"))
    refuse("this kind of spreadsheet is not read; save it as .xlsx or CSV");
  refuse("this archive is no .xlsx or .kmz file; unpack it, and give one of {}",
         quoted_few(archive.names()));
}

std::optional<Draft> other_tools_json(const Record& document, Reading& reading) {
  if (is_mesh_map(document)) return read_mesh_map(document, reading);
  if (is_ofds(document)) return read_ofds(document, reading);
  if (is_node_link(document)) return read_node_link(document, reading);
  if (is_geojson(document)) return read_geojson(document, reading);
  const Record gnpy = without_yang_wrapper(document);
  if (is_gnpy_topology(gnpy)) return read_gnpy_topology(gnpy, reading);
  if (is_gnpy_services(gnpy)) {
    refuse("these are GNPy's requests: give the topology first, and this file with `demands`");
  }
  return std::nullopt;
}

Instance own_json(const Record& document, Reading& reading, const PlanConverter& converter) {
  if (!document.has("nodes") && !document.has("model") && document.has("demands")) {
    refuse("this file has only demands: give the network first, and this file with `demands`");
  }
  if (!document.has("nodes") && !document.has("model")) {
    refuse(
        R"("nodes" is missing, and this is no GeoJSON, OFDS or GNPy topology; save the graph as node-link JSON, GraphML or CSV)");
  }
  if (!document.has("model")) return instance_from(document);
  if (converter.convert != nullptr && document.text("model") == converter.model) {
    return converter.convert(plan_in(document), reading.notes);
  }
  reading.note("this is a plan; the instance that it holds is used");
  return instance_from(document.record("instance"));
}

/// Other tools may have NaN where no model looks. Our own format may not.
class JsonFile {
 public:
  explicit JsonFile(std::string_view text)
      : text_(text), quoted_(with_nan_quoted(text)), root_(parse_json(quoted_ ? *quoted_ : text)) {}

  [[nodiscard]] Record document() const { return {root_, ""}; }
  [[nodiscard]] Record strict_document() const {
    if (quoted_) parse_json(text_);
    return document();
  }

  Draft network(Reading& reading, const PlanConverter& converter = {}) const {
    if (std::optional<Draft> draft = other_tools_json(document(), reading))
      return std::move(*draft);
    return {.instance = own_json(strict_document(), reading, converter),
            .listing = Listing::native};
  }

 private:
  std::string_view text_;
  std::optional<std::string> quoted_;
  Value root_;
};

Draft network_in(const XmlDocument& document, Reading& reading) {
  const auto is = [&](std::string_view name) {
    return XmlDocument::is_named(document.root(), name);
  };
  if (is_sndlib_xml(document)) return read_sndlib_xml(document, reading);
  if (is_net2plan(document)) return read_net2plan(document, reading);
  if (is("graphml")) return read_graphml(document, reading);
  if (is("gexf")) return read_gexf(document, reading);
  if (is("kml") || is("Document") || is("Folder")) return read_kml(document, reading);
  document.fail(document.root(),
                is("Workbook") || is("html") || is("table")
                    ? "this kind of spreadsheet is not read; save it as .xlsx or CSV"
                    : "unknown XML format; expected SNDlib, GraphML, GEXF, KML or Net2Plan");
}

/// The formats that say what they are, but for JSON. Empty for any other text.
std::optional<Draft> marked_network(std::string_view text, Reading& reading) {
  if (is_xml(text)) return network_in(XmlDocument(text), reading);
  if (is_sndlib_text(text)) return read_sndlib_text(text, reading);
  if (is_gml(text)) return read_gml(text, reading);
  return read_titled_tables(text, reading);
}

std::string headings_found(std::string_view text) {
  const Cells header = likely_header(text);
  return header.empty() ? "" : fmt::format(". The headings here are {}", quoted_few(header, 12));
}

Draft unmarked_network(std::string_view text, Reading& reading) {
  if (std::optional<Draft> matrix = read_distance_matrix(text, reading)) return std::move(*matrix);
  if (std::optional<CsvTable> links = find_link_table(text)) {
    if (looks_like_demands(*links) && reading.text(hint::length).empty() &&
        reading.text(hint::links) == "auto") {
      refuse(
          "this looks like a table of demands: give the network first, and this file with "
          "`demands`. If these are links, give `links=paired`");
    }
    return links_in(std::move(*links), reading);
  }
  if (const auto nodes = find_node_table(text, Positions::required))
    return nodes_in(*nodes, Positions::required, reading);
  if (is_rwa_network(text)) return read_rwa_network(text);
  if (std::optional<Draft> edges = read_edge_list(text, reading)) return std::move(*edges);
  if (is_rwa_traffic(text)) {
    refuse("this is a .trf file of requests: give the network first, and this file with `demands`");
  }
  refuse(
      R"(unknown format. A table of links needs the headings "source" and "target", or "from" and "to", and one of nodes "id" with "lon" and "lat" or "x" and "y"{})",
      headings_found(text));
}

void take_json_demands(const JsonFile& file, Instance& instance, Reading& reading) {
  const Record document = without_yang_wrapper(file.document());
  if (is_gnpy_services(document)) return take_gnpy_services(document, instance, reading);
  if (document.has("nodes") || document.has("instance"))
    return adopt_demands(file.network(reading).instance, instance, reading);
  Mentions nodes;
  instance.demands = connections_from(
      file.strict_document(), "demands", [&](const Record& demand, std::string_view key) {
        return nodes.add(demand.id(key), [&] { return demand.place(); });
      });
  nodes.resolve(instance.demands, NodeFinder(instance), reading);
}

void take_table_of_demands(std::string_view text, Draft& network, Reading& reading) {
  const Instance& instance = network.instance;
  if (auto table = find_demand_table(text, NodeFinder(instance)))
    return take_demand_table(std::move(*table), network, reading);
  if (take_traffic_matrix(text, Labels::optional, network, reading)) return;
  refuse(
      R"(unknown format for demands. A table needs the headings "source", "target" and "value", and a matrix the network's nodes as its labels, such as {}{})",
      quote(instance.nodes.front().id), headings_found(text));
}

}  // namespace

Content content_in(std::string bytes, Notes& notes) {
  Content content;
  if (is_archive(bytes)) {
    Archive archive(bytes);
    if (is_xlsx(archive)) {
      content.sheets = read_xlsx(archive);
    } else {
      content.text = decode_text(map_in(archive), notes);
    }
  } else if (is_xls(bytes)) {
    content.sheets = read_xls(bytes, notes);
  } else {
    content.text = decode_text(std::move(bytes), notes);
  }
  if (content.sheets.empty() && content.text.find_first_not_of(" \t\n") == std::string::npos)
    refuse("the file is empty");
  return content;
}

bool is_json(std::string_view text) {
  const std::size_t first = text.find_first_not_of(" \t\n");
  return first != std::string_view::npos &&
         (text[first] == '{' || text[first] == '[' || text[first] == '/');
}

Draft network_in(const Content& content, Reading& reading, const PlanConverter& converter) {
  if (!content.sheets.empty()) return read_workbook(content.sheets, reading);
  if (is_json(content.text)) return JsonFile(content.text).network(reading, converter);
  std::optional<Draft> marked = marked_network(content.text, reading);
  return marked ? std::move(*marked) : unmarked_network(content.text, reading);
}

Draft nodes_in(const Content& content, Reading& reading) {
  if (!content.sheets.empty()) return read_workbook_nodes(content.sheets, reading);
  if (is_json(content.text)) return JsonFile(content.text).network(reading);
  if (std::optional<Draft> marked = marked_network(content.text, reading))
    return std::move(*marked);
  const std::optional<CsvTable> table = find_node_table(content.text, Positions::optional);
  return table ? nodes_in(*table, Positions::optional, reading)
               : unmarked_network(content.text, reading);
}

void take_demands(const Content& content, Draft& network, Reading& reading) {
  Instance& instance = network.instance;
  const std::string& text = content.text;
  instance.unit_gbps = 0;
  if (is_json(text)) return take_json_demands(JsonFile(text), instance, reading);
  if (!content.sheets.empty()) {
    take_workbook_demands(content.sheets, network, reading);
  } else if (!take_repetita_demands(text, network, reading)) {
    if (std::optional<Draft> donor = marked_network(text, reading))
      return adopt_demands(std::move(donor->instance), instance, reading);
    if (is_rwa_traffic(text) && !find_demand_table(text, NodeFinder(instance))) {
      instance.demands = read_rwa_traffic(text, counting_order(network, reading));
      return;
    }
    take_table_of_demands(text, network, reading);
  }
  if (instance.origin.empty() && instance.settings.empty()) instance.origin = "csv";
}

SavedPlan plan_in(std::string_view text) {
  if (!is_json(text)) refuse("this is not a plan, which is a JSON file");
  return plan_in(Record(parse_json(text), ""));
}

}  // namespace lambdaplan::io
