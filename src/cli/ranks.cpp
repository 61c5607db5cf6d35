#include "cli/ranks.hpp"

#ifdef LAMBDAPLAN_HAS_MPI
#include <mpi.h>
#endif

#include <algorithm>
#include <cstdlib>
#include <set>
#include <stdexcept>
#include <thread>

#include "cli/console.hpp"
#include "network/text.hpp"

namespace lambdaplan::cli {

#ifdef LAMBDAPLAN_HAS_MPI

// MPI's default error handler ends the whole run with a message, so no call returns a failure.

Ranks::Ranks() {
  int provided = 0;
  MPI_Init_thread(nullptr, nullptr, MPI_THREAD_FUNNELED, &provided);
  MPI_Comm_rank(MPI_COMM_WORLD, &rank_);
  MPI_Comm_size(MPI_COMM_WORLD, &size_);
}

Ranks::~Ranks() { MPI_Finalize(); }

void Ranks::send(int peer, const std::string& message) const {
  MPI_Send(message.data(), static_cast<int>(message.size()), MPI_BYTE, peer, 0, MPI_COMM_WORLD);
}

std::string Ranks::receive(int peer) const {
  using std::chrono::microseconds;
  MPI_Status status;
  int arrived = 0;
  for (microseconds pause(10); arrived == 0; pause = std::min(pause * 5 / 4, microseconds(1000))) {
    MPI_Iprobe(peer, 0, MPI_COMM_WORLD, &arrived, &status);
    if (arrived == 0) std::this_thread::sleep_for(pause);
  }
  int bytes = 0;
  MPI_Get_count(&status, MPI_BYTE, &bytes);
  std::string message(bytes, '\0');
  MPI_Recv(message.data(), bytes, MPI_BYTE, peer, 0, MPI_COMM_WORLD, MPI_STATUS_IGNORE);
  return message;
}

void Ranks::abort(Exit exit) { MPI_Abort(MPI_COMM_WORLD, static_cast<int>(exit)); }

#else

Ranks::Ranks() { refuse("this build has no MPI support; run it without mpirun"); }
Ranks::~Ranks() = default;
void Ranks::send(int /*peer*/, const std::string& /*message*/) const {}
std::string Ranks::receive(int /*peer*/) const { return {}; }
void Ranks::abort(Exit /*exit*/) {}

#endif

bool Ranks::launched() {
  const char* const size = std::getenv("OMPI_COMM_WORLD_SIZE");
  return size != nullptr && parse_number(size).value_or(1) > 1;
}

bool Ranks::all_succeed(const std::function<void()>& step) const {
  std::string refusal;
  try {
    step();
  } catch (const InputError& error) {
    refusal = error.what();
  }
  if (rank_ != 0) {
    send(0, refusal);
    return receive(0).empty();
  }
  std::set<std::string> shown;
  for (int peer = 0; peer < size_; ++peer) {
    const std::string message = peer == 0 ? refusal : receive(peer);
    if (!message.empty() && shown.insert(message).second) {
      complain("error", fmt::format("rank {}: {}", peer, message));
    }
  }
  for (int peer = 1; peer < size_; ++peer) send(peer, shown.empty() ? "" : "stop");
  return shown.empty();
}

Exit Ranks::or_abort(const std::function<Exit()>& work) const {
  Exit exit = Exit::internal_error;
  try {
    return work();
  } catch (const InputError& error) {
    complain("error", fmt::format("rank {}: {}", rank_, error.what()));
    exit = Exit::bad_input;
  } catch (const std::exception& error) {
    complain("internal error", fmt::format("rank {}: {}", rank_, error.what()));
  }
  abort(exit);
  return exit;
}

}  // namespace lambdaplan::cli
