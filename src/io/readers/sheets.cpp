// Finds the tables of links, nodes and demands among the sheets of a workbook.
#include <algorithm>

#include "io/readers/readers.hpp"
#include "io/readers/tables.hpp"
#include "io/rules/headings.hpp"
#include "io/rules/merge.hpp"
#include "io/syntax/tokens.hpp"
#include "schema/models/common.hpp"

namespace lambdaplan::io {
namespace {

enum class Role : std::uint8_t { links, nodes, demands, other };

std::optional<Role> role_by_name(const Sheet& sheet) {
  const std::string name = squashed(sheet.name);
  const auto has = [&](std::initializer_list<std::string_view> stems) {
    return std::ranges::any_of(
        stems, [&](std::string_view stem) { return name.find(stem) != std::string::npos; });
  };
  if (has({"cost", "price", "latenc", "delay"})) return Role::other;
  if (has({"demand", "traffic", "service", "request", "forecast"})) return Role::demands;
  if (has({"link", "fib", "span", "edge", "cable", "distance"})) return Role::links;
  return has({"node", "site"}) ? std::optional(Role::nodes) : std::nullopt;
}

/// Gives each role to the first sheet that fits: of those that `sheets` names, then of those whose
/// names suggest it, and then of those whose names suggest nothing.
class Casting {
 public:
  Casting(const std::vector<Sheet>& sheets, Reading& reading) : reading_(reading) {
    for (const Sheet& sheet : sheets) {
      if (!sheet.text.empty()) open_.push_back(&sheet);
    }
    for (const std::string& name : hint::sheets.texts(reading.consult(hint::sheets))) {
      const auto found = std::ranges::find_if(
          open_, [&](const Sheet* sheet) { return equal_ignoring_case(sheet->name, name); });
      if (found == open_.end())
        refuse("`sheets`: there is no sheet {}, but {}", quote(name), names());
      wanted_.push_back(*found);
    }
  }

  /// `take(text, is_meant)` is false if the sheet does not fit.
  bool cast(Role role, const std::function<bool(std::string_view, bool)>& take) {
    const auto rank = [&](const Sheet* sheet) {
      const std::optional<Role> own = role_by_name(*sheet);
      if (own.value_or(role) != role) return 3;
      return std::ranges::count(wanted_, sheet) > 0 ? 0 : own ? 1 : 2;
    };
    std::vector<const Sheet*> candidates = open_;
    std::ranges::stable_sort(candidates, {}, rank);
    for (const Sheet* const sheet : candidates) {
      const bool is_meant = role_by_name(*sheet) == role || (open_.size() == 1 && taken_.empty());
      is_wanted = std::ranges::count(wanted_, sheet) > 0;
      if (rank(sheet) == 3 && !is_wanted) continue;
      if (!at_place("sheet " + quote(sheet->name), [&] { return take(sheet->text, is_meant); }))
        continue;
      constexpr std::array nouns{"links", "nodes", "demands"};
      taken_.push_back(
          fmt::format("{} from {}", nouns.at(static_cast<int>(role)), quote(sheet->name)));
      std::erase(open_, sheet);
      return true;
    }
    return false;
  }

  [[nodiscard]] std::string names() const {
    std::vector<std::string> all(open_.size());
    std::ranges::transform(open_, all.begin(), &Sheet::name);
    return all.empty() ? "none that is filled" : quoted_few(all, 8);
  }

  void note() const {
    reading_.note("it takes the {}{}", first_few(taken_),
                  open_.empty() ? "" : ", and leaves out " + names() + " (see `sheets`)");
  }

  /// Whether `sheets` names the one that is being tried.
  bool is_wanted = false;

 private:
  Reading& reading_;
  std::vector<const Sheet*> open_;
  std::vector<const Sheet*> wanted_;
  std::vector<std::string> taken_;
};

std::optional<Draft> cast_links(Casting& casting, Reading& reading) {
  std::optional<Draft> network;
  // A table with traffic and no lengths holds the links only if no other does.
  for (const bool is_last_resort : {false, true}) {
    const auto take = [&](std::string_view text, bool is_meant) {
      if (is_meant || is_last_resort) network = read_distance_matrix(text, reading);
      std::optional<CsvTable> table = network ? std::nullopt : find_link_table(text);
      if (!table) return network.has_value();
      const bool is_doubtful =
          has_values(*table) && !has_heading_for(table->header, key::length_km);
      if (is_meant || (is_last_resort ? !looks_like_demands(*table) : !is_doubtful))
        network = links_in(std::move(*table), reading);
      return network.has_value();
    };
    if (casting.cast(Role::links, take)) break;
  }
  return network;
}

std::optional<Draft> cast_nodes(Casting& casting, Positions positions, Reading& reading) {
  std::optional<Draft> nodes;
  casting.cast(Role::nodes, [&](std::string_view text, bool is_meant) {
    const std::optional<CsvTable> table =
        find_node_table(text, is_meant ? positions : Positions::required);
    if (table && !table->rows.empty()) nodes = nodes_in(*table, positions, reading);
    return nodes.has_value();
  });
  return nodes;
}

bool cast_demands(Casting& casting, Draft& network, Reading& reading) {
  return casting.cast(Role::demands, [&](std::string_view text, bool is_meant) {
    const std::optional<CsvTable> table = find_demand_table(text, NodeFinder(network.instance));
    if (!table) {
      const bool is_taken = take_traffic_matrix(
          text, is_meant ? Labels::optional : Labels::required, network, reading);
      if (is_taken && !is_meant && !casting.is_wanted) {
        reading.warn(
            R"(a matrix is taken as the traffic, although its sheet's name does not say so; `sheets` confirms it or names another)");
      }
      return is_taken;
    }
    if (has_values(*table)) {
      take_demand_table(*table, network, reading);
    } else if (is_meant) {
      reading.warn(
          R"(a sheet of demands is left out, since none of {} is called "value" or "traffic")",
          quoted_few(table->header));
    }
    return has_values(*table);
  });
}

}  // namespace

Draft read_workbook(const std::vector<Sheet>& sheets, Reading& reading) {
  Casting casting(sheets, reading);
  std::optional<Draft> network = cast_links(casting, reading);
  std::optional<Draft> nodes =
      cast_nodes(casting, network ? Positions::optional : Positions::required, reading);
  if (!network && !nodes) {
    refuse(
        R"(no sheet has links, under headings such as "source" and "target", or nodes with positions; the sheets are {})",
        casting.names());
  }
  if (network && nodes) adopt_nodes(*nodes, *network, reading);
  Draft& draft = network ? *network : *nodes;
  if (draft.instance.origin == "csv") draft.instance.origin = "workbook";
  cast_demands(casting, draft, reading);
  casting.note();
  return std::move(draft);
}

Draft read_workbook_nodes(const std::vector<Sheet>& sheets, Reading& reading) {
  Casting casting(sheets, reading);
  std::optional<Draft> nodes = cast_nodes(casting, Positions::optional, reading);
  if (!nodes)
    refuse(
        R"(no sheet has nodes, under a heading "id"; call that sheet "Nodes". The sheets are {})",
        casting.names());
  casting.note();
  return std::move(*nodes);
}

void take_workbook_demands(const std::vector<Sheet>& sheets, Draft& network, Reading& reading) {
  Casting casting(sheets, reading);
  if (!cast_demands(casting, network, reading)) {
    refuse(
        R"(no sheet has demands, under "source", "target" and "value" or as a matrix with the nodes' names; the sheets are {})",
        casting.names());
  }
  casting.note();
}

}  // namespace lambdaplan::io
