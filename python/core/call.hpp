// One call of a model. Python solves on one thread, and watches and interrupts from another.
#pragma once

#include <atomic>
#include <mutex>

#include "lambdaplan/sweep.hpp"
#include "study/setup.hpp"

namespace lambdaplan::python {

struct Files {
  Sources sources;
  io::HeldFiles held;
  /// Of `reading_keywords`. The seed of their traffic need not be that of a solve.
  Fields settings;
};

/// The keywords of `read`, beside its files.
std::vector<const Setting*> reading_keywords();

/// Those of a model, beside its files and its earlier plan.
std::vector<const Setting*> keywords_of(const Model& model);

/// Every function throws InputError on bad input.
class Call {
 public:
  /// Reads the files. The time limit counts from here.
  Call(std::string_view model, Files files, const Fields& settings,
       std::optional<SavedPlan> earlier);

  /// Checks the problem, and chooses what is missing. `solve` and `to_mps` need that.
  void prepare();
  Result solve();
  std::string to_mps();

  Sweep sweep(const Fields& vary);

  /// These two may be called while another thread solves.
  void interrupt() { interrupted_ = true; }
  /// Nothing, if there has been no progress since the last call.
  Value take_progress();

  Notes take_notes() { return std::exchange(notes_, {}); }

 private:
  void record(const Progress& progress);

  const Model& model_;
  std::string name_;
  Context context_;
  Request request_;
  Job job_;
  Notes notes_;
  std::atomic<bool> interrupted_ = false;
  std::mutex mutex_;
  std::string phase_;
  std::optional<Progress> latest_;
};

}  // namespace lambdaplan::python
