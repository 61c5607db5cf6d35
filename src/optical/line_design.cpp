#include "optical/line_design.hpp"

#include <algorithm>

#include "base/text.hpp"
#include "optical/gnpy_values.hpp"
#include "schema/models/flexgrid.hpp"

namespace lambdaplan::optical {
namespace {

/// More than once round the earth.
constexpr double longest_fibre_km = 50'000;
constexpr double usual_db_per_km = 0.2;

double to_step(double number, double step) {
  return step > 0 ? step * std::nearbyint(number / step) : number;
}

/// Equal spans as near to 90 km as can be, and if possible neither padded nor too long.
int spans_for(double km, const DesignRules& rules) {
  if (km < rules.longest_span_km) return 1;
  const double shortest = std::max(rules.padding_db / usual_db_per_km, 50.0);
  const double ideal = std::max(shortest, std::min(rules.longest_span_km, 90.0));
  const int fewer = static_cast<int>(km / ideal);
  if (fewer == 0) return 1;
  const auto demerit = [&](int spans) {
    const double each = km / spans;
    return std::tuple(each > rules.longest_span_km, each < shortest, std::abs(each - ideal));
  };
  return demerit(fewer) <= demerit(fewer + 1) ? fewer : fewer + 1;
}

/// A stage, and what the file asks of it if it is an amplifier.
struct Sketch : Stage {
  std::optional<double> given_gain_db = {};
  std::optional<double> given_offset_db = {};
  bool has_given_attenuation = false;
  std::vector<std::string> varieties = {};
};

class LineBuilder {
 public:
  LineBuilder(const Equipment& equipment, std::set<std::string>& assumptions)
      : equipment_(equipment), rules_(equipment.rules), assumptions_(assumptions) {}

  Line from_elements(const List& elements) {
    for (const Value& item : elements) {
      const Record unnamed(item, "");
      const Record element(item, "element " + quote(unnamed.id("uid")));
      const std::string& type = element.text("type");
      if (type == "Roadm") {
        (&item == &elements.front() ? line_.start : line_.end) = roadm_with(
            typed(equipment_.roadms, element, "default"), given_record(element, "params"));
      } else if (type == "Fiber" || type == "RamanFiber") {
        add_fibre(element);
      } else if (type == "Edfa" || type == "Multiband_amplifier") {
        add_amplifier(element);
      } else if (type == "Fused") {
        const double loss_db = given_db(given_record(element, "params"), "loss").value_or(1);
        sketches_.push_back({{.is = Stage::Is::splice, .input_loss_db = loss_db}});
      } else {
        element.fail("unknown type " + quote(type));
      }
      if (line_.landmark.empty() && type != "Roadm") line_.landmark = element.id("uid");
    }
    return finish();
  }

  Line from_length(double km) {
    if (km > longest_fibre_km)
      refuse("{} km is too long to amplify; is `length_unit` right?", figure(km));
    line_.start = line_.end = equipment_.roadms.at("default");
    const auto standard = equipment_.fibres.find("SSMF");
    add_spans({.is = Stage::Is::fibre,
               .input_loss_db = rules_.connector_in_db,
               .output_loss_db = rules_.connector_out_db,
               .km = km,
               .db_per_km = usual_db_per_km,
               .fibre = standard != equipment_.fibres.end() ? standard->second : FibreType()});
    return finish();
  }

 private:
  void note_unknown(const Record& element, const std::string& variety) {
    if (equipment_.is_whole) element.fail("the equipment has no type " + quote(variety));
    assume_standard_for(variety);
  }

  void assume_standard_for(const std::string& variety) const {
    assumptions_.insert(
        fmt::format("a standard type stands in for {}; give `equipment`", quote(variety)));
  }

  template <class T>
  T typed(const ByName<T>& types, const Record& element, std::string_view usual) {
    const std::string variety = given_text(element, "type_variety");
    const auto found = types.find(variety.empty() ? usual : variety);
    if (found != types.end()) return found->second;
    if (!variety.empty()) note_unknown(element, variety);
    return {};
  }

