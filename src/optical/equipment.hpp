// What lines are built of, and the rules by which they are designed, as in GNPy's equipment file.
#pragma once

#include <cmath>
#include <cstdint>
#include <functional>
#include <map>
#include <optional>
#include <string>
#include <vector>

#include "schema/record.hpp"

namespace lambdaplan::optical {

constexpr double slot_hz = 12.5e9;
constexpr double reference_wavelength = 1550e-9;
/// Of silica, in m²/W.
constexpr double kerr_index = 2.6e-20;

inline double from_db(double decibels) { return std::pow(10.0, decibels / 10); }
inline double to_db(double ratio) { return 10 * std::log10(ratio); }

/// In Hz.
struct Band {
  double low = 0;
  double high = 0;

  [[nodiscard]] bool covers(const Band& other) const {
    return low <= other.low && high >= other.high;
  }
};

/// The centres of the outermost channels of the C band.
constexpr Band c_band{191.35e12, 196.1e12};

/// Channels at even distances from the low end of a band.
inline double channels_in(const Band& centres, double spacing_hz) {
  return std::floor((centres.high - centres.low) / spacing_hz + 1e-9) + 1;
}

struct Amplifier {
  enum class Model : std::uint8_t {
    /// The noise figure is a polynomial in the gain's distance from the greatest.
    polynomial,
    /// Two coils with an attenuator between them, fitted to the figures at both ends of the range.
    variable_gain,
    /// OpenROADM states the signal to noise ratio at each input power.
    openroadm,
    openroadm_preamp,
    noiseless,
    /// The first of `stages` runs at its greatest gain.
    dual_stage
  };

  std::string name;
  Model model = Model::polynomial;
  double least_gain_db = 0;
  double most_gain_db = 0;
  double most_power_dbm = 0;
  /// Highest power first. For `variable_gain`, the figures at the greatest and the least gain.
  std::vector<double> coefficients = {};
  bool is_for_design = false;
  bool is_raman = false;
  bool attenuates_itself = false;
  std::vector<Amplifier> stages = {};
  Band band = {191.275e12, 196.125e12};
  /// Added to the noise figure, at even distances across the band.
  std::vector<double> ripple_db = {};

  /// `input_dbm` is the power in 50 GHz.
  [[nodiscard]] double noise_figure_db(double gain_db, double input_dbm) const;
  [[nodiscard]] double ripple_at(double frequency) const;
};

/// At 1550 nm.
struct FibreType {
  /// In s/m², without its sign.
  double dispersion = 16.7e-6;
  double area_m2 = 83e-12;

  auto operator<=>(const FibreType&) const = default;
};

/// With what the parameters of a fibre or of its type say.
FibreType fibre_with(FibreType type, const Record& parameters);

struct Roadm {
  enum class Equalises : std::uint8_t { power, per_gbd, per_ghz };

  Equalises equalises = Equalises::power;
  double target_dbm = -20;
  double add_drop_snr_db = 38;
  /// Empty where any amplifier for design will do.
  std::vector<std::string> boosters = {};
  std::vector<std::string> preamps = {};

  [[nodiscard]] double output_dbm(double baud, double spacing_hz) const;
};

/// With what the parameters of a ROADM or of its type say.
Roadm roadm_with(Roadm roadm, const Record& parameters);

struct DesignRules {
  /// Otherwise a gain that the file gives is kept.
  bool sets_powers = true;
  /// The launch power rises with a span's loss, in steps and within a range.
  double reference_loss_db = 20;
  double power_slope = 0.3;
  double least_offset_db = -2;
  double most_offset_db = 3;
  double offset_step_db = 0.5;
  double extended_gain_db = 2.5;
  double most_loss_for_raman = 0.25;
  double longest_span_km = 150;
  double padding_db = 10;
  double ageing_db = 0;
  double connector_in_db = 0;
  double connector_out_db = 0;
  /// The comb for which lines are designed.
  Band band = {c_band.low, 195.1e12};
  double baud = 32e9;
  double spacing_hz = 50e9;
  double power_dbm = 0;
  double margin_db = 2;
};

template <class T>
using ByName = std::map<std::string, T, std::less<>>;

class Equipment {
 public:
  /// From the instance's "gnpy_equipment". Unless that has design rules, it only adds to GNPy's
  /// default equipment. Throws InputError.
  explicit Equipment(const Fields& top_level);

  /// Null if there is none.
  [[nodiscard]] const Amplifier* amplifier(std::string_view name) const;

  /// Then a type that it lacks is an error, and not a reason to assume one.
  bool is_whole = false;
  DesignRules rules;
  std::vector<Amplifier> amplifiers;
  ByName<FibreType> fibres;
  ByName<Roadm> roadms;
  /// The centres that each transceiver can tune to.
  ByName<Band> tuning;

 private:
  void read(const Record& document);
  void add_amplifiers(const std::vector<Record>& entries);
};

}  // namespace lambdaplan::optical
