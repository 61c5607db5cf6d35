// The processes of a run under mpirun.
#pragma once

#include <functional>
#include <string>

#include "cli/command.hpp"
#include "cli/mpi.hpp"

namespace lambdaplan::cli {

class Ranks {
 public:
  /// Calls `together` if mpirun or srun started this process as one of several, and else `alone`.
  /// Each rank of a machine gets a GPU of its own, as far as they go. If `together` throws, the
  /// other ranks may be waiting, so the error is reported and ends them all.
  static Exit run(const std::function<Exit()>& alone,
                  const std::function<Exit(const Ranks&)>& together);

  [[nodiscard]] int rank() const { return mpi_.rank(); }
  [[nodiscard]] int size() const { return mpi_.size(); }

  void send(int peer, const std::string& message) const { mpi_.send(peer, message); }
  [[nodiscard]] std::string receive(int peer) const { return mpi_.receive(peer); }

  /// Every rank calls this with a step of its own. If any refuses its input, rank 0 reports that
  /// and all return false.
  [[nodiscard]] bool all_succeed(const std::function<void()>& step) const;

 private:
  explicit Ranks(Mpi& mpi) : mpi_(mpi) {}

  Mpi& mpi_;
};

}  // namespace lambdaplan::cli
