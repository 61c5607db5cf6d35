#include "cli/ranks.hpp"

#ifdef LAMBDAPLAN_HAS_MPI
#include <mpi.h>
#endif

#include <algorithm>
#include <cstdlib>
#include <filesystem>
#include <set>
#include <stdexcept>
#include <thread>

#include "base/text.hpp"
#include "cli/console.hpp"
#include "optim/device_choice.hpp"

namespace lambdaplan::cli {
namespace {

/// The first of these environment variables that is set, or 0. Open MPI's come before MPICH's.
int number_in(std::initializer_list<const char*> names) {
  for (const char* const name : names) {
    if (const char* const text = std::getenv(name)) {
      return as_count(std::max(0.0, parse_number(text).value_or(0)));
    }
  }
  return 0;
}

/// CUDA reads its variable when it starts, and then every thread sees only that device. Asking CUDA
/// for the devices would start it, so their files are counted.
[[maybe_unused]] void take_own_device() {
  int installed = 0;
  std::error_code ignored;
  for (const auto& entry : std::filesystem::directory_iterator("/dev", ignored)) {
    const std::string name = entry.path().filename();
    installed += name.starts_with("nvidia") && parse_number(name.substr(6)) ? 1 : 0;
  }
  const char* const visible = std::getenv("CUDA_VISIBLE_DEVICES");
  const std::optional<std::string> device = optim::device_for(
      number_in({"OMPI_COMM_WORLD_LOCAL_RANK", "MPI_LOCALRANKID"}),
      visible != nullptr ? std::optional<std::string>(visible) : std::nullopt, installed);
  if (device) setenv("CUDA_VISIBLE_DEVICES", device->c_str(), 1);
}

}  // namespace

#ifdef LAMBDAPLAN_HAS_MPI

// MPI's default error handler ends the whole run with a message, so no call returns a failure.

Ranks::Ranks() {
  take_own_device();
  int provided = 0;
  MPI_Init_thread(nullptr, nullptr, MPI_THREAD_FUNNELED, &provided);
  if (provided < MPI_THREAD_FUNNELED) {
    MPI_Finalize();
    refuse("this MPI library allows no threads beside it; use another, or run without mpirun");
  }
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

bool Ranks::launched() { return number_in({"OMPI_COMM_WORLD_SIZE", "PMI_SIZE"}) > 1; }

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
  try {
    return work();
  } catch (const std::exception& error) {
    const Exit exit = complain_of(error, fmt::format("rank {}: ", rank_));
    abort(exit);
    return exit;
  }
}

}  // namespace lambdaplan::cli
