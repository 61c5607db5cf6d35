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

bool has_mpi();

/// Under mpirun, on this machine and over loopback only.
Finished run_on_ranks(int ranks, const std::vector<std::string>& arguments);

}  // namespace lambdaplan::test
