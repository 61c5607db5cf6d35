// Takes each file through its reader and the shared rules, and names the file in every message.
#include "io/read.hpp"

#include <algorithm>

#include "io/files.hpp"
#include "io/formats.hpp"
#include "io/periods.hpp"
#include "io/readers/gnpy.hpp"
#include "io/rules/directions.hpp"
#include "io/rules/geometry.hpp"
#include "io/rules/merge.hpp"
#include "io/rules/names.hpp"
#include "io/rules/optical_fields.hpp"
#include "io/rules/status.hpp"
#include "io/rules/traffic_unit.hpp"
#include "io/syntax/json.hpp"
#include "schema/models/flexgrid.hpp"
#include "schema/models/wireless.hpp"
#include "schema/validate.hpp"

namespace lambdaplan {
namespace io {
namespace {

using Path = std::filesystem::path;

class Loader {
 public:
  Loader(const Fields& hints, Notes& notes, const HeldFiles* held = nullptr)
      : reading_(hints), notes_(notes), held_(held) {}

  /// Puts the file's name on the errors and notes of `action`. What was said of an earlier file is
  /// not said again.
  template <class Action>
  auto about(const Path& file, Action action) {
    return at_place(file.string(), [&] {
      auto result = action();
      if (!reading_.left_out.empty()) {
        const std::vector<std::string> parts(reading_.left_out.begin(), reading_.left_out.end());
        reading_.note("left out, as no model uses them: {}", first_few(parts, 8));
        reading_.left_out.clear();
      }
      const std::string prefix = file.filename().string() + ": ";
      for (const std::string& remark : reading_.notes.remarks) {
        if (said_.insert(remark).second) notes_.remarks.push_back(prefix + remark);
      }
      for (const std::string& warning : reading_.notes.warnings)
        notes_.warnings.push_back(prefix + warning);
      reading_.notes = {};
      return result;
    });
  }

  Content open(const Path& file) {
    const bool is_held = held_ != nullptr && held_->contains(file);
    return content_in(is_held ? held_->at(file) : read_bytes(file), reading_.notes);
  }

  Draft read_sites(const Path& file) {
    return about(file, [&] {
      Draft sites = nodes_in(open(file), reading_);
      if (sites.listing == Listing::native) validate({.nodes = sites.instance.nodes});
      settle_positions(sites, reading_);
      reading_.sites = sites.instance.nodes;
      return sites;
    });
  }

  Draft read_network(const Path& file, const PlanConverter& converter) {
    return about(file, [&] {
      Draft network = network_in(open(file), reading_, converter);
      Instance& instance = network.instance;
      if (instance.name.empty()) instance.name = file.stem().string();
      if (network.listing == Listing::native || instance.nodes.empty()) validate(instance);
      settle_spelling(instance, reading_);
      settle_positions(network, reading_);
      settle_directions(network, reading_);
      if (network.listing == Listing::native) {
        warn_of_unknown_keys(instance, reading_.notes);
      } else {
        validate(instance);
      }
      return network;
    });
  }

  Draft with_sites(Draft network, const Draft& sites, const Path& file) {
    return about(file, [&] {
      adopt_nodes(sites, network, reading_);
      validate(network.instance);
      // Positions from another file give lengths, also to a network in our own format.
      network.listing = Listing::plain;
      return std::move(network);
    });
  }

  /// What needs both the links and the nodes' final positions.
  Draft with_lengths(Draft network, const Path& file) {
    return about(file, [&] {
      bypass_huts(network, reading_);
      settle_lengths(network, reading_);
      if (network.listing != Listing::native) measure_links(network.instance, reading_);
      return std::move(network);
    });
  }

  /// The files replace any equipment that the instance has.
  Instance with_equipment(Instance instance, const std::vector<Path>& files) {
    instance.extras.erase(key::gnpy_equipment);
    for (const Path& file : files) {
      instance = about(file, [&] {
        const Content content = open(file);
        if (!is_json(content.text)) refuse("this is no equipment file of GNPy, which is JSON");
        add_gnpy_equipment({parse_json(content.text), ""}, file.parent_path(), instance, reading_);
        return std::move(instance);
      });
    }
    return instance;
  }

  Instance with_modes(Instance instance, const Path& equipment) {
    return about(equipment, [&] {
      adopt_gnpy_equipment(instance, reading_);
      return std::move(instance);
    });
  }

  /// So that a faulty line is blamed on the network's file.
  Draft with_checked_lines(Draft network, const Path& file) {
    return about(file, [&] {
      [[maybe_unused]] const optical::LineSystem checked(network.instance);
      return std::move(network);
    });
  }

