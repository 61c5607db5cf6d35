// A reader knows one format's syntax, and leaves what it means to the shared rules. All throw
// InputError.
#pragma once

#include <optional>
#include <string_view>

#include "io/rules/reading.hpp"
#include "io/syntax/workbook.hpp"
#include "io/syntax/xml.hpp"
#include "schema/record.hpp"

namespace lambdaplan::io {

/// As NetworkX, TopoHub, D3 and Flex Net Sim write it.
bool is_node_link(const Record& document);
Draft read_node_link(const Record& document, Reading& reading);

/// Of meshviewer or NetJSON.
bool is_mesh_map(const Record& document);
Draft read_mesh_map(const Record& document, Reading& reading);

bool is_geojson(const Record& document);
Draft read_geojson(const Record& document, Reading& reading);

/// The Open Fibre Data Standard.
bool is_ofds(const Record& document);
Draft read_ofds(const Record& document, Reading& reading);

/// GNPy's YANG dialect wraps a document in one key.
Record without_yang_wrapper(const Record& document);
bool is_gnpy_topology(const Record& document);
Draft read_gnpy_topology(const Record& document, Reading& reading);
bool is_gnpy_services(const Record& document);
void take_gnpy_services(const Record& document, Instance& instance, Reading& reading);
void note_one_way_requests(Reading& reading);

Draft read_graphml(const XmlDocument& document, Reading& reading);
Draft read_gexf(const XmlDocument& document, Reading& reading);
Draft read_kml(const XmlDocument& document, Reading& reading);

bool is_sndlib_xml(const XmlDocument& document);
Draft read_sndlib_xml(const XmlDocument& document, Reading& reading);

/// Designs and traffic files, with or without a version.
bool is_net2plan(const XmlDocument& document);
Draft read_net2plan(const XmlDocument& document, Reading& reading);

bool is_sndlib_text(std::string_view text);
Draft read_sndlib_text(std::string_view text, Reading& reading);

bool is_gml(std::string_view text);
Draft read_gml(std::string_view text, Reading& reading);

/// The .net files of the RWA benchmarks: "nodes arcs", then "tail head" for each arc.
bool is_rwa_network(std::string_view text);
Draft read_rwa_network(std::string_view text);
/// Their .trf files: a count, then the positions of each lightpath's ends in `order`.
bool is_rwa_traffic(std::string_view text);
std::vector<Demand> read_rwa_traffic(std::string_view text, const std::vector<int>& order);

/// Two ends and perhaps a length on each line, with no header. Empty if the text is none.
std::optional<Draft> read_edge_list(std::string_view text, Reading& reading);

/// The files of pyNTM and REPETITA, which are tables under titles. Empty if the text is neither.
std::optional<Draft> read_titled_tables(std::string_view text, Reading& reading);
/// False if the text is no file of REPETITA's demands.
bool take_repetita_demands(std::string_view text, Draft& network, Reading& reading);

Draft read_workbook(const std::vector<Sheet>& sheets, Reading& reading);
Draft read_workbook_nodes(const std::vector<Sheet>& sheets, Reading& reading);
void take_workbook_demands(const std::vector<Sheet>& sheets, Draft& network, Reading& reading);

}  // namespace lambdaplan::io
