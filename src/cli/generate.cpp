#include <fmt/format.h>

#include <algorithm>

#include "base/text.hpp"
#include "cli/command.hpp"
#include "cli/console.hpp"
#include "cli/files.hpp"
#include "cli/flags.hpp"
#include "lambdaplan/generate.hpp"
#include "lambdaplan/io.hpp"

namespace lambdaplan::cli {
namespace {

/// Each flag once, under the kinds that take it.
std::vector<FlagGroup> flag_groups() {
  std::vector<FlagGroup> groups{{"Options", {&flag::seed, &flag::output, &flag::quiet}}};
  std::vector<const Setting*> listed;
  for (const generator::Generator& own : generator::all()) {
    for (const Setting* const setting : own.settings) {
      if (std::ranges::count(listed, setting) > 0) continue;
      listed.push_back(setting);
      std::vector<std::string_view> takers;
      for (const generator::Generator& other : generator::all()) {
        if (std::ranges::count(other.settings, setting) > 0) takers.push_back(other.kind);
      }
      groups.push_back({fmt::format("For {}", fmt::join(takers, ", ")), {setting}});
    }
  }
  return groups;
}

Exit run_generate(const Arguments& arguments) {
  const Fields& flags = arguments.flags;
  const std::string file = generator::topology.text(flags);
  const Destination output({.file = file, .flags = flags}, flag::output);
  Notes notes;
  std::optional<Instance> topology;
  if (flags.contains(generator::topology.name)) topology = read_instance(file, notes);
  Fields settings = flags;
  for (const Setting* const own : {&generator::topology, &flag::output, &flag::quiet})
    settings.erase(own->name);
  const Instance instance = generate(arguments.file, settings, notes, topology);
  flush_notes(notes, flag::quiet.truth(flags));
  write_instance(instance, output);
  return Exit::done;
}

}  // namespace

Command generate_command() {
  return {"generate",    "Makes an instance", "One of " + generator::kinds(),
          flag_groups(), run_generate,        "KIND"};
}

}  // namespace lambdaplan::cli