  Instance with_demands(Draft network, const Path& file) {
    return about(file, [&] {
      Instance& instance = network.instance;
      const std::size_t replaced = std::exchange(instance.demands, {}).size();
      if (instance.unit_gbps > 0) {
        for (const Setting* const field :
             {&key::capacity, &key::installed, &key::forward_rate, &key::back_rate})
          network.capacity_units.emplace(field->name, instance.unit_gbps);
      }
      const Content content = open(file);
      take_demands(content, network, reading_);
      if (!is_json(content.text)) mark_one_way(instance, reading_);
      if (instance.demands.empty()) refuse("the file holds no demands");
      warn_of_unknown_keys({.demands = instance.demands}, reading_.notes);
      if (replaced > 0)
        reading_.note("its demands replace the network's {}", counted(replaced, "demand"));
      return with_reverses(std::move(network));
    });
  }

  Instance with_periods(const Draft& network, const std::vector<Path>& files) {
    Instance loaded = network.instance;
    std::optional<double> unit;
    const auto read = [&](const Path& file) {
      loaded = with_demands(network, file);
      if (loaded.unit_gbps > 0 && unit.value_or(loaded.unit_gbps) != loaded.unit_gbps) {
        refuse("{}: its traffic is in another unit than that of the files before it",
               file.string());
      }
      if (loaded.unit_gbps > 0) unit = loaded.unit_gbps;
      return std::move(loaded.demands);
    };
    std::vector<Demand> demands = as_periods(files, read, notes_);
    loaded.demands = std::move(demands);
    return loaded;
  }

  Instance with_reverses(Draft network) {
    settle_capacities(network, reading_);
    Instance instance = std::move(network.instance);
    if (reading_.is_optical()) settle_via(instance);
    drop_idle_sites(instance, reading_);
    settle_reverses(instance, reading_);
    validate(instance);
    return instance;
  }

  Instance without_idle_sites(Draft network, const Path& file) {
    return about(file, [&] {
      drop_idle_sites(network.instance, reading_);
      return std::move(network.instance);
    });
  }

  void warn_of_idle_hints() const {
    for (const Setting* const setting : hint::all) {
      if (reading_.ignored(*setting))
        notes_.warnings.push_back(fmt::format("`{}` has no effect on these files", setting->name));
    }
  }

 private:
  Reading reading_;
  Notes& notes_;
  const HeldFiles* held_;
  std::set<std::string> said_;
};

}  // namespace

Instance read_sources(const Sources& sources, const PlanConverter& converter, const HeldFiles& held,
                      Notes& notes) {
  check_settings("reading", hint::all, sources.settings);
  Fields hints = sources.settings;
  if (!sources.equipment.empty()) hints.set(hint::optical.name, true);
  Loader loader(hints, notes, &held);
  const std::optional<Draft> sites =
      sources.nodes ? std::optional(loader.read_sites(*sources.nodes)) : std::nullopt;
  Draft network = loader.read_network(sources.network, converter);
  if (sites) network = loader.with_sites(std::move(network), *sites, *sources.nodes);
  network = loader.with_lengths(std::move(network), sources.network);
  if (!sources.equipment.empty()) {
    network.instance = loader.with_equipment(std::move(network.instance), sources.equipment);
    network = loader.with_checked_lines(std::move(network), sources.network);
  }
  Instance instance =
      sources.demands.size() > 1 ? loader.with_periods(network, sources.demands)
      : !sources.demands.empty()
          ? loader.with_demands(std::move(network), sources.demands.front())
          : loader.about(sources.network, [&] { return loader.with_reverses(std::move(network)); });
  if (!sources.equipment.empty())
    instance = loader.with_modes(std::move(instance), sources.equipment.front());
  loader.warn_of_idle_hints();
  return instance;
}

std::string read_text(const Path& file, Notes& notes) {
  Loader loader({}, notes);
  return loader.about(file, [&] {
    Content content = loader.open(file);
    return content.sheets.empty() ? std::move(content.text)
                                  : std::move(content.sheets.front().text);
  });
}

}  // namespace io

Instance read_sources(const Sources& sources, Notes& notes) {
  return io::read_sources(sources, {}, {}, notes);
}

Instance read_instance(const std::filesystem::path& file, Notes& notes) {
  return read_sources({.network = file}, notes);
}

void read_nodes(const std::filesystem::path& file, Instance& instance, Notes& notes) {
  io::Loader loader({}, notes);
  io::Draft network = loader.with_sites({instance}, loader.read_sites(file), file);
  instance = loader.without_idle_sites(loader.with_lengths(std::move(network), file), file);
}

void read_demands(const std::filesystem::path& file, Instance& instance, Notes& notes) {
  instance = io::Loader({}, notes).with_demands({instance}, file);
}

void read_periods(const std::vector<std::filesystem::path>& files, Instance& instance,
                  Notes& notes) {
  instance = io::Loader({}, notes).with_periods({instance}, files);
}

SavedPlan read_plan(const std::filesystem::path& file, Notes& notes) {
  const std::string text = io::read_text(file, notes);
  return at_place(file.string(), [&] { return io::plan_in(text); });
}

}  // namespace lambdaplan
