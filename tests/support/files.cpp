#include "tests/support/files.hpp"

#include <cstdlib>
#include <fstream>

#include "base/text.hpp"
#include "io/files.hpp"
#include "io/syntax/json.hpp"
#include "schema/record.hpp"

namespace lambdaplan::test {

Scratch::Scratch() {
  std::string pattern = std::filesystem::temp_directory_path() / "lambdaplan-XXXXXX";
  if (mkdtemp(pattern.data()) == nullptr) throw std::runtime_error("cannot make " + pattern);
  folder_ = pattern;
}

Scratch::~Scratch() {
  std::error_code ignored;
  std::filesystem::remove_all(folder_, ignored);
}

std::string Scratch::write(const std::string& name, std::string_view content) const {
  std::ofstream(path(name), std::ios::binary) << content;
  return path(name);
}

std::string content_of(const std::string& file) { return io::read_bytes(file); }

std::string project_file(const std::string& name) { return LAMBDAPLAN_SOURCE_DIR "/" + name; }

std::optional<std::string> external_file(const std::string& name) {
  const char* const folder = std::getenv("LAMBDAPLAN_DATA");
  if (folder == nullptr || *folder == 0) return std::nullopt;
  return std::filesystem::path(folder) / name;
}

Outline::Outline(const Sources& sources) {
  Notes notes;
  instance = read_sources(sources, notes);
  std::vector<std::string> names;
  for (const Node& node : instance.nodes) {
    names.push_back(node.fields.contains("name") ? *node.fields.get<std::string>("name") : node.id);
    nodes += (nodes.empty() ? "" : " ") + names.back();
  }
  const auto listed = [&](const std::vector<Connection>& connections, char sign,
                          std::string_view field) {
    std::string text;
    for (const Connection& each : connections) {
      text += (text.empty() ? "" : ", ") + names[each.source] + sign + names[each.target];
      if (const auto* const number = each.fields.get<double>(field))
        text += fmt::format(" {:.6g}", *number);
    }
    return text;
  };
  links = listed(instance.links, instance.directed ? '>' : '-', "length_km");
  demands = listed(instance.demands, '>', "value");
  for (const std::string& remark : notes.remarks) remarks += remark + '\n';
  for (const std::string& warning : notes.warnings) warnings += warning + '\n';
}

Outline outline(std::string_view network, const Fields& settings, std::string_view nodes,
                std::string_view demands) {
  const Scratch scratch;
  Sources sources{.network = scratch.write("network", network), .settings = settings};
  if (!nodes.empty()) sources.nodes = scratch.write("nodes", nodes);
  if (!demands.empty()) sources.demands = {scratch.write("demands", demands)};
  return Outline(sources);
}

Instance parse_instance(std::string_view text, Notes& notes) {
  return read_instance(Scratch().write("input", text), notes);
}

Instance parse_instance(std::string_view text) {
  Notes notes;
  return parse_instance(text, notes);
}

SavedPlan parse_plan(std::string_view text) {
  Notes notes;
  return read_plan(Scratch().write("plan", text), notes);
}

Instance small_case(const std::string& name) {
  return parse_instance(content_of(project_file("tests/cases/" + name + ".json")));
}

double known_optimum(const std::string& name) {
  return Record(io::parse_json(content_of(project_file("tests/cases/optima.json"))), "")
      .number(name);
}

std::string replaced(std::string text, std::string_view from, std::string_view to) {
  return text.replace(text.find(from), from.size(), to);
}

std::string refusal(const std::function<void()>& action) {
  try {
    action();
  } catch (const InputError& error) {
    return error.what();
  }
  return "nothing was refused";
}

}  // namespace lambdaplan::test
