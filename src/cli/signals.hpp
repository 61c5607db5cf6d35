#pragma once

#include <atomic>

namespace lambdaplan::cli {

/// From now on, the first SIGINT or SIGTERM sets the returned flag, and a second ends the process.
const std::atomic<bool>& catch_interrupts();

const std::atomic<bool>& interrupt_flag();

/// Turns a closed pipe or a file-size limit into a failed write, which is then reported.
void ignore_write_signals();

}  // namespace lambdaplan::cli
