#include "models/plan_reader.hpp"

#include <map>

#include "schema/models/common.hpp"

namespace lambdaplan::report {
namespace {

Value as_cell(const Value* value) {
  if (value == nullptr || value->get<List>() == nullptr) return value != nullptr ? *value : Value();
  std::string joined;
  for (const Value& item : *value->get<List>()) {
    joined += (joined.empty() ? "" : " > ") +
              (item.get<std::string>() != nullptr ? *item.get<std::string>() : describe(item));
  }
  return joined;
}

}  // namespace

std::vector<std::string> names_of(const std::vector<Node>& nodes) {
  std::vector<std::string> names;
  std::map<std::string, int> uses;
  for (const Node& node : nodes) {
    ++uses[names.emplace_back(node.fields.contains(key::name.name) ? key::name.text(node.fields)
                                                                   : node.id)];
  }
  for (std::size_t node = 0; node < nodes.size(); ++node) {
    if (uses[names[node]] > 1 && names[node] != nodes[node].id) {
      names[node] += fmt::format(" ({})", nodes[node].id);
    }
  }
  return names;
}

PlanReader::PlanReader(const SavedPlan& saved)
    : plan(saved),
      instance(saved.instance.value()),
      section(Schema{saved.model, {}, {}}.section(instance)),
      decisions(saved.decisions, "") {}

std::vector<Record> PlanReader::records(std::string_view key) const {
  return decisions.has(key) ? decisions.records(key) : std::vector<Record>();
}

std::string PlanReader::pair(int source, int target, bool is_one_way) const {
  return fmt::format("{} {} {}", names[source], is_one_way ? "→" : "–", names[target]);
}

std::string PlanReader::link_name(int link) const {
  return pair(instance.links[link].source, instance.links[link].target, instance.directed);
}

List PlanReader::row_of(const Connection& connection, const List& rest) const {
  List row{connection.id, names[connection.source], names[connection.target]};
  row.insert(row.end(), rest.begin(), rest.end());
  return row;
}

Map::Stroke PlanReader::stroke_of(int link, double load) const {
  return {instance.links[link].source, instance.links[link].target, load, link_name(link)};
}

std::vector<int> PlanReader::arcs(int source, const std::vector<int>& path) const {
  std::vector<int> found;
  for (const int index : path) {
    const Link& link = instance.links[index];
    found.push_back(2 * index + (link.source == source ? 0 : 1));
    source = link.source == source ? link.target : link.source;
  }
  return found;
}

Table table_of(std::string name, const std::vector<Record>& records,
               std::vector<std::string> keys) {
  Table table{std::move(name), std::move(keys)};
  for (const Record& record : records) {
    List& row = table.rows.emplace_back();
    for (const std::string& key : table.header) row.push_back(as_cell(record.fields().find(key)));
  }
  return table;
}

}  // namespace lambdaplan::report
