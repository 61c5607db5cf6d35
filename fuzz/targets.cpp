#include "fuzz/targets.hpp"

#include <algorithm>
#include <stdexcept>

#include "io/files.hpp"
#include "io/formats.hpp"
#include "io/readers/readers.hpp"
#include "io/syntax/csv.hpp"
#include "io/syntax/encoding.hpp"
#include "lambdaplan/verify.hpp"
#include "report/pages.hpp"
#include "report/spreadsheet.hpp"
#include "tests/support/zipped.hpp"

namespace lambdaplan::fuzz {
namespace {

bool accepts(const auto& action) {
  try {
    action();
    return true;
  } catch (const InputError&) {
    return false;
  }
}

std::string_view format_of(std::string_view text) {
  if (io::is_json(text)) return "json";
  if (io::is_xml(text)) return "xml";
  if (io::is_sndlib_text(text)) return "sndlib";
  if (io::is_gml(text)) return "gml";
  if (io::is_rwa_network(text) || io::is_rwa_traffic(text)) return "rwa";
  const bool is_titled =
      text.starts_with("NODES") || text.starts_with("DEMANDS") || text.starts_with("INTERFACES");
  return is_titled || io::likely_header(text).empty() ? "lists" : "csv";
}

/// Whatever is accepted must open again from its own JSON.
bool is_read_and_saved(const Sources& sources) {
  Notes notes;
  Instance instance;
  if (!accepts([&] { instance = read_sources(sources, notes); })) return false;
  const io::MemoryFile saved(to_json(instance));
  const Instance again = read_instance(saved.path(), notes);
  if (again.nodes.size() != instance.nodes.size() || again.links.size() != instance.links.size() ||
      again.demands.size() != instance.demands.size()) {
    throw std::logic_error("an instance changed when it was saved");
  }
  return true;
}

/// As a network, as the demands of one, and as its nodes. The length picks the hints.
bool read_in_every_role(std::string_view bytes) {
  static const io::MemoryFile network(to_json(
      Instance{.nodes = {{"0", {{"name", "Basel"}}},
                         {"1", {{"name", "Bern"}}},
                         {"2", {{"aliases", List{"trx A", "Zürich", "Dunmo"}}}},
                         {"trx B", {{"name", "Lugano"}, {"aliases", List{"Arvel", "trx Arvel"}}}},
                         {"Genève", {{"aliases", List{"Brenn", "trx Brenn"}}}},
                         {"Corra", {}}},
               .links = {{"L", 0, 1, {}}}}));
  const io::MemoryFile file(bytes);
  const std::array hints{
      Fields(), Fields{{"links", "paired"}, {"spelling", "loose"}, {"both_ways", true}}, Fields(),
      Fields{{"positions", "degrees"}, {"length_unit", "mi"}, {"snap_m", 9000}}};
  const Fields& settings = hints.at(bytes.size() % hints.size());
  const std::array accepted{
      is_read_and_saved({.network = file.path(), .settings = settings}),
      is_read_and_saved(
          {.network = network.path(), .demands = {file.path()}, .settings = settings}),
      is_read_and_saved({.network = network.path(), .nodes = file.path(), .settings = settings})};
  return std::ranges::count(accepted, true) > 0;
}

/// A mutation would only break an archive's checksum, so the parts are packed afterwards.
std::string as_workbook(std::string_view parts) {
  const std::size_t strings = parts.find("<sst");
  return test::workbook_of(
      parts.substr(0, strings),
      strings != std::string_view::npos
          ? parts.substr(strings)
          : "<sst><si><t>From</t></si><si><t>To</t></si><si><t>Bern</t></si></sst>");
}

void check_and_show(std::string_view text) {
  const SavedPlan plan = io::plan_in(text);
  if (!verify(plan).empty()) throw InputError("not valid");
  report::plan_page(plan);
  for (const Table& table : report::plan_tables(plan)) to_csv(table);
  accepts([&] { to_geojson(plan); });
}

}  // namespace

bool run(std::string_view target, std::string_view bytes) {
  if (io::is_archive(bytes)) return target == "zip" && read_in_every_role(bytes);
  if (io::is_xls(bytes)) return target == "xls" && read_in_every_role(bytes);
  if (target == "sheet")
    return bytes.starts_with("<worksheet") && read_in_every_role(as_workbook(bytes));
  Notes notes;
  std::string text;
  if (!accepts([&] { text = io::decode_text(std::string(bytes), notes); }) ||
      text.find_first_not_of(" \t\n") == std::string::npos) {
    return false;
  }
  if (target == "verify") return accepts([&] { check_and_show(text); });
  std::string_view format;
  if (!accepts([&] { format = format_of(text); }) || format != target) return false;
  const bool is_sweep =
      target == "csv" && accepts([&] { report::sweep_page(report::read_sweep_table(text)); });
  return read_in_every_role(text) || is_sweep;
}

}  // namespace lambdaplan::fuzz
