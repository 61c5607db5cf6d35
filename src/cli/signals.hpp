#pragma once

#include <atomic>

namespace lambdaplan::cli {

/// From now on, SIGINT and SIGTERM set the returned flag.
const std::atomic<bool>& catch_interrupts();

/// Turns a closed pipe or a file-size limit into a failed write, which is then reported.
void ignore_write_signals();

}  // namespace lambdaplan::cli
