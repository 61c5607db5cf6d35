#include "lambdaplan/provision.hpp"

#include <filesystem>

#include "cli/flags.hpp"
#include "cli/model_run.hpp"
#include "cli/provision_summary.hpp"
#include "cli/ranks.hpp"
#include "lambdaplan/io.hpp"
#include "network/schemas/provision.hpp"
#include "provision/parts.hpp"
#include "provision/remote.hpp"
#include "provision/save.hpp"

namespace lambdaplan::cli {
namespace {

using provision::Data;
using provision::Part;

constexpr Setting provision_method = flag::method(key::provision_methods);
constexpr Setting plan_in_force{
    .name = "from",
    .help = "Keeps this plan's core, reroutes the traffic, and says whether replanning pays",
    .kind = Kind::text};
constexpr Setting replan_gain{.name = "replan_gain",
                              .help = "With --from: replanning pays from this relative gain",
                              .range = {.most = 1},
                              .fallback = provision::default_replan_gain};

provision::Options options_of(ModelRun& run) {
  provision::Options options{
      .method = static_cast<provision::Method>(provision_method.choice(run.flags())),
      .replan_gain = replan_gain.number(run.flags())};
  if (run.flags().contains(plan_in_force.name)) {
    options.from = read_plan(plan_in_force.text(run.flags()), run.notes());
  }
  return options;
}

void refuse_traffic_flags(const Fields& flags) {
  if (flags.contains(flag::demands.name) || flags.contains(flag::traffic.name)) {
    refuse("--demands and --traffic need the whole instance in one file");
  }
}

provision::Problem read_whole(ModelRun& run) {
  const Arguments& arguments = run.arguments();
  if (arguments.more_files.empty()) return run.problem<provision::Problem>();
  refuse_traffic_flags(run.flags());
  std::vector<Instance> parts{run.problem_in<Data>(arguments.file, Part::core).instance};
  for (const std::string& file : arguments.more_files) {
    parts.push_back(run.problem_in<Data>(file, Part::network).instance);
  }
  return {provision::join_instances(parts, run.notes()), run.notes()};
}

Exit run_alone(ModelRun& run) {
  const provision::Problem problem = read_whole(run);
  const provision::Options options = options_of(run);
  provision::CorePlan whole{provision::solve(problem, options, run.start_solving()), {}};
  for (const provision::DataNetwork& network : problem.data().networks) {
    whole.networks.push_back(network.id);
  }
  return run.finish(whole.plan.outcome, provision::save(problem, whole.plan), "Surplus",
                    summarise_provision(problem.data(), whole));
}

class RankChannel final : public provision::Channel {
 public:
  explicit RankChannel(const Ranks& ranks) : ranks_(ranks) {}

  void send(int peer, const std::string& message) override { ranks_.send(peer, message); }
  std::string receive(int peer) override { return ranks_.receive(peer); }

 private:
  const Ranks& ranks_;
};

/// plan.json becomes plan.2.json.
std::string part_file(std::filesystem::path plan, int rank) {
  return plan.replace_extension(fmt::format("{}{}", rank, plan.extension().string()));
}

/// A network's rank sees only its own file, and writes beside the core's output.
Arguments arguments_for(const Ranks& ranks, Arguments arguments) {
  const auto files = 1 + std::ssize(arguments.more_files);
  if (files != ranks.size()) {
    refuse(
        "{} ranks need {} files, the core's and then one for each network, not {}; lambdaplan "
        "split makes them",
        ranks.size(), ranks.size(), files);
  }
  refuse_traffic_flags(arguments.flags);
  arguments.replaces_its_start = true;
  const std::string output = flag::output.text(arguments.flags);
  if (output == "-") refuse("each rank writes a part of its own, so -o needs a file name");
  if (ranks.rank() == 0) return arguments;
  arguments.flags.erase(flag::csv.name);
  std::swap(arguments.file, arguments.more_files[ranks.rank() - 1]);
  if (!output.empty()) arguments.flags.set(flag::output.name, part_file(output, ranks.rank()));
  return arguments;
}

Exit run_core(ModelRun& run, const Data& data, const provision::Options& options,
              const Ranks& ranks) {
  RankChannel channel(ranks);
  provision::RemoteClients clients(channel, ranks.size() - 1);
  provision::CorePlan core;
  try {
    core = provision::coordinate(data, clients, options, run.start_solving());
  } catch (const InputError& error) {
    clients.dismiss(false);
    complain("error", error.what());
    return Exit::bad_input;
  }
  clients.dismiss(core.plan.outcome.has_plan());
  Lines details = summarise_provision(data, core);
  if (const std::string output = flag::output.text(run.flags()); !output.empty()) {
    details.push_back(summary_line(
        "Routes",
        fmt::format("each network writes its own, from {} on; lambdaplan join makes one plan",
                    part_file(output, 1))));
  }
  return run.finish(core.plan.outcome, provision::save_core_part(data, core), "Surplus", details);
}

Exit run_network(ModelRun& run, const Data& data, const Ranks& ranks) {
  RankChannel channel(ranks);
  Context context = run.start_solving();
  context.on_progress = nullptr;
  if (const std::optional<SavedPlan> part = provision::serve(data, channel, context)) {
    run.deliver(*part);
  }
  return Exit::done;
}

Exit run_as_rank(const Ranks& ranks, const Arguments& given) {
  const bool is_core = ranks.rank() == 0;
  Arguments arguments;
  std::optional<ModelRun> run;
  std::optional<Data> data;
  provision::Options options;
  const bool ready = ranks.all_succeed([&] {
    arguments = arguments_for(ranks, given);
    run.emplace(key::provision, arguments);
    data = run->problem_in<Data>(arguments.file, is_core ? Part::core : Part::network);
    if (is_core) options = options_of(*run);
  });
  if (!ready) return Exit::bad_input;
  return is_core ? run_core(*run, *data, options, ranks) : run_network(*run, *data, ranks);
}

}  // namespace

Command provision_command() {
  Command command = model_command(
      key::provision, "Sizes an optical core's pipes for the data networks that buy them",
      {&provision_method, &plan_in_force, &replan_gain}, run_alone);
  command.more_files_help = "With the core alone in FILE: one file for each data network";
  command.run = [alone = command.run](const Arguments& arguments) {
    if (arguments.is_point || !Ranks::launched()) return alone(arguments);
    const Ranks ranks;
    return ranks.or_abort([&] { return run_as_rank(ranks, arguments); });
  };
  return command;
}

}  // namespace lambdaplan::cli
