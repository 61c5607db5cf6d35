#include "cli/command.hpp"
#include "cli/console.hpp"
#include "cli/files.hpp"
#include "cli/flags.hpp"

namespace lambdaplan::cli {
namespace {

Exit run_convert(const Arguments& arguments) {
  const Destination output(arguments, flag::output);
  Notes notes;
  const Instance instance = load_instance(arguments, notes);
  flush_notes(notes, flag::quiet.truth(arguments.flags));
  write_instance(instance, output);
  return Exit::done;
}

}  // namespace

Command convert_command() {
  return {"convert",
          "Writes any supported input as an instance, as the solvers understand it",
          "The network, in any supported format",
          {{"Options",
            {&flag::nodes, &flag::demands, &flag::equipment, &flag::traffic, &flag::seed,
             &flag::output, &flag::quiet}},
           flag::reading()},
          run_convert};
}

}  // namespace lambdaplan::cli