  /// The worst, if it is given for several frequencies.
  static double loss_per_km(const Record& parameters) {
    constexpr std::string_view key = "loss_coef";
    if (parameters.fields().get<Fields>(key) == nullptr)
      return given_number(parameters, key, 1e-3, 100).value_or(usual_db_per_km);
    double worst = 1e-3;
    for (const double loss : parameters.record(key).amounts("value")) worst = std::max(worst, loss);
    return worst;
  }

  void add_fibre(const Record& element) {
    const Record parameters = element.record("params");
    const double unit = units_per_km(parameters);
    Stage fibre{.is = Stage::Is::fibre,
                .input_loss_db = given_db(parameters, "con_in").value_or(rules_.connector_in_db) +
                                 given_db(parameters, "att_in").value_or(0),
                .output_loss_db = given_db(parameters, "con_out").value_or(rules_.connector_out_db),
                .km = needed_number(parameters, "length", 0, longest_fibre_km * unit) / unit,
                .db_per_km = loss_per_km(parameters),
                .fibre = fibre_with(typed(equipment_.fibres, element, "SSMF"), parameters)};
    for (const Record& lumped : given_records(parameters, "lumped_losses"))
      fibre.output_loss_db += needed_number(lumped, "loss", 0, 100);
    if (!is_given(parameters, "loss_coef"))
      assumptions_.emplace(R"(a fibre without a "loss_coef" is taken to lose 0.2 dB/km)");
    if (element.text("type") == "RamanFiber")
      assumptions_.emplace("the pumps of Raman fibres are left out, so their links seem worse");
    const int spans = add_spans(fibre);
    if (line_.landmark.empty() && spans > 1)
      line_.landmark = fmt::format("{}_(1/{})", element.id("uid"), spans);
  }

  int add_spans(Stage fibre) {
    const int spans = spans_for(fibre.km, rules_);
    fibre.km /= spans;
    for (int span = 0; span < spans; ++span) {
      if (sketches_.empty() ? line_.start.has_value() : is(sketches_.size() - 1, Stage::Is::fibre))
        sketches_.emplace_back();
      sketches_.push_back({fibre});
    }
    return spans;
  }

  void add_amplifier(const Record& element) {
    const Record settings = given_record(element, "operational");
    Sketch sketch{{.input_loss_db = given_db(settings, "in_voa").value_or(0),
                   .output_loss_db = given_db(settings, "out_voa").value_or(0)},
                  given_db(settings, "gain_target"),
                  given_db(settings, "delta_p"),
                  is_given(settings, "out_voa"),
                  given_names(element, "variety_list")};
    const std::string variety = given_text(element, "type_variety");
    if (element.text("type") != "Edfa") {
      assumptions_.emplace("an amplifier for one band stands in for each for several");
    } else if (!variety.empty() && variety != "default") {
      sketch.amplifier = equipment_.amplifier(variety);
      if (sketch.amplifier == nullptr) note_unknown(element, variety);
    }
    sketches_.push_back(std::move(sketch));
  }

  [[nodiscard]] bool is(std::size_t index, Stage::Is kind) const {
    return index < sketches_.size() && sketches_[index].is == kind;
  }

  /// The loss from here to the next amplifier.
  [[nodiscard]] double span_loss_db(std::size_t first) const {
    double loss_db = 0;
    for (; first < sketches_.size() && !is(first, Stage::Is::amplifier); ++first)
      loss_db += sketches_[first].loss_db();
    return loss_db;
  }

  Line finish() {
    if (line_.end && is(sketches_.size() - 1, Stage::Is::fibre)) sketches_.emplace_back();
    age_and_pad();
    double power_dbm =
        line_.start ? line_.start->output_dbm(rules_.baud, rules_.spacing_hz) : rules_.power_dbm;
    for (std::size_t index = 0; index < sketches_.size(); ++index) {
      Sketch& sketch = sketches_[index];
      if (is(index, Stage::Is::amplifier)) set_amplifier(index, power_dbm - sketch.input_loss_db);
      power_dbm += sketch.gain_db - sketch.loss_db();
      line_.stages.push_back(static_cast<const Stage&>(sketch));
    }
    return std::move(line_);
  }

