// The processes of a run under mpirun. The only code that sees MPI.
#pragma once

#include <functional>
#include <string>

#include "cli/command.hpp"

namespace lambdaplan::cli {

class Ranks {
 public:
  /// Whether mpirun started this process as one of several.
  static bool launched();

  /// Each rank of a machine gets a GPU of its own, as far as they go. Throws InputError in a build
  /// without MPI, or with one that allows no threads.
  Ranks();
  Ranks(const Ranks&) = delete;
  Ranks& operator=(const Ranks&) = delete;
  ~Ranks();

  [[nodiscard]] int rank() const { return rank_; }
  [[nodiscard]] int size() const { return size_; }

  void send(int peer, const std::string& message) const;
  /// Sleeps while it waits, since ranks may outnumber processors.
  [[nodiscard]] std::string receive(int peer) const;

  /// Every rank calls this with a step of its own. If any refuses its input, rank 0 reports that
  /// and all return false.
  [[nodiscard]] bool all_succeed(const std::function<void()>& step) const;

  /// If `work` throws, the other ranks may be waiting, so this reports the error and ends them all.
  Exit or_abort(const std::function<Exit()>& work) const;

 private:
  static void abort(Exit exit);

  int rank_ = 0;
  int size_ = 1;
};

}  // namespace lambdaplan::cli
