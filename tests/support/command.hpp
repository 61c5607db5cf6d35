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

/// With a signal, sends it once the progress table has begun.
Finished run_command(const std::vector<std::string>& arguments, int signal = 0);

bool has_mpi();

/// Under mpirun, on this machine and over loopback only.
Finished run_on_ranks(int ranks, const std::vector<std::string>& arguments);

}  // namespace lambdaplan::test
