#include "cli/files.hpp"

#include <filesystem>

#include "cli/console.hpp"
#include "cli/flags.hpp"
#include "io/files.hpp"
#include "lambdaplan/io.hpp"
#include "network/text.hpp"
#include "network/traffic.hpp"

namespace lambdaplan::cli {
namespace {

/// Neither needs to exist.
bool same_file(const std::string& first, const std::string& second) {
  namespace fs = std::filesystem;
  std::error_code ignored;
  const auto resolved = [&](const std::string& file) {
    return fs::weakly_canonical(fs::absolute(file, ignored), ignored);
  };
  return fs::equivalent(first, second, ignored) ||
         (!resolved(first).empty() && resolved(first) == resolved(second));
}

}  // namespace

Instance load_instance(const Arguments& arguments, Notes& notes,
                       const io::PlanConverter& converter) {
  const Fields& flags = arguments.flags;
  const std::vector<std::string> demand_files = flag::demands.texts(flags);
  const bool generates = flags.contains(flag::traffic.name);
  if (generates && !demand_files.empty()) refuse("give either --demands or --traffic, not both");

  Instance instance = io::read_instance(arguments.file, converter, notes);
  if (demand_files.size() == 1) read_demands(demand_files.front(), instance, notes);
  if (demand_files.size() > 1) {
    read_periods({demand_files.begin(), demand_files.end()}, instance, notes);
  }
  if (generates) {
    const auto model =
        flag::traffic.text(flags) == "gravity" ? TrafficModel::gravity : TrafficModel::uniform;
    const auto seed = static_cast<std::uint64_t>(flag::seed.number(flags));
    at_place(arguments.file, [&] { generate_traffic(instance, model, seed, notes); });
  }
  return instance;
}

Destination::Destination(const Arguments& arguments, const Setting& flag)
    : path_(flag.text(arguments.flags)) {
  if (!given() && arguments.flags.contains(flag.name)) refuse("{} names no file", flag.flag());
  if (!given() || is_standard_output()) return;
  std::vector<std::string> inputs = flag::demands.texts(arguments.flags);
  inputs.push_back(arguments.file);
  inputs.insert(inputs.end(), arguments.more_files.begin(), arguments.more_files.end());
  // A plan may replace the one that it started from, but nothing else may.
  if (&flag != &flag::output) {
    inputs.push_back(flag::warm_start.text(arguments.flags));
    inputs.push_back(flag::output.text(arguments.flags));
  }
  for (const std::string& input : inputs) {
    if (same_file(input, path_)) {
      refuse("{}: {} would overwrite an input or another output", path_, flag.flag());
    }
  }
  io::require_writable(path_);
}

void Destination::write(std::string_view content) const {
  if (given() && !is_standard_output()) {
    write_file(path_, content);
  } else {
    print(content);
  }
}

void write_instance(const Instance& instance, const Destination& output) {
  output.write(to_json(instance));
  if (!output.given() || output.is_standard_output()) return;
  print(Lines{fmt::format("{}: {}, {} and {}, written to {}", instance.name,
                          counted(instance.nodes.size(), "node"),
                          counted(instance.links.size(), "link"),
                          counted(instance.demands.size(), "demand"), output.path())});
}

}  // namespace lambdaplan::cli
