#include <unistd.h>

#include <cstdlib>
#include <exception>
#include <filesystem>

#include "cli/command.hpp"
#include "cli/console.hpp"
#include "cli/signals.hpp"
#include "models/registry.hpp"

namespace lambdaplan::cli {
namespace {

/// An idle OpenMP thread spins for milliseconds by default, which makes a run several times slower
/// when other programs want the processors too. The runtime reads its settings while the program is
/// loaded, so changing them takes a second start. If that fails, this one goes on.
void restart_with_short_spins(char** argv) {
  if (std::getenv("GOMP_SPINCOUNT") != nullptr || std::getenv("OMP_WAIT_POLICY") != nullptr) return;
  std::error_code error;
  const std::filesystem::path self = std::filesystem::read_symlink("/proc/self/exe", error);
  if (!error && setenv("GOMP_SPINCOUNT", "10000", 0) == 0) execv(self.c_str(), argv);
}

Exit run_program(int argc, const char* const* argv) {
  ignore_write_signals();
  try {
    std::vector<Command> commands;
    for (const Model& model : all_models()) {
      commands.push_back(model.name() == "provision" ? provision_command(model)
                                                     : model_command(model));
    }
    commands.insert(commands.end(),
                    {sweep_command(commands), verify_command(), report_command(), convert_command(),
                     generate_command(), split_command(), join_command(), devices_command()});
    return dispatch(commands, argc, argv);
  } catch (const std::exception& error) {
    return complain_of(error);
  }
}

}  // namespace
}  // namespace lambdaplan::cli

int main(int argc, char** argv) {
  lambdaplan::cli::restart_with_short_spins(argv);
  return static_cast<int>(lambdaplan::cli::run_program(argc, argv));
}
