// Grooms a network in any supported format, and writes the checked plan.
#include <iostream>
#include <lambdaplan/groom.hpp>
#include <lambdaplan/io.hpp>
#include <lambdaplan/verify.hpp>

int main(int argc, char** argv) {
  if (argc != 3) {
    std::cerr << "usage: groom_example NETWORK PLAN\n";
    return 2;
  }
  try {
    lambdaplan::Notes notes;
    const lambdaplan::groom::Problem problem(lambdaplan::read_instance(argv[1], notes), notes);
    for (const auto& lines : {notes.remarks, notes.warnings}) {
      for (const std::string& line : lines) std::cerr << line << '\n';
    }

    const lambdaplan::groom::Plan plan = solve(problem, {}, {.stop = {.time_limit = 2}});
    const lambdaplan::SavedPlan saved = save(problem, plan);
    if (!verify(saved).empty()) return 1;
    lambdaplan::write_file(argv[2], to_json(saved));
    std::cout << plan.lightpaths.size() << " lightpaths earn " << plan.outcome.objective
              << ", and no plan earns more than " << plan.outcome.bound << '\n';
  } catch (const lambdaplan::InputError& error) {
    std::cerr << error.what() << '\n';
    return 2;
  }
}
