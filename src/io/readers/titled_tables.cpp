// The files of pyNTM and REPETITA: tables of links, nodes and demands, each under a title.
#include <algorithm>

#include "io/readers/readers.hpp"
#include "io/readers/tables.hpp"
#include "io/rules/headings.hpp"
#include "io/rules/merge.hpp"
#include "io/syntax/tokens.hpp"
#include "schema/models/common.hpp"

namespace lambdaplan::io {
namespace {

/// The lines below the one that starts with `title`, up to the next title, with their line numbers
/// kept. Empty if there is no such line.
std::string under_title(std::string_view text, std::string_view title) {
  constexpr auto titles =
      std::to_array<std::string_view>({"INTERFACES_TABLE", "NODES_TABLE", "DEMANDS_TABLE",
                                       "RSVP_LSP_TABLE", "NODES", "EDGES", "DEMANDS"});
  constexpr std::size_t longest_title = 40;
  std::string part;
  bool is_inside = false;
  bool is_found = false;
  while (!text.empty() && (is_inside || !is_found)) {
    const std::string_view line = text.substr(0, text.find('\n'));
    text.remove_prefix(std::min(text.size(), line.size() + 1));
    const std::vector<std::string_view> words = split_at(line.substr(0, longest_title), " \t,;\"");
    const auto is_first = [&](std::string_view each) {
      return equal_ignoring_case(each, words.front());
    };
    const bool is_title =
        !words.empty() && words.size() <= 2 && std::ranges::any_of(titles, is_first);
    if (is_title) is_inside = is_first(title);
    is_found = is_found || is_inside;
    part.append(is_inside && !is_title ? line : "").append("\n");
  }
  return is_found ? part : "";
}

void rename_columns(CsvTable& table, std::initializer_list<std::array<std::string_view, 2>> names) {
  for (const auto& [from, to] : names) {
    if (const auto column = find_heading(table.header, {from})) table.header[*column] = to;
  }
}

CsvTable required(std::optional<CsvTable> table, std::string_view title) {
  if (!table) refuse("there is no table with a header under {}; is the file truncated?", title);
  return std::move(*table);
}

Draft read_pyntm(std::string_view text, Reading& reading) {
  CsvTable links =
      required(find_link_table(under_title(text, "INTERFACES_TABLE")), "INTERFACES_TABLE");
  rename_columns(links, {{"name", "interface"}, {"capacity", key::installed.name}});
  Draft network = links_in(std::move(links), reading);
  if (auto nodes = find_node_table(under_title(text, "NODES_TABLE"), Positions::optional);
      nodes && !nodes->rows.empty()) {
    rename_columns(*nodes, {{"lon", "x"}, {"lat", "y"}});
    adopt_nodes(nodes_in(*nodes, Positions::optional, reading), network, reading);
  }
  if (const auto demands =
          find_demand_table(under_title(text, "DEMANDS_TABLE"), NodeFinder(network.instance))) {
    take_demand_table(*demands, network, reading);
  }
  if (!under_title(text, "RSVP_LSP_TABLE").empty()) reading.leave_out("RSVP_LSP_TABLE");
  network.instance.origin = "pyntm";
  network.frame = Frame::unknown;
  return network;
}

bool starts_with_count(std::string_view text, std::string_view title) {
  Tokens tokens(text);
  return tokens.accept(title) && tokens.line_goes_on() && parse_number(tokens.peek());
}

/// REPETITA puts a count behind each title.
CsvTable counted_table(std::string_view text, std::string_view title) {
  const auto is_header = [](const CsvTable& table, const Cells& /*below*/) {
    return table.header.front() == "label";
  };
  CsvTable table = required(read_csv(under_title(text, title), is_header, limits::demands), title);
  Tokens tokens(text);
  while (!tokens.accept(title)) tokens.skip_line();
  const double count = tokens.number("the count", {.kind = Kind::whole});
  if (count != static_cast<double>(table.rows.size())) {
    tokens.fail(fmt::format("{} announces {} rows, but there are {}; is the file truncated?", title,
                            count, table.rows.size()));
  }
  return table;
}

/// It gives the ends as positions in the list of nodes.
CsvTable with_ends_named(CsvTable table, const std::vector<Node>& nodes) {
  const auto ends = find_ends(table.header);
  if (!ends) refuse(R"(a header lacks "src" or "dest")");
  const Setting position{.kind = Kind::whole,
                         .range = {.most = static_cast<double>(nodes.size()) - 1}};
  for (CsvRow& row : table.rows) {
    for (const std::size_t column : *ends) {
      const Value node = at_place(fmt::format("line {}, {}", row.line, quote(table.header[column])),
                                  [&] { return position.parse(row.cells[column]); });
      row.cells[column] = nodes[as_count(*node.get<double>())].id;
    }
  }
  return table;
}

Draft read_repetita(std::string_view text, Reading& reading) {
  Draft network = nodes_in(counted_table(text, "NODES"), Positions::optional, reading);
  CsvTable edges = with_ends_named(counted_table(text, "EDGES"), network.instance.nodes);
  rename_columns(edges, {{"weight", "metric"}, {"bw", key::installed.name}});
  const Instance named = links_in(std::move(edges), reading).instance;
  const IdIndex nodes(network.instance.nodes);
  for (const Link& link : named.links) {
    network.instance.links.push_back({link.id, *nodes.find(named.nodes[link.source].id),
                                      *nodes.find(named.nodes[link.target].id), link.fields});
  }
  network.instance.origin = "repetita";
  network.instance.directed = true;
  network.frame = Frame::geographic;
  return network;
}

}  // namespace

std::optional<Draft> read_titled_tables(std::string_view text, Reading& reading) {
  if (starts_with_count(text, "DEMANDS"))
    refuse("these are REPETITA's demands: give the graph first, and this file with `demands`");
  if (starts_with_count(text, "NODES")) return read_repetita(text, reading);
  constexpr std::size_t longest_preface = 1000;
  if (under_title(text.substr(0, longest_preface), "INTERFACES_TABLE").empty()) return std::nullopt;
  return read_pyntm(text, reading);
}

bool take_repetita_demands(std::string_view text, Draft& network, Reading& reading) {
  if (!starts_with_count(text, "DEMANDS")) return false;
  CsvTable table = with_ends_named(counted_table(text, "DEMANDS"), network.instance.nodes);
  rename_columns(table, {{"label", "name"}});
  Reading by_id(Fields{{"match", "ids"}});
  take_demand_table(table, network, by_id);
  reading.left_out.merge(by_id.left_out);
  return true;
}

}  // namespace lambdaplan::io
