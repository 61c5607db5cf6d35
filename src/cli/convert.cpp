#include "cli/command.hpp"
#include "cli/console.hpp"
#include "cli/files.hpp"
#include "cli/flags.hpp"
#include "lambdaplan/io.hpp"
#include "network/text.hpp"

namespace lambdaplan::cli {
namespace {

Exit run(const Arguments& arguments) {
  const Destination output(arguments, flag::output);
  Notes notes;
  const Instance instance = load_instance(arguments, notes);
  flush_notes(notes, flag::quiet.truth(arguments.flags));
  output.write(to_json(instance));
  if (output.given() && !output.is_standard_output()) {
    print(Lines{fmt::format("{}: {}, {} and {}, written to {}", instance.name,
                            counted(instance.nodes.size(), "node"),
                            counted(instance.links.size(), "link"),
                            counted(instance.demands.size(), "demand"), output.path())});
  }
  return Exit::done;
}

}  // namespace

Command convert_command() {
  return {"convert",
          "Writes any supported input as an instance, as the solvers understand it",
          "The network, in any supported format",
          {{"Options", {&flag::demands, &flag::traffic, &flag::seed, &flag::output, &flag::quiet}}},
          run};
}

}  // namespace lambdaplan::cli
