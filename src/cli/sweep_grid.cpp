#include "cli/sweep_grid.hpp"

#include <algorithm>
#include <boost/algorithm/string/split.hpp>
#include <boost/crc.hpp>
#include <cmath>
#include <map>

#include "cli/files.hpp"
#include "cli/flags.hpp"
#include "io/files.hpp"
#include "io/json.hpp"
#include "network/text.hpp"

namespace lambdaplan::cli {
namespace {

constexpr std::size_t most_points = 10'000;

const Setting& flag_named(const Command& model, std::string name) {
  name.erase(0, name.find_first_not_of('-'));
  std::ranges::replace(name, '-', '_');
  std::vector<std::string_view> known;
  for (const FlagGroup& group : model.groups) {
    for (const Setting* const setting : group.flags) {
      if (!can_vary(*setting)) continue;
      if (setting->name == name) return *setting;
      known.push_back(setting->name);
    }
  }
  refuse("{} has no setting {}; the nearest is {}", model.name, quote(name),
         nearest_word(name, known));
}

std::vector<std::string> split(const std::string& text, char separator) {
  std::vector<std::string> parts;
  return boost::split(parts, text, [&](char letter) { return letter == separator; });
}

/// Sets the flags of one axis. Several, joined by "+", take one value for all, or one each between
/// colons.
void take_value(SweepPoint& point, const Command& model, const std::string& keys,
                const std::string& text) {
  const std::vector<std::string> names = split(keys, '+');
  const std::vector<std::string> parts = names.size() > 1 ? split(text, ':') : std::vector{text};
  if (parts.size() != 1 && parts.size() != names.size()) {
    refuse("{} needs one value, or {} between colons", quote(text), names.size());
  }
  std::string column;
  for (std::size_t index = 0; index < names.size(); ++index) {
    const Setting& setting = flag_named(model, names[index]);
    if (point.flags.contains(setting.name)) refuse("{} is given twice", setting.flag());
    point.flags.set(setting.name, at_place(setting.name, [&] {
                      return setting.parse(parts[index % parts.size()]);
                    }));
    column += fmt::format("{}{}", index > 0 ? "+" : "", setting.name);
  }
  const std::optional<double> number = parse_number(text);
  point.settings.set(column, number && std::isfinite(*number) ? Value(*number) : Value(text));
}

std::vector<SweepPoint> times(const std::vector<SweepPoint>& points, const Command& model,
                              const std::string& axis) {
  const std::size_t equals = axis.find('=');
  if (equals == std::string::npos) refuse("expected KEY=A,B,C, not {}", quote(axis));
  const std::vector<std::string> texts =
      split(axis.substr(equals + 1), axis.find(';') != std::string::npos ? ';' : ',');
  limits::require_within(points.size() * texts.size(), most_points, "points");
  std::vector<SweepPoint> product;
  for (const SweepPoint& point : points) {
    for (const std::string& text : texts) {
      if (std::ranges::count(texts, text) > 1) refuse("{} is listed twice", quote(text));
      take_value(product.emplace_back(point), model, axis.substr(0, equals), text);
    }
  }
  return product;
}

class Fingerprints {
 public:
  std::string of(const std::string& model, const Arguments& run) {
    std::map<std::string, std::string> flags;
    for (const auto& [name, value] : run.flags) {
      if (name != flag::quiet.name) {
        flags[name] = value == unlimited ? "unlimited" : io::format_json(value);
      }
    }
    std::string text = model;
    for (const auto& [name, value] : flags) text += fmt::format("{}={}", name, value);
    for (const std::string& file : inputs_of(run)) {
      if (!files_.contains(file)) {
        files_[file] = checksum(at_place(file, [&] { return io::read_bytes(file); }));
      }
      text += files_[file];
    }
    return checksum(text);
  }

 private:
  static std::string checksum(const std::string& bytes) {
    boost::crc_optimal<64, 0x42F0E1EBA9EA3693> crc;  // ECMA-182
    crc.process_bytes(bytes.data(), bytes.size());
    return fmt::format("{:016x}", crc.checksum());
  }

  std::map<std::string, std::string> files_;
};

}  // namespace

bool can_vary(const Setting& flag) {
  constexpr std::array fixed{flag::output.name, flag::csv.name, flag::export_mps.name,
                             flag::quiet.name};
  return std::ranges::count(fixed, flag.name) == 0;
}

std::vector<SweepPoint> grid_of(const Command& model, const Arguments& arguments) {
  if (!arguments.flags.contains(vary.name)) refuse("give at least one --vary KEY=A,B,C");
  std::vector<SweepPoint> points{{.flags = arguments.flags}};
  points.front().flags.erase(vary.name);
  points.front().flags.erase(flag::output.name);
  for (const std::string& axis : vary.texts(arguments.flags)) {
    points = at_place(vary.flag(), [&] { return times(points, model, axis); });
  }
  Fingerprints fingerprints;
  for (SweepPoint& point : points) {
    point.name = fingerprints.of(
        model.name,
        {.file = arguments.file, .more_files = arguments.more_files, .flags = point.flags});
  }
  return points;
}

}  // namespace lambdaplan::cli
