#include "cli/command.hpp"
#include "cli/files.hpp"
#include "cli/flags.hpp"
#include "network/meshes.hpp"
#include "network/text.hpp"

namespace lambdaplan::cli {
namespace {

constexpr Setting nodes{.name = "nodes",
                        .help = "How many",
                        .kind = Kind::whole,
                        .range = {.least = 2, .most = limits::solved_nodes},
                        .fallback = 25};
constexpr Setting spacing{.name = "spacing_m",
                          .help = "The typical distance between neighbours",
                          .range = {.least = 1, .most = 1e6},
                          .fallback = 100};
constexpr Setting pairs{.name = "pairs",
                        .help = "Demands between random nodes [two for every five nodes]",
                        .kind = Kind::whole,
                        .range = {.most = limits::demands}};

Exit run(const Arguments& arguments) {
  const Fields& flags = arguments.flags;
  const std::string& kind = arguments.file;
  if (kind != "grid" && kind != "random") {
    refuse("unknown kind {}; the kinds are grid, random", quote(kind));
  }
  const Destination output({.flags = flags}, flag::output);
  const int count = as_count(nodes.number(flags));
  const MeshShape shape{
      count, spacing.number(flags),
      flags.contains(pairs.name) ? as_count(pairs.number(flags)) : (2 * count + 4) / 5,
      static_cast<std::uint64_t>(flag::seed.number(flags))};
  write_instance(kind == "grid" ? grid_mesh(shape) : random_mesh(shape), output);
  return Exit::done;
}

}  // namespace

Command generate_command() {
  return {"generate",
          "Makes an instance",
          "grid or random: a wireless mesh",
          {{"Options", {&nodes, &spacing, &pairs, &flag::seed, &flag::output}}},
          run,
          "KIND"};
}

}  // namespace lambdaplan::cli
