// The steps before and after `solve`, which are the same for every model.
#pragma once

#include "cli/command.hpp"
#include "cli/console.hpp"
#include "cli/files.hpp"
#include "cli/history.hpp"
#include "cli/summary.hpp"
#include "lambdaplan/plan.hpp"
#include "network/text.hpp"

namespace lambdaplan::cli {

class ModelRun {
 public:
  ModelRun(const Schema& schema, const Arguments& arguments);

  [[nodiscard]] const Arguments& arguments() const { return arguments_; }
  [[nodiscard]] const Fields& flags() const { return arguments_.flags; }
  Notes& notes() { return notes_; }

  /// For a model that starts from the plans of another.
  void convert_plans(const io::PlanConverter& converter) { converter_ = converter; }

  /// Reads the instance, lays the flags over its section, and shows what was noted.
  template <class Problem>
  Problem problem() {
    return problem_in<Problem>(arguments_.file);
  }

  /// The same for any file. `more` goes to the problem's constructor.
  template <class Problem, class... More>
  Problem problem_in(const std::string& file, const More&... more) {
    Instance instance = read(file);
    Problem made = at_place(file, [&] { return Problem(std::move(instance), notes_, more...); });
    show_notes();
    return made;
  }

  /// Writes the model if --export-mps asks for it. Says whether that was all there is to do.
  bool only_exports(const std::function<std::string()>& to_mps) const;

  /// From here on, an interrupt ends the solve and not the program.
  Context start_solving();

  /// Verifies the plan, and writes it if -o asks for that.
  void deliver(SavedPlan plan) const;

  /// Delivers the plan, and prints the summary. `objective` is its name in a planner's
  /// words, and `details` are the lines that follow it.
  Exit finish(const Outcome& outcome, SavedPlan plan, std::string_view objective,
              const Lines& details);
  /// The same with a summary of the command's own.
  Exit finish_with(SavedPlan plan, Lines summary);
  [[nodiscard]] Exit finish_without_plan(const Outcome& outcome, const SavedPlan& plan) const;

 private:
  Instance read(const std::string& file);
  void show_notes();

  const Schema& schema_;
  const Arguments& arguments_;
  Destination output_;
  Destination exported_;
  TableFolder tables_;
  Backend backend_;
  History history_;
  io::PlanConverter converter_;
  Notes notes_;
};

/// A command with the schema's settings, the common flags, and `own` flags, --method among them.
Command model_command(const Schema& schema, std::string help, std::vector<const Setting*> own,
                      Exit (*run)(ModelRun&));

}  // namespace lambdaplan::cli
