#include "fuzz/targets.hpp"

#include <stdexcept>

#include "io/encoding.hpp"
#include "io/formats.hpp"
#include "io/gml.hpp"
#include "io/rwa_text.hpp"
#include "io/sndlib_text.hpp"
#include "io/xml.hpp"
#include "lambdaplan/io.hpp"
#include "lambdaplan/verify.hpp"
#include "report/pages.hpp"
#include "report/spreadsheet.hpp"
#include "schema/validate.hpp"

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
  return io::is_rwa_network(text) || io::is_rwa_traffic(text) ? "rwa" : "csv";
}

/// Whatever is accepted must open again from its own JSON.
bool survives_saving(const Instance& instance) {
  Notes notes;
  if (!accepts([&] { validate(instance); })) return false;
  warn_of_unknown_keys(instance, notes);
  const Instance again = io::instance_in(to_json(instance), notes);
  if (again.nodes.size() != instance.nodes.size() || again.links.size() != instance.links.size() ||
      again.demands.size() != instance.demands.size()) {
    throw std::logic_error("an instance changed when it was saved");
  }
  return true;
}

/// As a network, as the demands of one, and as its nodes.
bool read_in_every_role(std::string_view text) {
  Notes notes;
  const Instance network{.nodes = {{"0", {{"name", "Basel"}}},
                                   {"1", {{"name", "Bern"}}},
                                   {"2", {{"aliases", List{"trx A", "Zürich"}}}},
                                   {"trx B", {{"name", "Lugano"}}},
                                   {"Genève", {}}},
                         .links = {{"L", 0, 1, {}}}};
  std::array instances{network, network, network};
  const std::array accepted{accepts([&] { instances[0] = io::instance_in(text, notes); }),
                            accepts([&] { io::take_demands(text, instances[1], notes); }),
                            accepts([&] { io::take_nodes(text, instances[2], notes); })};
  bool any = false;
  for (std::size_t role = 0; role < instances.size(); ++role) {
    any |= accepted.at(role) && survives_saving(instances.at(role));
  }
  return any;
}

void check_and_show(std::string_view text) {
  const SavedPlan plan = io::plan_in(text);
  if (!verify(plan).empty()) throw InputError("not valid");
  report::plan_page(plan);
  for (const Table& table : report::plan_tables(plan)) to_csv(table);
}

}  // namespace

bool run(std::string_view target, std::string_view bytes) {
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