  /// Only a span that starts and ends in fibre is padded.
  void age_and_pad() {
    std::size_t first = 0;
    for (std::size_t index = 0; index < sketches_.size(); ++index) {
      if (is(index, Stage::Is::amplifier)) first = index + 1;
      if (!is(index, Stage::Is::fibre) || is(index + 1, Stage::Is::splice)) continue;
      sketches_[index].output_loss_db += rules_.ageing_db;
      if (is(first, Stage::Is::fibre))
        sketches_[first].input_loss_db += std::max(0.0, rules_.padding_db - span_loss_db(first));
    }
  }

  [[nodiscard]] double launch_offset_db(std::size_t next) const {
    if (next == sketches_.size() && line_.end) return 0;
    const double ideal = rules_.power_slope * (span_loss_db(next) - rules_.reference_loss_db);
    return std::clamp(to_step(ideal, rules_.offset_step_db), rules_.least_offset_db,
                      rules_.most_offset_db);
  }

  void set_amplifier(std::size_t index, double input_dbm) {
    Sketch& sketch = sketches_[index];
    const double offset_db =
        sketch.given_offset_db.value_or(launch_offset_db(index + 1) + sketch.output_loss_db);
    sketch.gain_db = !rules_.sets_powers && sketch.given_gain_db
                         ? *sketch.given_gain_db
                         : rules_.power_dbm + offset_db - input_dbm;
    const double total_dbm =
        input_dbm + sketch.gain_db + to_db(channels_in(rules_.band, rules_.spacing_hz));
    const bool is_open = sketch.amplifier == nullptr;
    if (is_open) sketch.amplifier = &best_amplifier(index, total_dbm);
    const Amplifier& amplifier = *sketch.amplifier;
    sketch.gain_db += std::min(0.0, is_open ? headroom_db(amplifier, sketch.gain_db, total_dbm)
                                            : amplifier.most_power_dbm - total_dbm);
    if (!amplifier.attenuates_itself || sketch.has_given_attenuation || !rules_.sets_powers) return;
    // More gain has less noise. 1 dB stays in reserve.
    const double spare_db =
        std::min(amplifier.most_power_dbm - total_dbm, amplifier.most_gain_db - sketch.gain_db);
    sketch.output_loss_db = std::max(0.0, to_step(spare_db, 0.5) - 1);
    sketch.gain_db += sketch.output_loss_db;
  }

  [[nodiscard]] double headroom_db(const Amplifier& amplifier, double gain_db,
                                   double total_dbm) const {
    return std::min(amplifier.most_gain_db + rules_.extended_gain_db - gain_db,
                    amplifier.most_power_dbm - total_dbm);
  }

  [[nodiscard]] std::vector<const Amplifier*> candidates(std::size_t index) const {
    std::vector<std::string> names = sketches_[index].varieties;
    if (names.empty() && index == 0 && line_.start) names = line_.start->boosters;
    if (names.empty() && index + 1 == sketches_.size() && line_.end) names = line_.end->preamps;
    const auto is_known = [&](const std::string& name) {
      return equipment_.amplifier(name) != nullptr;
    };
    if (!names.empty() && !equipment_.is_whole && std::ranges::none_of(names, is_known)) {
      assume_standard_for(names.front());
      names.clear();
    }
    const bool can_pump = is(index - 1, Stage::Is::fibre) &&
                          sketches_[index - 1].db_per_km < rules_.most_loss_for_raman;
    std::vector<const Amplifier*> found;
    for (const Amplifier& amplifier : equipment_.amplifiers) {
      const bool is_allowed =
          names.empty() ? amplifier.is_for_design : std::ranges::count(names, amplifier.name) > 0;
      const bool suits_span =
          !amplifier.is_raman || (can_pump && sketches_[index].gain_db > amplifier.least_gain_db);
      if (is_allowed && suits_span && amplifier.band.covers(rules_.band))
        found.push_back(&amplifier);
    }
    if (found.empty()) {
      refuse("the equipment has no amplifier for the band of its \"SI\" that is {}",
             names.empty() ? R"("allowed_for_design")" : "among " + quoted_few(names));
    }
    return found;
  }

