// Detects a file's format, and hands it to that format's reader.
#include "io/read.hpp"

#include <map>

#include "io/encoding.hpp"
#include "io/files.hpp"
#include "io/json.hpp"
#include "io/native.hpp"
#include "io/node_link.hpp"
#include "io/node_table.hpp"
#include "io/rwa_text.hpp"
#include "io/sndlib_text.hpp"
#include "io/sndlib_xml.hpp"
#include "lambdaplan/io.hpp"
#include "network/text.hpp"
#include "network/validate.hpp"

namespace lambdaplan {
namespace {

/// Calls `read(text, notes)`, and puts the file's name on its errors and notes.
template <class Read>
auto with_text_of(const std::filesystem::path& file, Notes& notes, Read read) {
  return at_place(file.string(), [&] {
    Notes own;
    const std::string text = io::decode_text(io::read_bytes(file), own);
    if (text.find_first_not_of(" \t\n") == std::string::npos) refuse("the file is empty");
    auto result = read(text, own);
    const std::string prefix = file.filename().string() + ": ";
    for (const std::string& remark : own.remarks) notes.remarks.push_back(prefix + remark);
    for (const std::string& warning : own.warnings) notes.warnings.push_back(prefix + warning);
    return result;
  });
}

bool is_json(std::string_view text) {
  const char first = text[text.find_first_not_of(" \t\n")];
  return first == '{' || first == '[' || first == '/';
}

SavedPlan plan_in(const Record& document) {
  SavedPlan plan = io::plan_from(document);
  if (plan.instance) at_place("instance", [&] { validate(*plan.instance); });
  return plan;
}

Instance instance_in(const Record& document, Notes& notes,
                     const io::PlanConverter& converter = {}) {
  if (io::is_node_link(document)) return io::read_node_link(document, notes);
  if (!document.has("model")) return io::instance_from(document);
  if (converter.convert != nullptr && document.text("model") == converter.model) {
    return converter.convert(plan_in(document), notes);
  }
  notes.remarks.emplace_back("this is a plan; the instance that it holds is used");
  return io::instance_from(document.record("instance"));
}

Instance instance_in(std::string_view text, Notes& notes, const io::PlanConverter& converter = {}) {
  if (is_json(text)) return instance_in(Record(io::parse_json(text), ""), notes, converter);
  if (io::is_xml(text)) {
    const io::XmlDocument document(text);
    if (io::is_sndlib_xml(document)) return io::read_sndlib_xml(document, notes);
    document.fail(document.root(),
                  "unknown XML format; expected SNDlib's <network> with a <networkStructure>");
  }
  if (io::is_sndlib_text(text)) return io::read_sndlib_text(text, notes);
  if (std::optional<Instance> nodes = io::read_node_table(text, notes)) return std::move(*nodes);
  if (io::is_rwa_network(text)) return io::read_rwa_network(text, notes);
  if (io::is_rwa_traffic(text)) {
    refuse("this is a .trf file of requests: give the network first, and this file with --demands");
  }
  refuse(
      "unknown format; expected an instance in JSON, node-link JSON, SNDlib text or XML, a CSV of "
      "nodes with positions, or a .net file");
}

/// Nodes by id, and also by name where no other node has that name or id.
IdIndex by_id_or_name(const Instance& instance) {
  std::map<std::string, std::vector<int>> named;
  for (int node = 0; node < std::ssize(instance.nodes); ++node) {
    if (const auto* const name = instance.nodes[node].fields.get<std::string>("name")) {
      named[*name].push_back(node);
    }
  }
  IdIndex index(instance.nodes);
  for (const auto& [name, nodes] : named) {
    if (nodes.size() == 1) index.add(name, nodes.front());
  }
  return index;
}

/// Moves the demands of one instance onto the nodes of another.
void adopt_demands(Instance donor, Instance& instance) {
  const IdIndex nodes = by_id_or_name(instance);
  for (Demand& demand : donor.demands) {
    for (int* const end : {&demand.source, &demand.target}) {
      const Node& node = donor.nodes[*end];
      const auto* const name = node.fields.get<std::string>("name");
      std::optional<int> found = name != nullptr ? nodes.find(*name) : std::nullopt;
      if (!found) found = nodes.find(node.id);
      if (!found) refuse("demand {}: the network has no node {}", quote(demand.id), quote(node.id));
      *end = *found;
    }
  }
  instance.demands = std::move(donor.demands);
  if (instance.origin.empty()) instance.origin = donor.origin;
}

void replace_demands(std::string_view text, Instance& instance, Notes& notes) {
  if (io::is_rwa_traffic(text)) {
    instance.demands = io::read_rwa_traffic(text, instance);
    return;
  }
  if (!is_json(text)) return adopt_demands(instance_in(text, notes), instance);
  const Value parsed = io::parse_json(text);
  const Record document(parsed, "");
  if (document.has("nodes") || document.has("instance")) {
    return adopt_demands(instance_in(document, notes), instance);
  }
  instance.demands = io::connections_from(document, "demands", by_id_or_name(instance));
}

}  // namespace

Instance read_instance(const std::filesystem::path& file, Notes& notes) {
  return io::read_instance(file, {}, notes);
}

Instance io::read_instance(const std::filesystem::path& file, const PlanConverter& converter,
                           Notes& notes) {
  return with_text_of(file, notes, [&](std::string_view text, Notes& own) {
    Instance instance = instance_in(text, own, converter);
    if (instance.name.empty()) instance.name = file.stem().string();
    validate(instance);
    warn_of_unknown_keys(instance, own);
    return instance;
  });
}

void read_demands(const std::filesystem::path& file, Instance& instance, Notes& notes) {
  instance = with_text_of(file, notes, [&](std::string_view text, Notes& own) {
    Instance loaded = instance;
    replace_demands(text, loaded, own);
    if (loaded.demands.empty()) refuse("the file holds no demands");
    validate(loaded);
    warn_of_unknown_keys({.demands = loaded.demands}, own);
    if (!instance.demands.empty()) {
      own.remarks.push_back(fmt::format("its demands replace the network's {}",
                                        counted(instance.demands.size(), "demand")));
    }
    return loaded;
  });
}

SavedPlan read_plan(const std::filesystem::path& file, Notes& notes) {
  return with_text_of(file, notes, [](std::string_view text, Notes& /*own*/) {
    if (!is_json(text)) refuse("this is not a plan, which is a JSON file");
    return plan_in(Record(io::parse_json(text), ""));
  });
}

}  // namespace lambdaplan
