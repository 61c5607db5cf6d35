// GNPy's equipment files, and the modes that their transceivers give.
#include <algorithm>

#include "io/files.hpp"
#include "io/readers/gnpy.hpp"
#include "io/syntax/encoding.hpp"
#include "io/syntax/json.hpp"
#include "optical/gnpy_values.hpp"
#include "schema/computed.hpp"
#include "schema/models/flexgrid.hpp"

namespace lambdaplan::io {
namespace {

constexpr auto equipment_kinds = std::to_array<std::string_view>(
    {"Edfa", "Fiber", "RamanFiber", "Span", "Roadm", "SI", "Transceiver"});

/// For what our signal model may see better than GNPy's.
constexpr double kept_in_hand_db = 0.1;

/// An amplifier's measured noise figures are in a file of their own, which may be missing.
Fields with_measurements(const Record& amplifier, const std::filesystem::path& folder) {
  Fields fields = amplifier.fields();
  for (const std::string_view key : {"advanced_config_from_json", "default_config_from_json"}) {
    const auto file =
        folder / std::filesystem::path(optical::given_text(amplifier, key)).filename();
    if (std::error_code ignored; !std::filesystem::is_regular_file(file, ignored)) continue;
    Notes unused;
    const Value content = at_place(printable(file.string()), [&] {
      return parse_json(decode_text(read_bytes(file), unused));
    });
    const Record measured(content, printable(file.string()));
    for (const std::string_view name : {"nf_fit_coeff", "nf_ripple", "f_min", "f_max"}) {
      if (measured.has(name) && !fields.contains(name)) fields.set(name, measured.value(name));
    }
  }
  return fields;
}

/// Named so that an error makes sense whichever file is being read.
std::vector<Record> modes_offered(const Record& transceiver) {
  std::vector<Record> modes;
  for (const Record& mode : transceiver.records("mode")) {
    modes.emplace_back(
        mode.fields(),
        "the equipment's mode " + quote(transceiver.id("type_variety") + " " + mode.id("format")));
  }
  return modes;
}

double least_spacing_hz(const Record& mode) {
  return optical::needed_number(mode, "min_spacing", 1e9, limits::wavelengths * optical::slot_hz);
}

int slots_of(double spacing_hz) {
  return static_cast<int>(std::ceil(spacing_hz / optical::slot_hz - 1e-9));
}

bool is_called(const Record& mode, const std::string& name) {
  return mode.id("format") == name ||
         std::ranges::count(optical::given_names(mode, "other_name"), name) > 0;
}

struct Penalty {
  double most_impairment = 0;
  double worst_db = 0;
};

Penalty penalty_for(const Record& mode, std::string_view impairment) {
  Penalty found;
  for (const Record& row : optical::given_records(mode, "penalties")) {
    const std::optional<double> amount = optical::given_number(row, impairment, -1e9, 1e9);
    if (!amount) continue;
    found = {std::max(found.most_impairment, *amount),
             std::max(found.worst_db, optical::needed_number(row, "penalty_value", 0, 50))};
  }
  return found;
}

/// What fibres alone do to polarisation is too little to count.
bool is_caused_by_equipment(std::string_view impairment, const Instance& instance) {
  const Record equipment = optical::given_record({instance.extras, ""}, key::gnpy_equipment);
  for (const std::string_view kind : {"Roadm", "Edfa"}) {
    for (const Record& entry : optical::given_records(equipment, kind)) {
      if (optical::given_number(entry, impairment, 0, 100).value_or(0) > 0) return true;
    }
  }
  return false;
}

[[noreturn]] void refuse_unknown(const Record& request, std::string_view what,
                                 const std::string& name, const std::vector<Record>& known,
                                 std::string_view key) {
  std::vector<std::string> names;
  names.reserve(known.size());
  for (const Record& entry : known) names.push_back(entry.id(key));
  request.fail(fmt::format("the equipment has no {} {}{}", what, quote(name),
                           names.empty() ? "" : ", but " + quoted_few(names)));
}

}  // namespace

void add_gnpy_equipment(const Record& document, const std::filesystem::path& folder,
                        Instance& instance, Reading& reading) {
  if (document.has("gnpy-eqpt-config:equipment"))
    refuse(
        "equipment in GNPy's YANG dialect is not read; convert it with gnpy-convert-legacy-yang");
  if (std::ranges::none_of(equipment_kinds, [&](auto kind) { return document.has(kind); }))
    refuse(R"(this is no equipment file of GNPy, which has "Transceiver", "Edfa" or "Span")");
  Fields all = optical::given_record({instance.extras, ""}, key::gnpy_equipment).fields();
  for (const std::string_view kind : equipment_kinds) {
    if (!optical::is_given(document, kind)) continue;
    List entries = all.contains(kind) ? *all.get<List>(kind) : List();
    std::set<std::string> earlier;
    for (const Value& entry : entries)
      earlier.insert(optical::given_text({entry, ""}, "type_variety"));
    for (const Record& entry : document.records(kind)) {
      if (const std::string name = optical::given_text(entry, "type_variety");
          earlier.contains(name)) {
        reading.warn("an earlier file has the {} {}, so this one is left out", kind,
                     quote(name.empty() ? "default" : name));
      } else {
        entries.emplace_back(kind == "Edfa" ? with_measurements(entry, folder) : entry.fields());
      }
    }
    all.set(kind, std::move(entries));
  }
  instance.extras.set(key::gnpy_equipment, std::move(all));
  // So that an error names this file.
  [[maybe_unused]] const optical::Equipment checked(instance.extras);
}

void adopt_gnpy_equipment(Instance& instance, Reading& reading) {
  for (Link& link : instance.links) forget_computed(link.fields, key::link_snr_db.name);
  if (std::ranges::any_of(instance.links, [](const Link& link) {
        return link.fields.contains(key::link_snr_db.name);
      })) {
    reading.note(R"(links that have an "snr_db" keep it)");
  }
  Fields& section = instance.settings[std::string(key::flexgrid.model)];
  const double margin_db = optical::Equipment(instance.extras).rules.margin_db + kept_in_hand_db;
  const int slots = std::min(optical::LineSystem(instance).slots, limits::wavelengths);
  const auto takes = [&](const Setting& setting, double value) {
    forget_computed(section, setting.name);
    if (section.contains(setting.name)) return false;
    set_computed(section, setting.name, value);
    return true;
  };
  if (takes(key::margin_db, rounded(margin_db)))
    reading.note("chose `margin_db={}` (GNPy's, and {} dB in hand)", figure(margin_db),
                 kept_in_hand_db);
  if (takes(key::grid_slots, slots)) reading.note("its amplifiers pass {}", counted(slots, "slot"));
  GnpyModes modes(instance, reading);
  if (modes.empty() || reading.has_requested_modes) return;
  modes.ask_for_all();
  modes.store();
}

GnpyModes::GnpyModes(Instance& instance, Reading& reading)
    : instance_(instance),
      reading_(reading),
      system_(instance),
      transceivers_(optical::given_records(
          optical::given_record({instance.extras, ""}, key::gnpy_equipment), "Transceiver")) {}

List GnpyModes::allowed_by(const Record& request) {
  const std::string type = optical::given_text(request, "trx_type");
  const std::string name = optical::given_text(request, "trx_mode");
  const std::optional<double> spacing_hz =
      optical::given_number(request, "spacing", 1e9, limits::wavelengths * optical::slot_hz);
  const auto is_asked_for = [&](const Record& transceiver) {
    return type.empty() || transceiver.id("type_variety") == type;
  };
  const auto first = std::ranges::find_if(transceivers_, is_asked_for);
  if (first == transceivers_.end())
    refuse_unknown(request, "transceiver", type, transceivers_, "type_variety");
  List ids;
  double narrowest_hz = unlimited;
  for (const Record& transceiver : transceivers_) {
    if (!is_asked_for(transceiver)) continue;
    for (const Record& mode : modes_offered(transceiver)) {
      if (!name.empty() && !is_called(mode, name)) continue;
      const double least_hz = least_spacing_hz(mode);
      narrowest_hz = std::min(narrowest_hz, least_hz);
      if (spacing_hz.value_or(least_hz) < least_hz) continue;
      ids.emplace_back(
          ask_for(transceiver.id("type_variety"), mode, spacing_hz.value_or(least_hz)));
    }
  }
  if (narrowest_hz == unlimited)
    refuse_unknown(request, "mode", name, first->records("mode"), "format");
  if (ids.empty()) {
    request.fail(fmt::format(R"(the "spacing" is {} GHz, but its transceiver needs {} GHz)",
                             figure(spacing_hz.value_or(0) / 1e9), figure(narrowest_hz / 1e9)));
  }
  return ids;
}

void GnpyModes::ask_for_all() {
  // Where every demand names its modes, no others are needed.
  std::set<std::string> named;
  bool is_open = instance_.demands.empty();
  for (const Demand& demand : instance_.demands) {
    const List* const own = demand.fields.get<List>(key::allowed_modes.name);
    is_open = is_open || own == nullptr || own->empty();
    for (const Value& id : own != nullptr ? *own : List()) named.insert(as_text(id));
  }
  for (const Record& transceiver : transceivers_) {
    for (const Record& mode : modes_offered(transceiver))
      ask_for(transceiver.id("type_variety"), mode, least_spacing_hz(mode));
  }
  if (is_open || !std::ranges::includes(ids_, named)) return;
  std::erase_if(modes_, [&](const Value& mode) {
    return !named.contains(key::mode::id.text(*mode.get<Fields>()));
  });
}

std::string GnpyModes::ask_for(const std::string& type, const Record& mode, double spacing_hz) {
  const int slots = slots_of(spacing_hz);
  std::string id = type + " " + mode.id("format");
  if (slots != slots_of(least_spacing_hz(mode))) id += fmt::format(" in {} GHz", 12.5 * slots);
  if (!ids_.insert(id).second) return id;
  const double transmitter_db = optical::given_db(mode, "tx_osnr").value_or(100);
  Fields made{{"id", id},
              {"rate", optical::needed_number(mode, "bit_rate", 1e6, 1e15) / 1e9},
              {"slots", slots},
              {"cost", optical::given_number(mode, "cost", 0, limits::magnitude).value_or(1)},
              {"snr_db", optical::needed_number(mode, "OSNR", -50, 100)},
              {"baud_gbd", optical::needed_number(mode, "baud_rate", 1e8, spacing_hz) / 1e9},
              {"terminal_snr_db", system_.terminal_snr_db(transmitter_db)},
              {"trx_type", type},
              {"trx_mode", mode.id("format")}};
  if (const auto offset_db = optical::given_number(mode, "equalization_offset_db", -30, 30))
    made.set(key::mode::power_db.name, *offset_db);
  apply_penalties(mode, made);
  modes_.emplace_back(std::move(made));
  return id;
}

/// Penalties do not add up along a route, so a mode always pays the worst of each table. That for
/// dispersion ends where the mode fails.
void GnpyModes::apply_penalties(const Record& mode, Fields& made) {
  double penalty_db = 0;
  if (const auto [ps_per_nm, worst_db] = penalty_for(mode, "chromatic_dispersion"); ps_per_nm > 0) {
    made.set(key::reach_km.name, std::floor(ps_per_nm / (system_.dispersion * 1e6)));
    penalty_db += worst_db;
  }
  for (const std::string_view impairment : {"pmd", "pdl"}) {
    const auto [most, worst_db] = penalty_for(mode, impairment);
    if (most == 0 || !is_caused_by_equipment(impairment, instance_)) continue;
    penalty_db += worst_db;
    polarised_.insert(key::mode::trx_type.text(made));
  }
  made.set(key::mode::snr_db.name, rounded(key::mode::snr_db.number(made) + penalty_db));
}

void GnpyModes::store() {
  if (modes_.size() > limits::modes) {
    refuse(
        "the demands may use {} modes, more than the limit of {}; name their transceivers or "
        "modes, or give less equipment",
        modes_.size(), limits::modes);
  }
  Fields& section = instance_.settings[std::string(key::flexgrid.model)];
  if (section.contains(key::modes.name)) {
    reading_.note("the equipment's modes replace the network's");
    for (Link& link : instance_.links) {
      const Fields* const old = link.fields.get<Fields>(key::link_snr_db.name);
      if (old == nullptr) continue;
      std::vector<Fields::Entry> kept(old->begin(), old->end());
      std::erase_if(kept, [&](const Fields::Entry& entry) { return !ids_.contains(entry.first); });
      link.fields.set(key::link_snr_db.name, Fields(std::move(kept)));
    }
  }
  reading_.note("the demands may use {} of the equipment", counted(modes_.size(), "mode"));
  section.set(key::modes.name, std::move(modes_));
  if (polarised_.empty()) return;
  reading_.warn(
      "the modes of {} always pay their worst penalties for polarisation, yet GNPy refuses a "
      "lightpath through so many ROADMs that it is beyond their tables",
      quoted_few(std::vector(polarised_.begin(), polarised_.end())));
}

}  // namespace lambdaplan::io
