#include <fmt/format.h>

#include <algorithm>

#include "cli/command.hpp"
#include "cli/console.hpp"
#include "cli/files.hpp"
#include "cli/flags.hpp"
#include "lambdaplan/io.hpp"
#include "network/generators/backbones.hpp"
#include "network/generators/client_networks.hpp"
#include "network/generators/logical_topologies.hpp"
#include "network/generators/matrices.hpp"
#include "network/generators/meshes.hpp"
#include "network/schemas/provision.hpp"
#include "network/text.hpp"

namespace lambdaplan::cli {
namespace {

constexpr Setting count_of(std::string_view name, std::string_view help, double least, double most,
                           std::optional<double> fallback) {
  return {.name = name,
          .help = help,
          .kind = Kind::whole,
          .range = {least, most},
          .fallback = fallback};
}

constexpr Setting nodes_flag = count_of("nodes", "How many", 2, limits::solved_nodes, 25);
constexpr Setting spacing_flag{.name = "spacing_m",
                               .help = "The typical distance between neighbours",
                               .range = {.least = 1, .most = 1e6},
                               .fallback = 100};
constexpr Setting pairs_flag = count_of(
    "pairs", "Demands between random nodes [two for every five nodes]", 0, limits::demands, {});
constexpr Setting topology_flag{.name = "topology",
                                .help = "The fibre network, in any supported format [a random one]",
                                .kind = Kind::text};
constexpr Setting networks_flag = count_of("networks", "Data networks", 1, 100, 2);
constexpr Setting routers_flag = count_of("routers", "In each data network", 2, 1000, 12);
constexpr Setting gateways_flag =
    count_of("gateways", "Nodes of the core where pipes may end", 2, limits::gateways, 6);

constexpr Setting swap_flag{
    .name = "swap",
    .help = "Keeps the instance of --topology, and swaps this share of its demands' values",
    .range = {.most = 1}};
constexpr std::array<std::string_view, 2> traffic_patterns{"intra", "inter"};
constexpr Setting pattern_flag{
    .name = "pattern",
    .help = "Busy pairs lie within the east and the west, or between them",
    .kind = Kind::text,
    .choices = traffic_patterns};

constexpr Setting links_flag =
    count_of("links", "One-way links [four for each node]", 2, limits::links, {});
constexpr Setting circuits_flag =
    count_of("groups", "Circuits that the links are built around", 1, 1000, 3);
constexpr Setting capacity_flag =
    count_of("capacity", "Of each link, in units", 1, limits::spare_units, 48);

int count_in(const Setting& setting, const Fields& flags) {
  return as_count(setting.number(flags));
}
std::uint64_t seed_of(const Fields& flags) {
  return static_cast<std::uint64_t>(flag::seed.number(flags));
}

MeshShape mesh_shape(const Fields& flags) {
  const int count = count_in(nodes_flag, flags);
  return {count, spacing_flag.number(flags),
          flags.contains(pairs_flag.name) ? count_in(pairs_flag, flags) : (2 * count + 4) / 5,
          seed_of(flags)};
}

/// Only the nodes and links of a file.
Instance backbone(const Fields& flags, Notes& notes) {
  if (!flags.contains(topology_flag.name))
    return random_backbone(count_in(nodes_flag, flags), seed_of(flags));
  if (flags.contains(nodes_flag.name)) refuse("give either --topology or --nodes, not both");
  Instance read = read_instance(topology_flag.text(flags), notes);
  if (!read.demands.empty()) {
    notes.remarks.emplace_back("the demands of the topology's file are replaced");
  }
  return {.name = read.name,
          .directed = read.directed,
          .nodes = std::move(read.nodes),
          .links = std::move(read.links)};
}

Instance make_topology(const Fields& flags, Notes& notes) {
  if (!flags.contains(swap_flag.name)) {
    return with_light_and_heavy_traffic(backbone(flags, notes), seed_of(flags));
  }
  if (!flags.contains(topology_flag.name)) {
    refuse("--swap needs the instance to change, with --topology FILE");
  }
  return with_values_swapped(read_instance(topology_flag.text(flags), notes),
                             swap_flag.number(flags), seed_of(flags));
}

Instance make_multiperiod(const Fields& flags, Notes& notes) {
  return with_hot_and_cold_traffic(
      backbone(flags, notes), static_cast<HotPairs>(pattern_flag.choice(flags)), seed_of(flags));
}

Instance make_spare(const Fields& flags, Notes& /*notes*/) {
  const int count = count_in(nodes_flag, flags);
  return random_logical_topology({count,
                                  flags.contains(links_flag.name) ? count_in(links_flag, flags)
                                                                  : count * std::min(4, count - 1),
                                  count_in(circuits_flag, flags), count_in(capacity_flag, flags),
                                  seed_of(flags)});
}

struct Generator {
  std::string_view kind;
  std::vector<const Setting*> flags;
  Instance (*make)(const Fields& flags, Notes& notes);
};

std::vector<Generator> generators() {
  return {
      {"grid",
       {&nodes_flag, &spacing_flag, &pairs_flag},
       [](const Fields& flags, Notes& /*notes*/) { return grid_mesh(mesh_shape(flags)); }},
      {"random",
       {&nodes_flag, &spacing_flag, &pairs_flag},
       [](const Fields& flags, Notes& /*notes*/) { return random_mesh(mesh_shape(flags)); }},
      {"topology", {&topology_flag, &nodes_flag, &swap_flag}, make_topology},
      {"multiperiod", {&topology_flag, &nodes_flag, &pattern_flag}, make_multiperiod},
      {"provision",
       {&topology_flag, &nodes_flag, &networks_flag, &routers_flag, &gateways_flag, &key::utility},
       [](const Fields& flags, Notes& notes) {
         return with_client_networks(
             backbone(flags, notes),
             {count_in(networks_flag, flags), count_in(routers_flag, flags),
              count_in(gateways_flag, flags), key::utility.text(flags), seed_of(flags)});
       }},
      {"spare", {&nodes_flag, &links_flag, &circuits_flag, &capacity_flag}, make_spare}};
}

std::string generator_kinds() {
  std::string names;
  for (const Generator& generator : generators()) {
    names += fmt::format("{}{}", names.empty() ? "" : ", ", generator.kind);
  }
  return names;
}

/// Each flag once, under the kinds that take it.
std::vector<FlagGroup> flag_groups() {
  std::vector<FlagGroup> groups{{"Options", {&flag::seed, &flag::output, &flag::quiet}}};
  std::vector<const Setting*> listed;
  for (const Generator& generator : generators()) {
    for (const Setting* const setting : generator.flags) {
      if (std::ranges::count(listed, setting) > 0) continue;
      listed.push_back(setting);
      std::vector<std::string_view> takers;
      for (const Generator& other : generators()) {
        if (std::ranges::count(other.flags, setting) > 0) takers.push_back(other.kind);
      }
      groups.push_back({fmt::format("For {}", fmt::join(takers, ", ")), {setting}});
    }
  }
  return groups;
}

Exit run_generate(const Arguments& arguments) {
  const Fields& flags = arguments.flags;
  const std::vector<Generator> all = generators();
  const auto chosen = std::ranges::find(all, arguments.file, &Generator::kind);
  if (chosen == all.end()) {
    refuse("unknown kind {}; the kinds are {}", quote(arguments.file), generator_kinds());
  }
  for (const Generator& other : all) {
    for (const Setting* const setting : other.flags) {
      if (flags.contains(setting->name) && std::ranges::count(chosen->flags, setting) == 0) {
        refuse("{} is for {}, not for {}", setting->flag(), other.kind, chosen->kind);
      }
    }
  }
  const Destination output({.file = topology_flag.text(flags), .flags = flags}, flag::output);
  Notes notes;
  const Instance instance = chosen->make(flags, notes);
  flush_notes(notes, flag::quiet.truth(flags));
  write_instance(instance, output);
  return Exit::done;
}

}  // namespace

Command generate_command() {
  return {"generate",    "Makes an instance", "One of " + generator_kinds(),
          flag_groups(), run_generate,        "KIND"};
}

}  // namespace lambdaplan::cli
