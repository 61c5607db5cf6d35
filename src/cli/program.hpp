#pragma once

namespace lambdaplan::cli {

/// The whole command. It returns the exit code, or ends the process itself while HiGHS is at work.
int run_program(int argc, const char* const* argv);

}  // namespace lambdaplan::cli