  /// The quietest of those that suit the gain and have the power, or else nearly the most power.
  [[nodiscard]] const Amplifier& best_amplifier(std::size_t index, double total_dbm) const {
    constexpr double most_padding_db = 3;
    constexpr double near_db = 0.3;
    constexpr double usual_input_dbm = -19.4;
    const double gain_db = sketches_[index].gain_db;
    std::vector<const Amplifier*> left = candidates(index);
    const auto is_too_strong = [&](const Amplifier* amplifier) {
      return gain_db + most_padding_db <= amplifier->least_gain_db;
    };
    if (!std::ranges::all_of(left, is_too_strong)) std::erase_if(left, is_too_strong);
    const auto headroom = [&](const Amplifier* amplifier) {
      return headroom_db(*amplifier, gain_db, total_dbm);
    };
    const double most = headroom(std::ranges::max(left, {}, headroom));
    std::erase_if(left, [&](const Amplifier* amplifier) {
      return most > 0 ? headroom(amplifier) <= 0 : headroom(amplifier) < most - near_db;
    });
    return *std::ranges::min(left, {}, [&](const Amplifier* amplifier) {
      return amplifier->noise_figure_db(gain_db, usual_input_dbm);
    });
  }

  const Equipment& equipment_;
  const DesignRules& rules_;
  std::set<std::string>& assumptions_;
  Line line_;
  std::vector<Sketch> sketches_;
};

}  // namespace

std::vector<Line> LineDesigner::lines_of(const Link& link) {
  return at_place("link " + quote(link.id), [&] {
    std::vector<Line> lines;
    for (const Setting* const way : {&key::gnpy_line, &key::gnpy_line_back}) {
      if (const List* const elements = link.fields.get<List>(way->name))
        lines.push_back(LineBuilder(equipment_, assumptions_).from_elements(*elements));
    }
    if (const auto* const km = link.fields.get<double>(key::length_km.name); km && lines.empty())
      lines.push_back(LineBuilder(equipment_, assumptions_).from_length(*km));
    return lines;
  });
}

LineSystem::LineSystem(const Instance& instance) : band{0, unlimited}, add_drop_snr_db(unlimited) {
  LineDesigner designer(instance);
  const auto take = [&](const Line& line) {
    for (const std::optional<Roadm>& roadm : {line.start, line.end}) {
      if (roadm) add_drop_snr_db = std::min(add_drop_snr_db, roadm->add_drop_snr_db);
    }
    for (const Stage& stage : line.stages) {
      if (stage.is == Stage::Is::fibre) dispersion = std::max(dispersion, stage.fibre.dispersion);
      if (stage.amplifier == nullptr) continue;
      band = {std::max(band.low, stage.amplifier->band.low),
              std::min(band.high, stage.amplifier->band.high)};
    }
  };
  for (const Link& link : instance.links) std::ranges::for_each(designer.lines_of(link), take);
  if (band.high == unlimited) band = Amplifier().band;
  if (dispersion == 0) {
    // Links without a length are taken to be of the usual kind.
    dispersion = FibreType().dispersion;
    add_drop_snr_db = designer.equipment().roadms.at("default").add_drop_snr_db;
  }
  constexpr double guard_hz = 25e9;
  const auto step_of = [](double frequency) { return (frequency - 193.1e12) / (slot_hz / 2); };
  first_step = static_cast<int>(std::ceil(step_of(band.low + guard_hz) - 1e-6));
  slots = static_cast<int>((step_of(band.high - guard_hz) - first_step) / 2 + 1e-6);
  if (slots < 1) refuse("the amplifiers of the network have no band in common");
}

double LineSystem::terminal_snr_db(double transmitter_db) const {
  return std::round(-1000 * to_db(from_db(-transmitter_db) + from_db(-add_drop_snr_db))) / 1000;
}

}  // namespace lambdaplan::optical
