#include "optical/equipment.hpp"

#include <algorithm>

#include "base/text.hpp"
#include "optical/gnpy_values.hpp"
#include "schema/models/flexgrid.hpp"

namespace lambdaplan::optical {
namespace {

using AmplifierModel = Amplifier::Model;

double polynomial_at(const std::vector<double>& coefficients, double x) {
  double sum = 0;
  for (const double coefficient : coefficients) sum = sum * x + coefficient;
  return sum;
}

/// Each dB less of gain is 2 dB more of loss before the second coil, whose noise grows as much.
double two_coil_figure(const Amplifier& amplifier, double shortfall_db) {
  const double best = from_db(amplifier.coefficients[0]);
  const double worst = from_db(amplifier.coefficients[1]);
  const double growth = from_db(2 * (amplifier.most_gain_db - amplifier.least_gain_db));
  const double second_coil = growth > 1 ? (worst - best) / (growth - 1) : 0;
  const double loss_db = shortfall_db + std::max(shortfall_db, 0.0);
  return to_db(std::max(1.0, best + second_coil * (from_db(loss_db) - 1)));
}

Amplifier in_series(std::string name, double least_gain_db, const Amplifier& first,
                    const Amplifier& second) {
  return {.name = std::move(name),
          .model = AmplifierModel::dual_stage,
          .least_gain_db = least_gain_db,
          .most_gain_db = first.most_gain_db + second.most_gain_db,
          .most_power_dbm = second.most_power_dbm,
          .is_for_design = true,
          .is_raman = first.is_raman,
          .stages = {first, second}};
}

/// Those that GNPy designs with by default, and those of the OpenROADM specification.
std::vector<Amplifier> default_amplifiers() {
  const Amplifier high{"std_high_gain", AmplifierModel::variable_gain, 25, 35, 21, {5.5, 7}, true};
  const Amplifier medium{"std_medium_gain", high.model, 15, 26, 23, {6, 10}, true};
  const Amplifier low{"std_low_gain", high.model, 8, 16, 23, {6.5, 11}, true};
  const Amplifier raman{"4pumps_raman", AmplifierModel::polynomial, 12, 12, 21, {-1}, false, true};
  const auto openroadm = [](std::string name, std::vector<double> snr) {
    return Amplifier{
        "openroadm_" + std::move(name), AmplifierModel::openroadm, 0, 27, 22, std::move(snr)};
  };
  return {high,
          medium,
          low,
          raman,
          in_series("hybrid_4pumps_lowgain", 25, raman, low),
          in_series("hybrid_4pumps_mediumgain", 25, raman, medium),
          in_series("medium+low_gain", 25, medium, low),
          openroadm("ila_low_noise", {-8.104e-4, -6.221e-2, -0.5889, 37.62}),
          openroadm("ila_standard", {-5.952e-4, -6.25e-2, -1.071, 28.99}),
          openroadm("mw_mw_preamp_typical_ver5", {-5.952e-4, -6.25e-2, -1.071, 28.99}),
          openroadm("mw_mw_preamp_worstcase_ver5", {-5.952e-4, -6.25e-2, -1.071, 27.99}),
          {"openroadm_mw_mw_preamp", AmplifierModel::openroadm_preamp, 0, 27, 22},
          {"openroadm_mw_mw_booster", AmplifierModel::noiseless, 0, 32, 22}};
}

void read_noise_model(const Record& entry, Amplifier& amplifier) {
  const std::string kind = given_text(entry, "type_def");
  if (kind.empty() || kind == "variable_gain") {
    amplifier.model = AmplifierModel::variable_gain;
    const double best = needed_number(entry, "nf_min", -10, 50);
    amplifier.coefficients = {best, needed_number(entry, "nf_max", best, 50)};
  } else if (kind == "fixed_gain") {
    amplifier.coefficients = {needed_number(entry, "nf0", -10, 50)};
  } else if (kind == "advanced_model") {
    // They come from a file of their own, which is needed only if the amplifier is used.
    if (entry.has("nf_fit_coeff")) amplifier.coefficients = listed_numbers(entry, "nf_fit_coeff");
  } else if (kind == "openroadm") {
    amplifier.model = AmplifierModel::openroadm;
    amplifier.coefficients = listed_numbers(entry, "nf_coef");
  } else if (kind == "openroadm_preamp") {
    amplifier.model = AmplifierModel::openroadm_preamp;
  } else if (kind == "openroadm_booster") {
    amplifier.model = AmplifierModel::noiseless;
  } else {
    entry.fail(fmt::format(R"(unknown "type_def" {})", quote(kind)));
  }
}

Amplifier single_stage(const Record& entry) {
  Amplifier amplifier{.name = entry.id("type_variety"),
                      .least_gain_db = needed_number(entry, "gain_min", -100, 100),
                      .most_power_dbm = needed_number(entry, "p_max", -100, 100)};
  amplifier.most_gain_db = needed_number(entry, "gain_flatmax", amplifier.least_gain_db, 100);
  read_noise_model(entry, amplifier);
  return amplifier;
}

/// What amplifiers of one stage and of two both have.
void read_common_keys(const Record& entry, Amplifier& amplifier) {
  amplifier.is_for_design = given_truth(entry, "allowed_for_design", false);
  amplifier.is_raman = given_truth(entry, "raman", false);
  amplifier.attenuates_itself = given_truth(entry, "out_voa_auto", false);
  amplifier.band = band_in(entry, "f_min", "f_max", amplifier.band);
  amplifier.polarisation = polarisation_in(entry, "pmd", "pdl");
  const auto across_band = [&](std::string_view key) {
    if (!is_given(entry, key)) return Curve();
    return spread_evenly(listed_numbers(entry, key), amplifier.band.low, amplifier.band.high);
  };
  amplifier.noise_ripple_db = across_band("nf_ripple");
  amplifier.gain_ripple_db = across_band("gain_ripple");
  amplifier.tilt_shape = across_band("dgt");
  if (is_given(entry, "default_config_from_json") && !entry.has("nf_ripple") && !entry.has("dgt"))
    amplifier.missing_file = "default_config_from_json";
  if (given_text(entry, "type_def") == "advanced_model" && amplifier.coefficients.empty())
    amplifier.missing_file = "advanced_config_from_json";
}

void read_span_rules(const Record& span, DesignRules& rules) {
  const auto take = [&](std::string_view key, double& rule, double most = 100) {
    rule = given_number(span, key, 0, most).value_or(rule);
  };
  rules.sets_powers = given_truth(span, "power_mode", true);
  take("span_loss_ref", rules.reference_loss_db);
  take("power_slope", rules.power_slope);
  take("target_extended_gain", rules.extended_gain_db);
  take("max_fiber_lineic_loss_for_raman", rules.most_loss_for_raman);
  take("padding", rules.padding_db);
  take("EOL", rules.ageing_db);
  take("con_in", rules.connector_in_db);
  take("con_out", rules.connector_out_db);
  take("voa_step", rules.attenuator_step_db);
  take("voa_margin", rules.attenuator_reserve_db);
  const double unit = units_per_km(span);
  if (const auto longest = given_number(span, "max_length", unit, 1e6 * unit))
    rules.longest_span_km = *longest / unit;
  if (!is_given(span, "delta_power_range_db")) return;
  const std::vector<double> range = listed_numbers(span, "delta_power_range_db");
  if (range.size() != 3 || range[0] > range[1])
    span.fail(R"("delta_power_range_db" must be the lowest offset, the highest and the step)");
  rules.least_offset_db = range[0];
  rules.most_offset_db = range[1];
  rules.offset_step_db = range[2];
}

/// GNPy goes by the one that is called "default" or has no name, or else by the first.
const Record& default_of(const std::vector<Record>& entries) {
  const auto found = std::ranges::find_if(entries, [](const Record& entry) {
    const std::string name = given_text(entry, "type_variety");
    return name.empty() || name == "default";
  });
  return found != entries.end() ? *found : entries.front();
}

void read_design_comb(const Record& comb, DesignRules& rules) {
  rules.band = band_in(comb, "f_min", "f_max", c_band);
  rules.baud = given_number(comb, "baud_rate", 1e8, 1e13).value_or(rules.baud);
  rules.spacing_hz = given_number(comb, "spacing", 1e9, 1e13).value_or(rules.spacing_hz);
  rules.power_dbm = given_db(comb, "power_dbm").value_or(0);
  rules.transmitter_dbm = given_db(comb, "tx_power_dbm");
  rules.fixes_channel_count = given_truth(comb, "use_si_channel_count_for_design", false);
  rules.margin_db = given_number(comb, "sys_margins", -50, 50).value_or(0);
}

}  // namespace

double Amplifier::noise_figure_db(double gain_db, double input_dbm) const {
  // -58 dBm is one photon in 12.5 GHz.
  const auto for_snr = [&](double snr_db) { return input_dbm + 58 - snr_db; };
  // Below its least gain, an attenuator at the input makes up the difference.
  const double padding_db = std::max(least_gain_db - gain_db, 0.0);
  const double shortfall_db = most_gain_db - gain_db - padding_db;
  switch (model) {
    case Model::polynomial:
      if (coefficients.empty()) refuse("{}", lack_of_file());
      return padding_db + polynomial_at(coefficients, -std::max(shortfall_db, 0.0));
    case Model::variable_gain:
      return padding_db + two_coil_figure(*this, shortfall_db);
    case Model::openroadm:
      return padding_db + for_snr(polynomial_at(coefficients, input_dbm));
    case Model::openroadm_preamp:
      return padding_db + for_snr(std::min((4 * input_dbm + 275) / 7, 33.0));
    case Model::noiseless:
      return -unlimited;
    case Model::dual_stage:
      break;
  }
  const double first_db = stages[0].most_gain_db;
  return to_db(from_db(stages[0].noise_figure_db(first_db, input_dbm)) +
               from_db(stages[1].noise_figure_db(gain_db - first_db, input_dbm) - first_db));
}

std::string Amplifier::lack_of_file() const {
  return fmt::format("the amplifier {} needs the file that its {} names, beside the equipment file",
                     quote(name), quote(missing_file));
}

double Amplifier::tilt_at(double frequency) const {
  // That of erbium across the C band, as GNPy assumes it.
  static const Curve usual =
      spread_evenly({1.00, 1.09, 1.19, 1.27, 1.32, 1.40, 1.46, 1.50, 1.54, 1.60,
                     1.71, 1.75, 1.79, 1.84, 1.92, 2.06, 2.27, 2.50, 2.65, 2.71},
                    0, 1);
  if (!tilt_shape.empty()) return tilt_shape.at(frequency);
  return band.high > band.low ? usual.at((frequency - band.low) / (band.high - band.low)) : 1;
}

std::vector<std::string> names_of_type(const Record& entry) {
  std::vector<std::string> names = given_names(entry, "other_name");
  names.push_back(entry.id("type_variety"));
  return names;
}

Equipment::Equipment(const Fields& top_level) {
  const Record document = given_record({top_level, ""}, key::gnpy_equipment);
  is_whole = is_given(document, "Span");
  if (!is_whole) {
    amplifiers = default_amplifiers();
    fibres = {{"SSMF", {}}, {"NZDF", {5e-6, 72e-12}}, {"LOF", {22e-6, 125e-12}}};
  }
  read(document);
  roadms.emplace("default", Roadm());
}

const Amplifier* Equipment::amplifier(std::string_view name) const {
  const auto found = std::ranges::find(amplifiers, name, &Amplifier::name);
  return found == amplifiers.end() ? nullptr : &*found;
}

void Equipment::read(const Record& document) {
  if (const auto spans = given_records(document, "Span"); !spans.empty())
    read_span_rules(default_of(spans), rules);
  if (const auto combs = given_records(document, "SI"); !combs.empty()) {
    read_design_comb(default_of(combs), rules);
    rules.has_several_bands = combs.size() > 1;
  }
  add_amplifiers(given_records(document, "Edfa"));
  for (const std::string_view kind : {"RamanFiber", "Fiber"}) {
    for (const Record& entry : given_records(document, kind))
      fibres[entry.id("type_variety")] = fibre_type_of(entry);
  }
  for (const Record& entry : given_records(document, "Roadm")) {
    const std::string name = given_text(entry, "type_variety");
    roadms.emplace(name.empty() ? "default" : name,
                   roadm_with({.add_drop_snr_db = 100}, entry, rules.band));
  }
  for (const Record& entry : given_records(document, "Transceiver")) {
    for (const std::string& name : names_of_type(entry))
      tuning.emplace(name, band_in(given_record(entry, "frequency"), "min", "max", c_band));
  }
}

void Equipment::add_amplifiers(const std::vector<Record>& entries) {
  limits::require_within(entries.size(), limits::attributes, "types of amplifier");
  const auto add = [&](const Record& entry, Amplifier made) {
    read_common_keys(entry, made);
    for (const std::string& name : names_of_type(entry)) {
      std::erase_if(amplifiers, [&](const Amplifier& other) { return other.name == name; });
      amplifiers.emplace_back(made).name = name;
      limits::require_within(amplifiers.size(), 2 * limits::attributes, "names of amplifiers");
    }
  };
  for (const Record& entry : entries) {
    const std::string kind = given_text(entry, "type_def");
    if (kind != "dual_stage" && kind != "multi_band") add(entry, single_stage(entry));
  }
  for (const Record& entry : entries) {
    if (given_text(entry, "type_def") != "dual_stage") continue;
    const auto stage = [&](std::string_view key) -> const Amplifier& {
      const Amplifier* const found = amplifier(entry.id(key));
      if (found == nullptr || !found->stages.empty())
        entry.fail(fmt::format("{} is no amplifier of one stage", quote(entry.id(key))));
      return *found;
    };
    add(entry, in_series(entry.id("type_variety"), needed_number(entry, "gain_min", -100, 100),
                         stage("preamp_variety"), stage("booster_variety")));
  }
}

}  // namespace lambdaplan::optical
