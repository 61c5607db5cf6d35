// Runs the lambdaplan command as a user would.
#pragma once

#include <string>
#include <vector>

namespace lambdaplan::test {

struct Finished {
  /// 128 plus the signal, if one killed it.
  int exit_code;
  std::string out;
  std::string err;
};

/// With a signal, sends it once standard error shows `cue`, which by default starts the progress
/// table.
Finished run_command(const std::vector<std::string>& arguments, int signal = 0,
                     const std::string& cue = "best plan");

/// Under a limit of the shell's ulimit, such as "-f 1".
Finished run_limited(const std::string& limit, const std::vector<std::string>& arguments);

/// Runs a bash script in the folder, with the command's path in $lambdaplan and this repository's
/// in $project.
Finished run_script(const std::string& folder, const std::string& script);

bool has_mpi();

/// Under mpirun, on this machine and over loopback only. The command follows any `wrapper`.
Finished run_on_ranks(int ranks, const std::vector<std::string>& arguments,
                      const std::vector<std::string>& wrapper = {});

}  // namespace lambdaplan::test
