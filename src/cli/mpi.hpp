// The only code that sees MPI. The library is loaded when it is needed, so the command starts
// without.
#pragma once

#include <memory>
#include <string>

namespace lambdaplan::cli {

/// Sending and receiving sleep while they wait, since ranks may outnumber processors.
class Mpi {
 public:
  virtual ~Mpi() = default;

  [[nodiscard]] virtual int rank() const = 0;
  [[nodiscard]] virtual int size() const = 0;
  virtual void send(int peer, const std::string& message) = 0;
  virtual std::string receive(int peer) = 0;
  /// Ends all ranks.
  virtual void abort(int exit_code) = 0;
};

/// Throws InputError in a build without MPI, or if the library is missing or allows no threads.
std::unique_ptr<Mpi> start_mpi();

}  // namespace lambdaplan::cli
