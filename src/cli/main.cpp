#include <exception>
#include <new>

#include "cli/command.hpp"
#include "cli/console.hpp"
#include "cli/signals.hpp"

namespace lambdaplan::cli {
namespace {

Exit run(int argc, const char* const* argv) {
  ignore_write_signals();
  try {
    return dispatch(
        {groom_command(), rwa_command(), verify_command(), convert_command(), devices_command()},
        argc, argv);
  } catch (const InputError& error) {
    complain("error", error.what());
    return Exit::bad_input;
  } catch (const std::bad_alloc&) {
    complain("error", "out of memory");
  } catch (const std::exception& error) {
    complain("internal error", error.what());
  }
  return Exit::internal_error;
}

}  // namespace
}  // namespace lambdaplan::cli

int main(int argc, char** argv) { return static_cast<int>(lambdaplan::cli::run(argc, argv)); }
